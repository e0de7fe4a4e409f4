use crate::crates;
use phfbench_method::export::{Dependency, Export};
use phfbench_method::{Config, Domain, Info, Ladder, Marker, Method, Parameter};
use phfbench_method::{Request, SpecError, Style, forms, modules};
use shockhash::LEAF_SIZES;
#[cfg(feature = "shockhash")]
use {
    crate::function::ours::Named,
    crate::function::shockhash::{Morphis, Shock},
    phfbench_method::keys::Supplied,
};

/// ShockHash or MorphisHash, in its flat, bipartite form.
pub struct Flat(Info);

const LEAF_SIZE: Domain = Domain::Integer(*LEAF_SIZES.start(), *LEAF_SIZES.end());

const INFO: Info = Info {
    library: "shockhash",
    version: env!("CARGO_PKG_VERSION"),
    parameters: &[Parameter::new("leaf", "64", LEAF_SIZE, "keys per leaf, an even number")],
    ours: true,
    missing_feature: if cfg!(feature = "shockhash") { None } else { Some("shockhash") },
    ..Info::USUAL
};

pub const SHOCKHASH: Flat = Flat(Info {
    name: "shockhash",
    label: "ShockHash",
    citation: "Lehmann, Sanders and Walzer, ALENEX 2024",
    style: Style::solid(0x00707A, Marker::Bar),
    ..INFO
});

pub const MORPHISHASH: Flat = Flat(Info {
    name: "morphishash",
    label: "MorphisHash",
    citation: "Hermann, ESA 2025",
    style: Style::hollow(0x4C8C00, Marker::Bar),
    ..INFO
});

impl Method for Flat {
    fn info(&self) -> Info {
        self.0
    }

    fn settle(&self, config: &mut Config) -> Result<(), SpecError> {
        let builder = shockhash::Builder::new().leaf_size(config.get("leaf"));
        builder.check().map_err(|error| SpecError(error.to_string()))
    }

    fn ladders(&self, _: &Request) -> Vec<Ladder> {
        vec![Ladder::of(1.0, "leaf=", LEAF_SIZES.step_by(4))]
    }

    phfbench_method::builds!();

    fn export(&self, config: &Config) -> Option<Export> {
        static DEPENDENCIES: [Dependency; 2] =
            [Dependency::Ours(&crates::BLOCKS), Dependency::Ours(&crates::SHOCKHASH)];
        Some(Export {
            form: self.form(config),
            modules: modules!("function": "ours", "shockhash"),
            dependencies: &DEPENDENCIES,
            crates: 16,
            ..Export::USUAL
        })
    }
}

forms! {
    impl Flat where feature = "shockhash", for K: [Supplied + Named], by |method, _| method.0.name;
    "shockhash" => Shock<K>,
    _ => Morphis<K>,
}
