use crate::function::{Ours, Saved};
use phfbench_method::export::{Export, Wanted};
use phfbench_method::keys::Supplied;
use phfbench_method::{Built, Config, Domain, Error, Info, Ladder, Marker, Method, Parameter};
use phfbench_method::{Request, SpecError, Style};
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
        vec![Ladder::of(1.0, "b=", [64, 128, 256, 512, 1024, 4096, 12288])]
    }

    phfbench_method::builds!();

    fn export(&self, wanted: &Wanted) -> Result<Export, SpecError> {
        let function = "wbpm::Builder::new().block_size($b).threads($threads).build(keys)";
        crate::export("wbpm", "Wbpm", function, wanted)
    }
}

impl Wbpm {
    fn build_on<K: Supplied + Saved>(
        &self,
        config: &Config,
        keys: &[K::Key<'_>],
        threads: usize,
    ) -> Result<Built<'static>, Error> {
        let builder = Builder::new().block_size(config.get("b"));
        Ok(phfbench_method::built!(K, Ours::<K, _>::new(builder.threads(threads).build(keys)?)))
    }
}
