//! rust-phf, from the crates behind the macros of `phf`.

pub mod function;
pub mod with_pilots;

use phfbench_method::export::{Dependency, Export, POSTCARD, Parts, Wanted};
use phfbench_method::keys::Supplied;
use phfbench_method::{
    Built, Config, Domain, Error, Info, Ladder, Marker, Method, Parameter, Request, SpecError,
    Style, built,
};

pub struct RustPhf;

const PARAMETERS: &[Parameter] = &[Parameter::new(
    "algorithm",
    "chd",
    Domain::OneOf(&["chd", "ptrhash"]),
    "the crate's usual one, or that of its feature ptrhash",
)];

impl Method for RustPhf {
    fn info(&self) -> Info {
        Info {
            name: "rustphf",
            label: "rust-phf",
            citation: "Fackler, the phf crate: CHD without compression, or PtrHash",
            library: "phf_generator",
            version: "0.14.0",
            hash: "SipHash-1-3",
            parameters: PARAMETERS,
            presets: &["algorithm=ptrhash", "algorithm=chd"],
            style: Style::hollow(0xA0522D, Marker::Cross),
            parallel: false,
            ..Info::USUAL
        }
    }

    fn ladders(&self, _: &Request) -> Vec<Ladder> {
        vec![Ladder::of(1.0, "algorithm=", ["ptrhash", "chd"])]
    }

    fn settle(&self, config: &mut Config) -> Result<(), SpecError> {
        config.omit_defaults(&["algorithm"]);
        Ok(())
    }

    phfbench_method::builds!();

    fn export(&self, wanted: &Wanted) -> Result<Export, SpecError> {
        let pinned =
            |name| Dependency::Pinned(name, self.info().version, r#"features = ["ptrhash"]"#);
        let (file, form) = match wanted.config.text("algorithm") {
            "chd" => (include_str!("function.rs"), "RustPhf<$kind>"),
            _ => (include_str!("with_pilots.rs"), "WithPilots<$kind>"),
        };
        let parts = Parts {
            files: &[file],
            form,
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
        config: &Config,
        keys: &[K::Key<'_>],
        _: usize,
    ) -> Result<Built<'static>, Error> {
        Ok(match config.text("algorithm") {
            "chd" => built!(K, function::RustPhf::<K>::new(keys)?),
            _ => built!(K, with_pilots::WithPilots::<K>::new(keys)?),
        })
    }
}
