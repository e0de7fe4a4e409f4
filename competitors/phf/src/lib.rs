//! rust-phf, from the crates behind the macros of `phf`.

#[cfg(feature = "library")]
pub mod function;
#[cfg(feature = "library")]
pub mod with_pilots;

use phfbench_method::export::{Dependency, Export, POSTCARD};
#[cfg(feature = "library")]
use phfbench_method::keys::Supplied;
use phfbench_method::{Config, Domain, Info, Ladder, Marker, Method, Parameter, Request};
use phfbench_method::{SpecError, Style, forms, modules};

const VERSION: &str = "0.14.0";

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
            version: VERSION,
            hash: "SipHash-1-3",
            parameters: PARAMETERS,
            presets: &["algorithm=ptrhash", "algorithm=chd"],
            style: Style::hollow(0xA0522D, Marker::Cross),
            parallel: false,
            missing_feature: if cfg!(feature = "library") { None } else { Some("phf") },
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

    fn export(&self, config: &Config) -> Option<Export> {
        const FEATURES: &str = r#"features = ["ptrhash"]"#;
        Some(Export {
            form: self.form(config),
            modules: modules!(".": "function", "with_pilots"),
            dependencies: &[
                Dependency::Pinned("phf_generator", VERSION, FEATURES),
                Dependency::Pinned("phf_shared", VERSION, FEATURES),
                POSTCARD,
            ],
            crates: 15,
            licence: "MIT",
            ..Export::USUAL
        })
    }
}

forms! {
    impl RustPhf where feature = "library", for K: [Supplied], by |_, config| config.text("algorithm");
    "chd" => function::RustPhf<K>,
    _ => with_pilots::WithPilots<K>,
}
