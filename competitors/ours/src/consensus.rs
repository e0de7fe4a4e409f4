use crate::crates;
use crate::function::consensus::{self as function, Function};
use crate::function::ours::Named;
use consensus::{BUCKET_SIZES, OVERHEADS};
use phfbench_method::export::{Dependency, Export};
use phfbench_method::keys::Supplied;
use phfbench_method::library::Settings;
use phfbench_method::{Config, Domain, Info, Ladder, Marker, Method, Parameter};
use phfbench_method::{Request, SpecError, Style, forms, modules};

pub struct Consensus;

const BUCKET_SIZE: Domain = Domain::Integer(*BUCKET_SIZES.start(), *BUCKET_SIZES.end());
const OVERHEAD: Domain = Domain::Real(*OVERHEADS.start(), *OVERHEADS.end());
const PARAMETERS: &[Parameter] = &[
    Parameter::new("k", "512", BUCKET_SIZE, "keys per bucket, a power of two"),
    Parameter::new("epsilon", "0.03", OVERHEAD, "about the bits per key beyond the least possible"),
    Parameter::new(
        "layout",
        "levels",
        Domain::OneOf(&["levels", "query"]),
        "seeds level by level, or bucket by bucket",
    ),
];

impl Method for Consensus {
    fn info(&self) -> Info {
        Info {
            name: "consensus",
            label: "Consensus",
            citation: "Lehmann, Sanders, Walzer and Ziegler, ESA 2025",
            library: "consensus",
            version: env!("CARGO_PKG_VERSION"),
            parameters: PARAMETERS,
            style: Style::solid(0x9E0142, Marker::TriangleRight),
            ours: true,
            ..Info::USUAL
        }
    }

    fn settle(&self, config: &mut Config) -> Result<(), SpecError> {
        let settings = Settings { values: &config.values(), threads: 1 };
        function::builder(&settings).check().map_err(|error| SpecError(error.to_string()))
    }

    fn ladders(&self, _: &Request) -> Vec<Ladder> {
        let overheads = [
            0.4, 0.3, 0.2, 0.15, 0.1, 0.07, 0.05, 0.04, 0.03, 0.02, 0.015, 0.01, 0.007, 0.005,
            0.003, 0.002, 0.001,
        ];
        let ladder =
            |(layout, k)| Ladder::of(1.0, &format!("layout={layout},k={k},epsilon="), overheads);
        let by_level = [32, 64, 256, 512, 2048, 32768].map(|k| ("levels", k));
        by_level.into_iter().chain([("query", 256), ("query", 2048)]).map(ladder).collect()
    }

    phfbench_method::builds!();

    fn export(&self, config: &Config) -> Option<Export> {
        static DEPENDENCIES: [Dependency; 2] =
            [Dependency::Ours(&crates::BLOCKS), Dependency::Ours(&crates::CONSENSUS)];
        Some(Export {
            form: self.form(config),
            modules: modules!("function": "ours", "consensus"),
            dependencies: &DEPENDENCIES,
            ..Export::USUAL
        })
    }
}

forms! {
    impl Consensus, for K: [Supplied + Named], by |_, _| ();
    () => Function<K>,
}
