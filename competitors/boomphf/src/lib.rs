//! BBHash, from the `boomphf` crate.

#[cfg(feature = "library")]
pub mod function;

use phfbench_method::export::{Dependency, Export, POSTCARD, RAYON, SOME_VALUE_OR_NONE};
#[cfg(feature = "library")]
use phfbench_method::keys::{Entry, Supplied};
use phfbench_method::{Config, Domain, Info, Ladder, Marker, Method, PREHASH};
use phfbench_method::{Parameter, Request, Style, forms, modules};

const VERSION: &str = "0.6.0";

pub struct BbHash;

const PARAMETERS: &[Parameter] = &[
    Parameter::new("gamma", "1.7", Domain::Real(1.02, 100.0), "bits per key of each level"),
    PREHASH,
];

impl Method for BbHash {
    fn info(&self) -> Info {
        Info {
            name: "bbhash",
            label: "BBHash",
            citation: "Limasset, Rizk, Chikhi and Peterlongo, SEA 2017",
            library: "boomphf",
            version: VERSION,
            hash: "wyhash",
            parameters: PARAMETERS,
            // That of boomphf, and that of the original.
            presets: &["gamma=1.7", "gamma=2"],
            style: Style::solid(0xCC79A7, Marker::Diamond),
            missing_feature: if cfg!(feature = "library") { None } else { Some("boomphf") },
            ..Info::USUAL
        }
    }

    fn ladders(&self, _: &Request) -> Vec<Ladder> {
        let gammas = [10.0, 7.0, 5.0, 4.0, 3.0, 2.5, 2.0, 1.7, 1.5, 1.3, 1.15, 1.02];
        vec![Ladder::of(1.0, "gamma=", gammas)]
    }

    phfbench_method::builds!(prehashing);

    fn export(&self, config: &Config) -> Option<Export> {
        Some(Export {
            form: self.form(config),
            modules: modules!(".": "function"),
            dependencies: &[
                Dependency::Pinned("boomphf", VERSION, r#"features = ["serde"]"#),
                POSTCARD,
                RAYON,
            ],
            crates: 22,
            licence: "MIT",
            foreign_key: SOME_VALUE_OR_NONE,
            ..Export::USUAL
        })
    }
}

forms! {
    impl BbHash where feature = "library", for K: [Entry<Given: Supplied>], by |_, _| ();
    () => function::BbHash<K>,
}
