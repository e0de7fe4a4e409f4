use crate::{Built, Config, Domain, Info, Ladder, Marker, Method, Parameter, Request, Style};
use wbpm::{BLOCK_SIZES, Builder};

pub struct Wbpm;

const BLOCK_SIZE: Domain = Domain::Integer(*BLOCK_SIZES.start(), *BLOCK_SIZES.end());
const PARAMETERS: &[Parameter] =
    &[Parameter::new("b", "12288", BLOCK_SIZE, "expected keys per block")];

impl Method for Wbpm {
    fn info(&self) -> Info {
        Info {
            name: "wbpm",
            label: "WBPM",
            citation: "Weaver and Heule, AAAI 2020",
            library: "wbpm",
            version: env!("CARGO_PKG_VERSION"),
            parameters: PARAMETERS,
            style: Style::hollow(0x807000, Marker::Star),
            ours: true,
            ..Info::USUAL
        }
    }

    fn ladders(&self, _: &Request) -> Vec<Ladder> {
        vec![Ladder::minimal("b=", [(2, 64), (1, 256), (2, 1024), (0, 12288)])]
    }

    fn build<'keys>(
        &self,
        config: &Config,
        keys: &'keys [&'keys [u8]],
        threads: usize,
    ) -> anyhow::Result<Built<'keys>> {
        let function = Builder::new().block_size(config.get("b")).threads(threads).build(keys)?;
        let bytes = function.size_in_bytes();
        Ok(Built::new(function.range(), Some(bytes), move |key| function.get(key) as u64))
    }
}
