//! PtrHash, from the `ptr_hash` crate.

pub mod function;
mod saving;

/// Each is a file of its own, so that an export holds only one.
mod hasher {
    pub mod fast;
    pub mod strong;
    pub mod xxh3;
}

use cacheline_ef::CachelineEfVec;
use phfbench_method::anyhow::{self, Result};
use phfbench_method::export::{Dependency, Export, Parts, Wanted};
use phfbench_method::keys::{Bytes, Integers, Supplied};
use phfbench_method::{Built, Config, Domain, Error, Info, Ladder, Marker, Method, Parameter};
use phfbench_method::{Request, SpecError, Style};
use ptr_hash::PtrHashParams;
use ptr_hash::bucket_fn::BucketFn;
use ptr_hash::hash::KeyHasher;
use ptr_hash::pack::{EliasFano, MutPacked};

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
            version: "2.1.5",
            parameters: PARAMETERS,
            // The crate's default, fast, balanced and compact ones.
            presets: &[
                "",
                "minimal=false",
                "variant=compact,lambda=3.5,remap=cacheline",
                "variant=compact",
            ],
            style: Style::solid(0xD55E00, Marker::TriangleDown),
            ..Info::USUAL
        }
    }

    fn settle(&self, config: &mut Config) -> Result<(), SpecError> {
        let lambda = match config.text("variant") {
            "compact" => PtrHashParams::default_compact().lambda,
            _ => PtrHashParams::default_fast().lambda,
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
        ["fast", "strong"].map(|hasher| format!("{config},hasher={hasher}")).into()
    }

    fn build<'keys>(
        &self,
        config: &Config,
        keys: &'keys [&'keys [u8]],
        _threads: usize,
    ) -> Result<Built<'keys>> {
        build::<Bytes, hasher::xxh3::Hasher>(config, keys)
    }

    fn takes_integers(&self) -> bool {
        true
    }

    fn build_from_integers<'keys>(
        &self,
        config: &Config,
        keys: &'keys [u64],
        _threads: usize,
    ) -> Result<Built<'keys>> {
        match config.text("hasher") {
            "fast" => build::<Integers, hasher::fast::Hasher>(config, keys),
            _ => build::<Integers, hasher::strong::Hasher>(config, keys),
        }
    }

    fn export(&self, wanted: &Wanted) -> Result<Export, SpecError> {
        let Form { is_compact, wants_parts, remap } = Form::of(wanted.config);
        let (buckets, preset) =
            if is_compact { ("CubicEps", "compact") } else { ("Linear", "fast") };
        let remap_type = match remap {
            Remap::Plain => "Vec<u32>",
            Remap::EliasFano => "ptr_hash::pack::EliasFano",
            Remap::CacheLines => "cacheline_ef::CachelineEfVec",
        };
        let hasher = match wanted.config.text("hasher") {
            "fast" => include_str!("hasher/fast.rs"),
            "strong" => include_str!("hasher/strong.rs"),
            _ => include_str!("hasher/xxh3.rs"),
        };
        let mut files = vec![include_str!("function.rs"), hasher];
        files.extend((remap != Remap::EliasFano).then_some(include_str!("saving.rs")));
        let parts = Parts {
            files: &files,
            form: &format!(
                "PtrHash<$kind, ptr_hash::bucket_fn::{buckets}, {remap_type}, Hasher, {wants_parts}, $minimal>"
            ),
            build: &format!(
                "let usual = PtrHashParams::default_{preset}();\n\
                Function::new(keys, PtrHashParams {{ alpha: $alpha, lambda: $lambda, ..usual }})"
            ),
            dependencies: &[
                Dependency::Pinned("cacheline-ef", "2.0.0", ""),
                Dependency::Pinned("sucds", "0.8.3", r#"features = ["intrinsics"]"#),
                Dependency::Pinned("epserde", "0.13.2", ""),
                Dependency::Pinned("ptr_hash", self.info().version, r#"features = ["epserde"]"#),
            ],
            licence: "MIT",
            ..Parts::USUAL
        };
        parts.assemble(wanted)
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

/// How the values beyond the number of keys are stored.
#[derive(Clone, Copy, PartialEq)]
enum Remap {
    Plain,
    EliasFano,
    CacheLines,
}

/// The settings that the library takes as types.
struct Form {
    is_compact: bool,
    wants_parts: bool,
    remap: Remap,
}

impl Form {
    fn of(config: &Config) -> Self {
        let is_compact = config.text("variant") == "compact";
        let parts = config.text("parts");
        let remap = match config.text("remap") {
            "cacheline" => Remap::CacheLines,
            "ef" => Remap::EliasFano,
            _ if is_compact && config.get("minimal") => Remap::EliasFano,
            _ => Remap::Plain,
        };
        Self {
            is_compact,
            wants_parts: if parts == "usual" { is_compact } else { parts == "many" },
            remap,
        }
    }
}

fn build<K: Supplied, H: KeyHasher<K::Key<'static>> + 'static>(
    config: &Config,
    keys: &[K::Key<'_>],
) -> Result<Built<'static>> {
    let alpha = config.get("alpha");
    let lambda = config.get("lambda");
    let even = PtrHashParams { alpha, lambda, ..PtrHashParams::default_fast() };
    let cubic = PtrHashParams { alpha, lambda, ..PtrHashParams::default_compact() };
    let Form { is_compact, wants_parts, remap } = Form::of(config);
    macro_rules! built {
        ($parameters:expr, $remap:ty, $minimal:literal) => {
            match wants_parts {
                true => built::<K, _, $remap, H, true, $minimal>(keys, $parameters),
                false => built::<K, _, $remap, H, false, $minimal>(keys, $parameters),
            }
        };
    }
    let built = match (is_compact, config.get("minimal"), remap) {
        (true, false, _) => built!(cubic, Vec<u32>, false),
        (true, true, Remap::CacheLines) => built!(cubic, CachelineEfVec, true),
        (true, true, _) => built!(cubic, EliasFano, true),
        (false, false, _) => built!(even, Vec<u32>, false),
        (false, true, Remap::CacheLines) => built!(even, CachelineEfVec, true),
        (false, true, Remap::EliasFano) => built!(even, EliasFano, true),
        (false, true, Remap::Plain) => built!(even, Vec<u32>, true),
    };
    built.map_err(anyhow::Error::from_boxed)
}

fn built<K, B, R, H, const PARTS: bool, const MINIMAL: bool>(
    keys: &[K::Key<'_>],
    parameters: PtrHashParams<B>,
) -> Result<Built<'static>, Error>
where
    K: Supplied,
    B: BucketFn + 'static,
    R: MutPacked + 'static,
    H: KeyHasher<K::Key<'static>> + 'static,
{
    let function = function::PtrHash::<K, B, R, H, PARTS, MINIMAL>::new(keys, parameters)?;
    Ok(Built::batched::<K, _>(
        function.range(),
        Some(function.size_in_bytes()),
        function,
        #[inline(always)]
        |function, key| function.get(key) as u64,
        |function, keys, values| {
            function.get_batch(keys, |place, value| values[place] = value as u64)
        },
    ))
}
