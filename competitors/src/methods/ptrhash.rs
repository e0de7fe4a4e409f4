use crate::export::{Export, Wanted};
use crate::key::{Bytes, Key};
use crate::{Built, Config, Domain, Info, Ladder, Marker, Method, Parameter};
use crate::{Request, SpecError, Style};
use anyhow::Context;
use ptr_hash::PtrHashParams;
use ptr_hash::bucket_fn::BucketFn;
use ptr_hash::hash::{FastIntHash, KeyHasher, StrongerIntHash};
use ptr_hash::pack::{EliasFano, MutPacked};

pub struct PtrHash;

/// How many keys ahead a stream of queries prefetches, as the library advises.
const PREFETCHED: usize = 32;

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
        Domain::OneOf(&["usual", "ef"]),
        "if minimal: Elias-Fano in the default variant too",
    ),
    Parameter::new(
        "hasher",
        "xxh3",
        Domain::OneOf(&["xxh3", "strong", "fast"]),
        "for integers also StrongerIntHash, or FastIntHash, which fails on regular keys",
    ),
];

#[derive(Clone)]
struct Xxh3;

impl<K: Key> KeyHasher<K> for Xxh3 {
    type H = u64;

    #[inline(always)]
    fn hash(key: &K, seed: u64) -> u64 {
        key.hash64(seed)
    }
}

impl Method for PtrHash {
    fn info(&self) -> Info {
        Info {
            name: "ptrhash",
            label: "PtrHash",
            citation: "Groot Koerkamp, SEA 2025",
            library: "ptr_hash",
            version: "2.1.3",
            parameters: PARAMETERS,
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
        if is_compact || !config.get::<bool>("minimal") {
            config.set("remap", "usual")?;
        }
        config.omit_defaults(&["parts", "remap", "hasher"]);
        config.default_to("lambda", lambda)
    }

    fn ladders(&self, request: &Request) -> Vec<Ladder> {
        ladders(request, "xxh3")
    }

    /// One strong hasher covers regular keys, on which the fast one costs a row for each ladder.
    fn ladders_for_integers(&self, request: &Request) -> Vec<Ladder> {
        [ladders(request, "strong"), ladders(request, "fast")].concat()
    }

    fn build<'keys>(
        &self,
        config: &Config,
        keys: &'keys [&'keys [u8]],
        _threads: usize,
    ) -> anyhow::Result<Built<'keys>> {
        check_hasher(config, false)?;
        build::<_, Xxh3>(config, Bytes::wrap(keys))
    }

    fn takes_integers(&self) -> bool {
        true
    }

    fn build_from_integers<'keys>(
        &self,
        config: &Config,
        keys: &'keys [u64],
        _threads: usize,
    ) -> anyhow::Result<Built<'keys>> {
        match config.text("hasher") {
            "fast" => build::<_, FastIntHash>(config, keys),
            "strong" => build::<_, StrongerIntHash>(config, keys),
            _ => build::<_, Xxh3>(config, keys),
        }
    }

    fn export(&self, wanted: &Wanted) -> Result<Export, SpecError> {
        super::ptrhash_export::export(self.info(), wanted)
    }
}

fn ladders(request: &Request, hasher: &str) -> Vec<Ladder> {
    let mut tables = Vec::from_iter(
        request.non_minimal().map(|alpha| (alpha, format!("minimal=false,alpha={alpha}"))),
    );
    tables.extend([0.99, 0.98].map(|alpha| (1.0, format!("remap=ef,alpha={alpha}"))));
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

pub fn check_hasher(config: &Config, integers: bool) -> Result<(), SpecError> {
    match integers || config.text("hasher") == "xxh3" {
        true => Ok(()),
        false => Err(SpecError("this hasher is for integer keys".into())),
    }
}

/// The settings that the library takes as types.
pub struct Form {
    pub is_compact: bool,
    pub wants_parts: bool,
    pub elias_fano: bool,
}

impl Form {
    pub fn of(config: &Config) -> Self {
        let (is_compact, parts) = (config.text("variant") == "compact", config.text("parts"));
        Self {
            is_compact,
            wants_parts: if parts == "usual" { is_compact } else { parts == "many" },
            elias_fano: config.get("minimal") && (is_compact || config.text("remap") == "ef"),
        }
    }
}

/// The library's number of parts is x / ln x / 2, which has a pole just where it should be 1.
fn parts_would_explode(keys: usize, alpha: f64) -> bool {
    let x = keys as f64 * ((1.0 - alpha) / 2.0).powi(2) / 2.0;
    (0.999..1.5).contains(&x)
}

fn build<K: Key, H: KeyHasher<K> + 'static>(
    config: &Config,
    keys: &[K],
) -> anyhow::Result<Built<'static>> {
    let (alpha, lambda) = (config.get("alpha"), config.get("lambda"));
    let even = PtrHashParams { alpha, lambda, ..PtrHashParams::default_fast() };
    let cubic = PtrHashParams { alpha, lambda, ..PtrHashParams::default_compact() };
    let Form { is_compact, wants_parts, elias_fano } = Form::of(config);
    let in_parts = wants_parts && !parts_would_explode(keys.len(), alpha);
    macro_rules! built {
        ($parameters:expr, $remap:ty, $minimal:literal) => {
            match in_parts {
                true => built::<K, H, _, $remap, false, $minimal>(keys, $parameters),
                false => built::<K, H, _, $remap, true, $minimal>(keys, $parameters),
            }
        };
    }
    match (is_compact, config.get("minimal"), elias_fano) {
        (true, true, _) => built!(cubic, EliasFano, true),
        (true, false, _) => built!(cubic, Vec<u32>, false),
        (false, true, true) => built!(even, EliasFano, true),
        (false, true, _) => built!(even, Vec<u32>, true),
        (false, false, _) => built!(even, Vec<u32>, false),
    }
}

fn built<K, H, B, R, const ONE_PART: bool, const MINIMAL: bool>(
    keys: &[K],
    parameters: PtrHashParams<B>,
) -> anyhow::Result<Built<'static>>
where
    K: Key,
    H: KeyHasher<K> + 'static,
    B: BucketFn + 'static,
    R: MutPacked + 'static,
{
    let function =
        ptr_hash::PtrHash::<K, B, R, H, Vec<u8>, ONE_PART, MINIMAL>::try_new(keys, parameters)
            .context(
                "no seed worked: lambda is too large, or the hasher too weak for these keys",
            )?;
    let (pilots, remap) = function.bits_per_element();
    let bytes =
        ((pilots + remap) * keys.len() as f64 / 8.0).round() as usize + size_of_val(&function);
    Ok(Built::batched(
        function.max_index(),
        Some(bytes),
        function,
        #[inline(always)]
        |function, key: K| function.index(&key) as u64,
        |function, keys, values| {
            // The stream has `fold`, but no `next`.
            function.index_stream::<PREFETCHED, _>(keys).fold(0, |place, value| {
                values[place] = value as u64;
                place + 1
            });
        },
    ))
}
