//! PtrHash, from the `ptr_hash` crate.

#[cfg(feature = "library")]
pub mod function;
#[cfg(feature = "library")]
pub mod hasher;
#[cfg(feature = "library")]
mod saving;

#[cfg(feature = "library")]
use function::{CacheLines, Cubic, EliasFano, Linear, Minimal, Sparse};
#[cfg(feature = "library")]
use hasher::{Fast, Hashing, Strong, Xxh3};
use phfbench_method::anyhow::{Error, Result};
use phfbench_method::export::{Dependency, Export, RAYON};
#[cfg(feature = "library")]
use phfbench_method::keys::{Bytes, Supplied};
use phfbench_method::{Built, Config, Domain, Info, Keys, Ladder, Marker, Method, Parameter};
use phfbench_method::{Request, SpecError, Style, forms, modules};

#[cfg(feature = "library")]
type OfBytes = Xxh3<Bytes>;

#[cfg(not(feature = "library"))]
use {OfBytes as Fast, OfBytes as Strong, std::convert::Infallible as OfBytes};

const VERSION: &str = "2.1.5";

/// Those of the library's presets.
const USUAL_LAMBDA: f64 = 3.0;
const COMPACT_LAMBDA: f64 = 3.9;

pub struct PtrHash;

const PARAMETERS: &[Parameter] = &[
    Parameter::new(
        "variant",
        "default",
        Domain::OneOf(&["default", "compact"]),
        "even buckets in one part, or cubic buckets in many with Elias-Fano remapping",
    ),
    Parameter::new("alpha", "0.99", Domain::Real(0.05, 1.0), "load of the table"),
    Parameter::new("lambda", "", Domain::Real(1.0, 16.0), "keys per bucket: 3, or 3.9 if compact"),
    Parameter::minimal("true"),
    Parameter::new(
        "parts",
        "usual",
        Domain::OneOf(&["usual", "one", "many"]),
        "instead of the variant's",
    ),
    Parameter::new(
        "remap",
        "usual",
        Domain::OneOf(&["usual", "ef", "cacheline"]),
        "if minimal: Elias-Fano, whole or by cache lines, instead of the variant's",
    ),
    Parameter::new(
        "hasher",
        "xxh3",
        Domain::OneOf(&["xxh3", "strong", "fast"]),
        "for integers it is strong, StrongerIntHash; or fast, which fails on regular keys",
    )
    .stored_without("xxh3"),
];

impl Method for PtrHash {
    fn info(&self) -> Info {
        Info {
            name: "ptrhash",
            label: "PtrHash",
            citation: "Groot Koerkamp, SEA 2025",
            library: "ptr_hash",
            version: VERSION,
            parameters: PARAMETERS,
            // The crate's default, fast, balanced and compact ones.
            presets: &[
                "",
                "minimal=false",
                "variant=compact,lambda=3.5,remap=cacheline",
                "variant=compact",
            ],
            style: Style::solid(0xD55E00, Marker::TriangleDown),
            missing_feature: if cfg!(feature = "library") { None } else { Some("ptr_hash") },
            ..Info::USUAL
        }
    }

    fn settle(&self, config: &mut Config) -> Result<(), SpecError> {
        let lambda = match config.text("variant") {
            "compact" => COMPACT_LAMBDA,
            _ => USUAL_LAMBDA,
        };
        let is_compact = config.text("variant") == "compact";
        if config.text("parts") == if is_compact { "many" } else { "one" } {
            config.set("parts", "usual")?;
        }
        if is_compact && config.text("remap") == "ef" || !config.get::<bool>("minimal") {
            config.set("remap", "usual")?;
        }
        config.omit_defaults(&["parts", "remap"]);
        if config.is_for_integers() {
            config.default_to("hasher", "strong")?;
        } else if config.text("hasher") == "xxh3" {
            config.omit_defaults(&["hasher"]);
        } else {
            return Err(SpecError("this hasher is for integer keys".into()));
        }
        config.default_to("lambda", lambda)
    }

    /// On integers XXH3 is slower than the library's strong hasher, and no safer.
    fn move_to_compiled_form(&self, config: &mut Config) -> Result<(), SpecError> {
        if config.is_for_integers() && config.text("hasher") == "xxh3" {
            config.set("hasher", "strong")?;
        }
        Ok(())
    }

    fn ladders(&self, request: &Request) -> Vec<Ladder> {
        ladders(request, "xxh3")
    }

    /// One strong hasher covers regular keys, on which the fast one costs a row for each ladder.
    fn ladders_for_integers(&self, request: &Request) -> Vec<Ladder> {
        [ladders(request, "strong"), ladders(request, "fast")].concat()
    }

    fn forms_for_integers(&self, config: &Config) -> Vec<String> {
        ["strong", "fast"].map(|hasher| format!("{config},hasher={hasher}")).into()
    }

