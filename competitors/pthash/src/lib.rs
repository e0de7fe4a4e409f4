//! The authors' C++ PTHash, as the `pthash` crate bundles it.

#[cfg(feature = "library")]
pub mod function;

use phfbench_method::export::Export;
#[cfg(feature = "library")]
use phfbench_method::keys::Supplied;
use phfbench_method::{Config, Domain, Info, Ladder, Marker, Method, Parameter};
use phfbench_method::{Request, Style, forms, modules};

pub struct PtHash;

/// The flags that the C++ was compiled with. Empty in a build without it.
pub fn compiler_flags() -> &'static str {
    option_env!("PTHASH_FLAGS").unwrap_or_default()
}

#[cfg(feature = "library")]
static SOURCE: include_dir::Dir = include_dir::include_dir!("$PTHASH_SOURCE");
#[cfg(not(feature = "library"))]
static SOURCE: include_dir::Dir = include_dir::Dir::new("", &[]);

const PARAMETERS: &[Parameter] = &[
    Parameter::new("alpha", "0.94", Domain::Real(0.05, 1.0), "load of the table"),
    Parameter::new("c", "7", Domain::Real(1.45, 100.0), "there are c n / log2 n buckets"),
    Parameter::new(
        "encoder",
        "ef",
        Domain::OneOf(&["ef", "dd", "pc", "cc"]),
        "pilots in Elias-Fano, two dictionaries, partitioned compact form, or two compact arrays",
    ),
    Parameter::minimal("false"),
    Parameter::new(
        "partition",
        "0",
        Domain::Integer(0, 1 << 32),
        "keys per partition, from 10000; 0 for one",
    ),
];

impl Method for PtHash {
    fn info(&self) -> Info {
        Info {
            name: "pthash",
            label: "PTHash",
            citation: "Pibiri and Trani, SIGIR 2021",
            library: "pthash",
            version: "0.4.0",
            // It has no version of its own.
            wraps: "the C++ that it bundles",
            parameters: PARAMETERS,
            // The four of its README.
            presets: &[
                "alpha=0.99,c=7,encoder=cc,minimal=true",
                "alpha=0.88,c=11,encoder=dd,minimal=true",
                "alpha=0.99,c=6,encoder=ef,minimal=true",
                "alpha=0.94,c=7,encoder=dd,minimal=true",
            ],
            style: Style::solid(0x5D3A9B, Marker::TriangleUp),
            rust_heap: false,
            missing_feature: if cfg!(feature = "library") { None } else { Some("pthash") },
            ..Info::USUAL
        }
    }

    fn ladders(&self, request: &Request) -> Vec<Ladder> {
        let mut tables: Vec<_> = request.non_minimal().map(|alpha| (alpha, alpha, false)).collect();
        tables.extend([0.99, 0.97, 0.94].map(|alpha| (1.0, alpha, true)));
        let mut ladders = Vec::new();
        for (load_factor, alpha, minimal) in tables {
            // Partitions build faster, and one piece is faster to query.
            for form in ["partition=100000,", "", "encoder=pc,", "encoder=dd,", "encoder=cc,"] {
                let prefix = format!("alpha={alpha},minimal={minimal},{form}c=");
                let values = (0..45).map(|step| format!("{:.2}", 7.0 * 0.96f64.powi(step - 11)));
                ladders.push(Ladder::of(load_factor, &prefix, values));
            }
        }
        ladders
    }

    fn fragility(&self, _: &Config, n: u64) -> Option<&'static str> {
        (n <= 2).then_some("fails on a single key")
    }

    phfbench_method::builds!();

    fn export(&self, config: &Config) -> Option<Export> {
        Some(Export {
            form: self.form(config),
            modules: modules!(".": "function"),
            other_files: &[
                ("build.rs", include_str!("../compile.rs")),
                ("src/bridge.cpp", include_str!("bridge.cpp")),
            ],
            headers: Some(&SOURCE),
            other_sections: "[build-dependencies]\ncc = \"1\"\n",
            crates: 14,
            licence: "MIT AND Apache-2.0",
            packages: &["g++"],
            ..Export::USUAL
        })
    }
}

// bridge.cpp chooses among the library's types.
forms! {
    impl PtHash where feature = "library", for K: [Supplied], by |_, _| ();
    () => function::PtHash<K>,
}
