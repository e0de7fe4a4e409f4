use crate::crates;
use crate::function::consensus as function;
use consensus::{ALPHAS, BUCKET_SIZES, OVERHEADS};
use phfbench_method::export::{Dependency, Export};
use phfbench_method::library::Settings;
use phfbench_method::{Config, Domain, Info, Ladder, Marker, Method, Parameter};
use phfbench_method::{Request, SpecError, Style, forms, modules};
#[cfg(feature = "consensus")]
use {crate::function::ours::Named, function::Function, phfbench_method::keys::Supplied};

pub struct Consensus;

const BUCKET_SIZE: Domain = Domain::Integer(*BUCKET_SIZES.start(), *BUCKET_SIZES.end());
const ALPHA: Domain = Domain::Real(*ALPHAS.start(), *ALPHAS.end());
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
    Parameter::new(
        "alpha",
        "1",
        ALPHA,
        "load factor; below 1 it is a variant of ours, with leaf=8",
    ),
    Parameter::new(
        "leaf",
        "1",
        Domain::OneOf(&["1", "8"]),
        "the keys that halving ends with; 8 is not in the paper",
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
            missing_feature: if cfg!(feature = "consensus") { None } else { Some("consensus") },
            ..Info::USUAL
        }
    }

    fn settle(&self, config: &mut Config) -> Result<(), SpecError> {
        if config.text("alpha") != "1" {
            // It is implied, and so not spelled.
            config.take("leaf");
        }
        config.omit_defaults(&["alpha", "leaf"]);
        let settings = Settings { values: &config.values(), threads: 1 };
        function::builder(&settings).check().map_err(|error| SpecError(error.to_string()))
    }

    fn is_own_variant(&self, config: &Config) -> bool {
        config.text("alpha") != "1" || config.text("leaf") == "8"
    }

    fn ladders(&self, request: &Request) -> Vec<Ladder> {
        let overheads = [
            0.4, 0.3, 0.2, 0.15, 0.1, 0.07, 0.05, 0.04, 0.03, 0.02, 0.015, 0.01, 0.007, 0.005,
            0.003, 0.002, 0.001,
        ];
        let mut ladders = Vec::new();
        let mut add = |alpha: f64, form: &str, bucket_sizes: &[usize]| {
            for k in bucket_sizes {
                ladders.push(Ladder::of(alpha, &format!("{form},k={k},epsilon="), overheads));
            }
        };
        add(1.0, "layout=levels", &[32, 64, 256, 512, 2048, 32768]);
        add(1.0, "layout=query", &[256, 2048]);
        add(1.0, "leaf=8", &[64, 128, 512]);
        for alpha in request.non_minimal() {
            add(alpha, &format!("alpha={}", alpha.max(*ALPHAS.start())), &[64, 128, 512, 2048]);
        }
        ladders
    }

    phfbench_method::builds!();

    fn export(&self, config: &Config) -> Option<Export> {
        static DEPENDENCIES: [Dependency; 2] =
            [Dependency::Ours(&crates::BLOCKS), Dependency::Ours(&crates::CONSENSUS)];
        Some(Export {
            form: self.form(config),
            modules: modules!("function": "ours", "consensus"),
            dependencies: &DEPENDENCIES,
            crates: 15,
            ..Export::USUAL
        })
    }
}

forms! {
    impl Consensus where feature = "consensus", for K: [Supplied + Named], by |_, _| ();
    () => Function<K>,
}
