//! The authors' C++ PTHash, from the `pthash` crate.

#[cfg(has_library)]
pub mod function;

use phfbench_method::export::{Dependency, Export, Parts, Wanted};
use phfbench_method::keys::Supplied;
use phfbench_method::{Built, Config, Domain, Error, Info, Ladder, Marker, Method, Parameter};
use phfbench_method::{Request, SpecError, Style};

pub struct PtHash;

const PARAMETERS: &[Parameter] = &[
    Parameter::new("alpha", "0.94", Domain::Real(0.05, 1.0), "load of the table"),
    Parameter::new("c", "7", Domain::Real(1.45, 100.0), "there are c n / log2 n buckets"),
    Parameter::new(
        "encoder",
        "ef",
        Domain::OneOf(&["ef", "dd", "pc"]),
        "pilots in Elias-Fano, two dictionaries, or partitioned compact form",
    ),
    Parameter::minimal("false"),
    Parameter::new("partition", "0", Domain::Integer(0, 1 << 32), "keys per partition; 0 for one"),
];

impl Method for PtHash {
    fn info(&self) -> Info {
        Info {
            name: "pthash",
            label: "PTHash",
            citation: "Pibiri and Trani, SIGIR 2021",
            library: "pthash",
            version: "0.4.0",
            parameters: PARAMETERS,
            style: Style::solid(0x5D3A9B, Marker::TriangleUp),
            rust_heap: false,
            missing_feature: if cfg!(has_library) { None } else { Some("pthash") },
            ..Info::USUAL
        }
    }

    fn ladders(&self, request: &Request) -> Vec<Ladder> {
        let mut tables: Vec<_> = request.non_minimal().map(|alpha| (alpha, alpha, false)).collect();
        tables.extend([0.99, 0.97, 0.94].map(|alpha| (1.0, alpha, true)));
        let mut ladders = Vec::new();
        for (load_factor, alpha, minimal) in tables {
            // Partitions build faster, and one piece is faster to query.
            for form in ["partition=100000,", "", "encoder=pc,", "encoder=dd,"] {
                let prefix = format!("alpha={alpha},minimal={minimal},{form}c=");
                let values = (0..45).map(|step| format!("{:.2}", 7.0 * 0.96f64.powi(step - 11)));
                ladders.push(Ladder::of(load_factor, &prefix, values));
            }
        }
        // The authors' recommended settings.
        for setting in ["0.88,c=11,encoder=dd", "0.94,c=7,encoder=dd", "0.99,c=6,encoder=ef"] {
            ladders.push(Ladder::of(1.0, "minimal=true,alpha=", [setting]));
        }
        ladders
    }

    phfbench_method::builds!();

    fn export(&self, wanted: &Wanted) -> Result<Export, SpecError> {
        let config = wanted.config;
        let minimality = if config.get("minimal") { "Minimal" } else { "Nonminimal" };
        let encoder = match config.text("encoder") {
            "ef" => "EliasFano",
            "dd" => "DictionaryDictionary",
            _ => "PartitionedCompact",
        };
        let has_parts = config.text("partition") != "0";
        let features = r#"default-features = false, features = ["default_encoders", "default_minimalities", "hash64", "rayon"]"#;
        let parts = Parts {
            files: &[include_str!("function.rs")],
            form: &format!("PtHash<$kind, pthash::{minimality}, pthash::{encoder}, {has_parts}>"),
            build: "Function::new(keys, $alpha, $c, $partition, $threads)",
            dependencies: &[
                Dependency::Pinned("pthash", self.info().version, features),
                // pthash links only when these have the same patch number.
                Dependency::Pinned("cxx", "1.0.205", ""),
                Dependency::Pinned("cxx-gen", "0.7.205", ""),
            ],
            licence: "GPL-3.0-or-later",
            packages: &["g++", "libclang-dev"],
            ..Parts::USUAL
        };
        parts.assemble(wanted)
    }
}

impl PtHash {
    #[cfg(not(has_library))]
    fn build_on<K: Supplied>(
        &self,
        _: &Config,
        _: &[K::Key<'_>],
        _: usize,
    ) -> Result<Built<'static>, Error> {
        Err("this build lacks the feature pthash".into())
    }

    #[cfg(has_library)]
    fn build_on<K: Supplied>(
        &self,
        config: &Config,
        keys: &[K::Key<'_>],
        threads: usize,
    ) -> Result<Built<'static>, Error>
    where
        for<'a> K::Key<'a>: pthash::Hashable,
    {
        let alpha = config.get("alpha");
        let c = config.get("c");
        let partition = config.get("partition");
        macro_rules! built {
            ($minimality:ident, $encoder:ident) => {{
                type Function<K> = function::PtHash<K, pthash::$minimality, pthash::$encoder, true>;
                phfbench_method::built!(
                    K,
                    Function::<K>::new(keys, alpha, c, partition, threads as u64)?
                )
            }};
        }
        Ok(match (config.text("encoder"), config.get("minimal")) {
            ("ef", true) => built!(Minimal, EliasFano),
            ("ef", false) => built!(Nonminimal, EliasFano),
            ("dd", true) => built!(Minimal, DictionaryDictionary),
            ("dd", false) => built!(Nonminimal, DictionaryDictionary),
            (_, true) => built!(Minimal, PartitionedCompact),
            (_, false) => built!(Nonminimal, PartitionedCompact),
        })
    }
}
