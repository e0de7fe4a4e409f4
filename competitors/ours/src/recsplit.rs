use crate::crates;
use phfbench_method::export::{Dependency, Export};
use phfbench_method::{Config, Domain, Info, Ladder, Marker, Method, Parameter};
use phfbench_method::{Request, SpecError, Style, forms, modules};
use recsplit::{BUCKET_SIZES, LEAF_SIZES};
#[cfg(feature = "recsplit")]
use {
    crate::function::ours::Named, crate::function::recsplit::Function,
    phfbench_method::keys::Supplied,
};

pub struct RecSplit;

const LEAF_SIZE: Domain = Domain::Integer(*LEAF_SIZES.start(), *LEAF_SIZES.end());
const BUCKET_SIZE: Domain = Domain::Integer(*BUCKET_SIZES.start(), *BUCKET_SIZES.end());
const PARAMETERS: &[Parameter] = &[
    Parameter::new("leaf", "8", LEAF_SIZE, "keys per leaf"),
    Parameter::new("b", "100", BUCKET_SIZE, "expected keys per bucket"),
    Parameter::new(
        "search",
        "vectors",
        Domain::OneOf(&["vectors", "paper"]),
        "32 seeds at a time, or one as in the paper",
    ),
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
            missing_feature: if cfg!(feature = "recsplit") { None } else { Some("recsplit") },
            ..Info::USUAL
        }
    }

    fn settle(&self, config: &mut Config) -> Result<(), SpecError> {
        config.omit_defaults(&["search"]);
        Ok(())
    }

    fn ladders(&self, _: &Request) -> Vec<Ladder> {
        let ladder = |b| Ladder::of(1.0, &format!("b={b},leaf="), 3..=14);
        [8, 20, 50, 100, 200, 500, 1000, 2000].map(ladder).into()
    }

    phfbench_method::builds!();

    fn export(&self, config: &Config) -> Option<Export> {
        static DEPENDENCIES: [Dependency; 2] =
            [Dependency::Ours(&crates::BLOCKS), Dependency::Ours(&crates::RECSPLIT)];
        Some(Export {
            form: self.form(config),
            modules: modules!("function": "ours", "recsplit"),
            dependencies: &DEPENDENCIES,
            crates: 13,
            ..Export::USUAL
        })
    }
}

forms! {
    impl RecSplit where feature = "recsplit", for K: [Supplied + Named], by |_, _| ();
    () => Function<K>,
}
