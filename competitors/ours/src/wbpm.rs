use crate::crates;
use phfbench_method::export::{Dependency, Export};
use phfbench_method::{Config, Domain, Info, Ladder, Marker, Method, Parameter};
use phfbench_method::{Request, Style, forms, modules};
use wbpm::BLOCK_SIZES;
#[cfg(feature = "wbpm")]
use {
    crate::function::ours::Named, crate::function::wbpm::Function, phfbench_method::keys::Supplied,
};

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
            missing_feature: if cfg!(feature = "wbpm") { None } else { Some("wbpm") },
            ..Info::USUAL
        }
    }

    fn ladders(&self, _: &Request) -> Vec<Ladder> {
        vec![Ladder::of(1.0, "b=", [64, 128, 256, 512, 1024, 4096, 12288])]
    }

    phfbench_method::builds!();

    fn export(&self, config: &Config) -> Option<Export> {
        static DEPENDENCIES: [Dependency; 2] =
            [Dependency::Ours(&crates::BLOCKS), Dependency::Ours(&crates::WBPM)];
        Some(Export {
            form: self.form(config),
            modules: modules!("function": "ours", "wbpm"),
            dependencies: &DEPENDENCIES,
            crates: 14,
            ..Export::USUAL
        })
    }
}

forms! {
    impl Wbpm where feature = "wbpm", for K: [Supplied + Named], by |_, _| ();
    () => Function<K>,
}
