//! PHast-R, from the `sux` crate.

#[cfg(feature = "library")]
pub mod function;

#[cfg(feature = "library")]
use function::Signed;
use phfbench_method::export::{Dependency, Export, POSTCARD, RAYON, SERDE};
#[cfg(feature = "library")]
use phfbench_method::keys::Supplied;
use phfbench_method::{Config, Domain, Info, Ladder, Marker, Method, Parameter};
use phfbench_method::{Request, Style, forms, modules};

pub struct PhastR;

const VERSION: &str = "0.15.4";

const PARAMETERS: &[Parameter] = &[
    Parameter::new("seed_bits", "8", Domain::Integer(4, 16), "bits per bucket"),
    Parameter::new("bucket_size", "4.25", Domain::Real(1.0, 16.0), "expected keys per bucket"),
    Parameter::new("log2_slice_len", "10", Domain::Integer(7, 16), "log2 of the slice length"),
    Parameter::new("log2_layouts", "2", Domain::Integer(0, 2), "log2 of the number of layouts"),
];

impl Method for PhastR {
    fn info(&self) -> Info {
        Info {
            name: "phastr",
            label: "PHast-R",
            citation: "Vigna, the sux crate, 2026",
            library: "sux",
            version: VERSION,
            parameters: PARAMETERS,
            style: Style::solid(0x000000, Marker::Star),
            missing_feature: if cfg!(feature = "library") { None } else { Some("sux") },
            ..Info::USUAL
        }
    }

    fn ladders(&self, _: &Request) -> Vec<Ladder> {
        // Seed bits, log2 of the slice length, and the best bucket size with them.
        let forms = [
            (6, 9, 3.25),
            (7, 10, 3.75),
            (8, 9, 4.5),
            (8, 10, 4.5),
            (9, 11, 5.25),
            (10, 11, 5.75),
            (11, 12, 6.5),
            (12, 12, 7.0),
            (13, 13, 7.75),
            (14, 13, 8.5),
        ];
        let ladder = |(bits, slice, size): (u8, u8, f64), layouts: u8| {
            let prefix = format!(
                "seed_bits={bits},log2_slice_len={slice},log2_layouts={layouts},bucket_size="
            );
            // Larger buckets build faster here, as more keys are bumped.
            Ladder::stepping(1.0, &prefix, size + 1.0, size - 1.0, 0.125)
        };
        let fewer_layouts = [0, 1].map(|layouts| ladder((8, 10, 4.5), layouts));
        forms.map(|form| ladder(form, 2)).into_iter().chain(fewer_layouts).collect()
    }

    phfbench_method::builds!();

    fn export(&self, config: &Config) -> Option<Export> {
        const FEATURES: &str = r#"default-features = false, features = ["serde"]"#;
        const PARALLEL: &str = r#"default-features = false, features = ["rayon", "serde"]"#;
        Some(Export {
            form: self.form(config),
            modules: modules!(".": "function"),
            dependencies: &[
                Dependency::Compatible("dsi-progress-logger", "0.8.11", ""),
                Dependency::Compatible("mem_dbg", "0.4.4", ""),
                POSTCARD,
                RAYON,
                SERDE,
                Dependency::Pinned("sux", VERSION, FEATURES),
                Dependency::Compatible("value-traits", "0.3.1", "default-features = false"),
            ],
            with_threads: &[Dependency::Pinned("sux", VERSION, PARALLEL)],
            crates: 84,
            ..Export::USUAL
        })
    }
}

forms! {
    impl PhastR where feature = "library", for K: [Supplied + Signed], by |_, config| config.text("seed_bits");
    "8" => function::ByteSeeds<K>,
    _ => function::PackedSeeds<K>,
}
