use crate::SpecError;
use crate::export::{Export, Parts, Wanted};
use crate::key::{Bytes, Key};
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
        vec![Ladder::of(1.0, "b=", [64, 128, 256, 512, 1024, 4096, 12288])]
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
        let imports = "use wbpm::{Builder, Typed};";
        let build =
            "let inner = Builder::new().block_size($b).threads($threads).build_typed(keys)?;";
        Parts { imports, build, ..Parts::ours("wbpm", wanted) }.assemble(wanted)
    }
}

fn build<K: Key>(config: &Config, keys: &[K], threads: usize) -> anyhow::Result<Built<'static>> {
    let function = Builder::new().block_size(config.get("b")).threads(threads).build(keys)?;
    let bytes = Some(function.size_in_bytes());
    Ok(Built::of(
        function.range(),
        bytes,
        #[inline(always)]
        move |key: K| function.get(&key) as u64,
    ))
}
