use crate::{Built, Config, Domain, Info, Ladder, Marker, Method, Parameter, Request, Style};
use recsplit::{BUCKET_SIZES, Builder, LEAF_SIZES};

pub struct RecSplit;

const LEAF_SIZE: Domain = Domain::Integer(*LEAF_SIZES.start(), *LEAF_SIZES.end());
const BUCKET_SIZE: Domain = Domain::Integer(*BUCKET_SIZES.start(), *BUCKET_SIZES.end());
const PARAMETERS: &[Parameter] = &[
    Parameter::new("leaf", "8", LEAF_SIZE, "keys per leaf"),
    Parameter::new("b", "100", BUCKET_SIZE, "expected keys per bucket"),
];

impl Method for RecSplit {
    fn info(&self) -> Info {
        Info {
            name: "recsplit",
            label: "RecSplit",
            citation: "Esposito, Müller Graf and Vigna, ALENEX 2020",
            library: "recsplit",
            version: env!("CARGO_PKG_VERSION"),
            parameters: PARAMETERS,
            style: Style::solid(0xE69F00, Marker::Square),
            ours: true,
            ..Info::USUAL
        }
    }

    fn ladders(&self, _: &Request) -> Vec<Ladder> {
        vec![
            Ladder::minimal("b=100,leaf=", [(0, 5), (1, 6), (1, 7), (0, 8), (2, 9), (2, 10)]),
            Ladder::minimal("b=2000,leaf=", [(0, 8), (2, 10), (3, 12)]),
            Ladder::minimal("b=500,leaf=", [(2, 6), (1, 8), (3, 9), (3, 11)]),
            Ladder::minimal("b=50,leaf=", [(3, 3), (1, 5), (2, 6), (3, 8)]),
            Ladder::minimal("b=20,leaf=", [(1, 5), (2, 7), (3, 10)]),
            Ladder::minimal("b=8,leaf=", [(2, 8), (3, 12)]),
        ]
    }

    fn build<'keys>(
        &self,
        config: &Config,
        keys: &'keys [&'keys [u8]],
        threads: usize,
    ) -> anyhow::Result<Built<'keys>> {
        let builder = Builder::new().leaf_size(config.get("leaf")).bucket_size(config.get("b"));
        let function = builder.threads(threads).build(keys)?;
        let bytes = function.size_in_bytes();
        Ok(Built::new(function.range(), Some(bytes), move |key| function.get(key) as u64))
    }
}