    fn fragility(&self, config: &Config, _: u64) -> Option<&'static str> {
        let reason = "can stall or fail on regular integers, such as timestamps";
        (config.text("hasher") == "fast").then_some(reason)
    }

    fn safe_twin(&self, config: &Config) -> Option<String> {
        let is_fast = config.text("hasher") == "fast";
        is_fast.then(|| config.to_string().replace("hasher=fast", "hasher=strong"))
    }

    fn build<'keys>(
        &self,
        config: &Config,
        keys: &'keys [&'keys [u8]],
        threads: usize,
    ) -> Result<Built<'keys>> {
        self.build_on::<OfBytes>(config, Keys::Bytes(keys), threads).map_err(Error::from_boxed)
    }

    fn takes_integers(&self) -> bool {
        true
    }

    fn build_from_integers<'keys>(
        &self,
        config: &Config,
        keys: &'keys [u64],
        threads: usize,
    ) -> Result<Built<'keys>> {
        if !phfbench_method::keys::WITH_INTEGERS {
            return Err(Error::msg("this build takes only strings"));
        }
        let built = match config.text("hasher") {
            "fast" => self.build_on::<Fast>(config, Keys::Integers(keys), threads),
            _ => self.build_on::<Strong>(config, Keys::Integers(keys), threads),
        };
        built.map_err(Error::from_boxed)
    }

    fn export(&self, config: &Config) -> Option<Export> {
        let kind = match config.text("hasher") {
            "fast" => "Fast",
            "strong" => "Strong",
            _ if config.is_for_integers() => "Xxh3<Integers>",
            _ => "Xxh3<Bytes>",
        };
        Some(Export {
            form: self.form(config),
            kind: Some(kind),
            modules: modules!(".": "function", "hasher", "saving"),
            dependencies: &[
                Dependency::Compatible("cacheline-ef", "2.0.0", ""),
                Dependency::Compatible("sucds", "0.8.3", r#"features = ["intrinsics"]"#),
                Dependency::Compatible("epserde", "0.13.2", ""),
                Dependency::Pinned("ptr_hash", VERSION, r#"features = ["epserde"]"#),
                Dependency::Compatible("fastrand", "2.5.0", ""),
                RAYON,
            ],
            // Each part draws its evictions from the generator of the thread that it falls to.
            needs_one_thread: wants_parts(config),
            crates: 93,
            licence: "MIT",
            saves: remap(config) != "ef",
            ..Export::USUAL
        })
    }
}

forms! {
    impl PtrHash where feature = "library", for K: [Hashing<Keys: Supplied>],
    by |_, config| (config.text("variant"), remap(config), wants_parts(config));
    ("compact", "none", false) => Sparse<K, Cubic, false>,
    ("compact", "none", true) => Sparse<K, Cubic, true>,
    ("compact", "cacheline", false) => Minimal<K, Cubic, CacheLines, false>,
    ("compact", "cacheline", true) => Minimal<K, Cubic, CacheLines, true>,
    ("compact", _, false) => Minimal<K, Cubic, EliasFano, false>,
    ("compact", _, true) => Minimal<K, Cubic, EliasFano, true>,
    (_, "none", false) => Sparse<K, Linear, false>,
    (_, "none", true) => Sparse<K, Linear, true>,
    (_, "cacheline", false) => Minimal<K, Linear, CacheLines, false>,
    (_, "cacheline", true) => Minimal<K, Linear, CacheLines, true>,
    (_, "ef", false) => Minimal<K, Linear, EliasFano, false>,
    (_, "ef", true) => Minimal<K, Linear, EliasFano, true>,
    (_, _, false) => Minimal<K, Linear, Vec<u32>, false>,
    (_, _, true) => Minimal<K, Linear, Vec<u32>, true>,
}

/// How the values beyond the number of keys are stored.
fn remap(config: &Config) -> &str {
    match (config.text("remap"), config.text("variant")) {
        _ if !config.get::<bool>("minimal") => "none",
        ("usual", "compact") => "ef",
        ("usual", _) => "plain",
        (given, _) => given,
    }
}

fn wants_parts(config: &Config) -> bool {
    match config.text("parts") {
        "usual" => config.text("variant") == "compact",
        given => given == "many",
    }
}

fn ladders(request: &Request, hasher: &str) -> Vec<Ladder> {
    let mut tables: Vec<_> = request
        .non_minimal()
        .map(|alpha| (alpha, format!("minimal=false,alpha={alpha}")))
        .collect();
    tables.extend([0.99, 0.98].map(|alpha| (1.0, format!("remap=ef,alpha={alpha}"))));
    tables.push((1.0, "remap=cacheline,alpha=0.99".into()));
    let mut ladders = Vec::new();
    for parts in ["one", "many"] {
        let prefix = |form: &str| format!("hasher={hasher},parts={parts},{form},lambda=");
        ladders.push(Ladder::stepping(1.0, &prefix("variant=default"), 2.0, 3.5, 0.1));
        for (load_factor, table) in &tables {
            // Free slots make room for larger buckets.
            let room = 8.0 * (1.0 - load_factor).min(0.3);
            for (variant, largest) in [("default", 3.6 + room), ("compact", 4.6 + room)] {
                let prefix = prefix(&format!("variant={variant},{table}"));
                ladders.push(Ladder::stepping(*load_factor, &prefix, 2.0, largest, 0.05));
            }
        }
    }
    ladders
}

#[cfg(all(test, feature = "library"))]
#[test]
fn the_lambdas_are_those_of_the_library() {
    assert_eq!(USUAL_LAMBDA, ptr_hash::PtrHashParams::default_fast().lambda);
    assert_eq!(COMPACT_LAMBDA, ptr_hash::PtrHashParams::default_compact().lambda);
}
