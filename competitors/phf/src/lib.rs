//! rust-phf, from the crates behind the macros of `phf`.

pub mod function;

use phfbench_method::export::{Dependency, Export, POSTCARD, Parts, Wanted};
use phfbench_method::keys::Supplied;
use phfbench_method::{
    Built, Config, Error, Info, Ladder, Marker, Method, Request, SpecError, Style, built,
};

pub struct RustPhf;

impl Method for RustPhf {
    fn info(&self) -> Info {
        Info {
            name: "rustphf",
            label: "rust-phf",
            citation: "Fackler, the phf crate: CHD without compression",
            library: "phf_generator",
            version: "0.14.0",
            hash: "SipHash-1-3",
            style: Style::hollow(0xA0522D, Marker::Cross),
            parallel: false,
            ..Info::USUAL
        }
    }

    fn ladders(&self, _: &Request) -> Vec<Ladder> {
        vec![Ladder::of(1.0, "", [""])]
    }

    phfbench_method::builds!();

    fn export(&self, wanted: &Wanted) -> Result<Export, SpecError> {
        let pinned = |name| Dependency::Pinned(name, self.info().version, "");
        let parts = Parts {
            files: &[include_str!("function.rs")],
            form: "RustPhf<$kind>",
            build: "Function::new(keys)",
            dependencies: &[pinned("phf_generator"), pinned("phf_shared"), POSTCARD],
            licence: "MIT",
            ..Parts::USUAL
        };
        parts.assemble(wanted)
    }
}

impl RustPhf {
    fn build_on<K: Supplied>(
        &self,
        _: &Config,
        keys: &[K::Key<'_>],
        _: usize,
    ) -> Result<Built<'static>, Error> {
        Ok(built!(K, function::RustPhf::<K>::new(keys)?))
    }
}
