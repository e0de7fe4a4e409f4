use crate::SpecError;
use crate::export::{Export, Parts, Wanted};
use crate::key::{Bytes, Key};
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
        let ladder = |b| Ladder::of(1.0, &format!("b={b},leaf="), 3..=14);
        [8, 20, 50, 100, 200, 500, 1000, 2000].map(ladder).into()
    }

    fn build<'keys>(
        &self,
        config: &Config,
        keys: &'keys [&'keys [u8]],
        threads: usize,
    ) -> anyhow::Result<Built<'keys>> {
        build(config, Bytes::wrap(keys), threads)
    }

    fn takes_integers(&self) -> bool {
        true
    }

    fn build_from_integers<'keys>(
        &self,
        config: &Config,
        keys: &'keys [u64],
        threads: usize,
    ) -> anyhow::Result<Built<'keys>> {
        build(config, keys, threads)
    }

    fn export(&self, wanted: &Wanted) -> Result<Export, SpecError> {
        let imports = "use recsplit::{Builder, Typed};";
        let build = "let builder = Builder::new().leaf_size($leaf).bucket_size($b).threads($threads);\n\
            let inner = builder.build_typed(keys)?;";
        Parts { imports, build, ..Parts::ours("recsplit", wanted) }.assemble(wanted)
    }
}

fn build<K: Key>(config: &Config, keys: &[K], threads: usize) -> anyhow::Result<Built<'static>> {
    let builder = Builder::new().leaf_size(config.get("leaf")).bucket_size(config.get("b"));
    let function = builder.threads(threads).build(keys)?;
    let bytes = Some(function.size_in_bytes());
    Ok(Built::of(
        function.range(),
        bytes,
        #[inline(always)]
        move |key: K| function.get(&key) as u64,
    ))
}
