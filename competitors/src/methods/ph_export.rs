//! The exported form of `ph_library` and `ph_hasher`.

use super::ph_library::{self, INFO};
use crate::SpecError;
use crate::export::{Dependency, Export, Parts, SOME_VALUE_OR_NONE, Saving, Wanted};

/// FMPH or FMPHGO, of the type `inner`.
pub fn fingerprinting(
    wanted: &Wanted,
    imports: &str,
    inner: &str,
    build: &str,
) -> Result<Export, SpecError> {
    let parts = Parts {
        foreign_key: SOME_VALUE_OR_NONE,
        build,
        get: "self.inner.get(&key).map(|value| value as usize)",
        get_is_optional: true,
        saving: Some(Saving::unchecked(SAVE, LOAD)),
        values: vec![
            ("parallel", (wanted.threads > 1).to_string()),
            ("read", "read_with_hasher(&mut file, Xxh3)".into()),
        ],
        ..Parts::usual()
    };
    assemble(parts, wanted, imports, inner)
}

/// What sets PHast and the forms of PHast+ apart.
pub struct Form<'a> {
    /// The library's type for a minimal function.
    pub minimal: &'a str,
    /// An expression for the way that it chooses seeds.
    pub chooser: &'a str,
    /// Even those of eight bits.
    pub packs_seeds: bool,
    pub least_keys: usize,
}

pub fn phast(wanted: &Wanted, form: Form) -> Result<Export, SpecError> {
    let Form { minimal, chooser, packs_seeds, least_keys } = form;
    let guard = if least_keys > 0 { TOO_FEW_KEYS } else { "" };
    let config = wanted.config;
    let (seeds, seeds_type) = match config.get::<u8>("seed_bits") {
        8 if !packs_seeds => ("Bits8".into(), "Bits8"),
        bits => (format!("BitsFast({bits})"), "BitsFast"),
    };
    let chooser_type = chooser.split('(').next().unwrap_or(chooser).replace("::<", "<");
    let chooser_name = chooser_type.split('<').next().unwrap_or(chooser);
    let params = ph_library::params((), config);
    let mut parts = Parts {
        foreign_key: "must not be given: the library may panic or return any value",
        build: &format!("{guard}{BUILD_PHAST}"),
        get: "self.inner.get(&key)",
        values: vec![
            ("seeds", seeds),
            ("hundredths", params.bucket_size100.to_string()),
            ("slice_length", params.preferred_slice_len.to_string()),
            ("chooser", chooser.into()),
            ("least_keys", least_keys.to_string()),
            ("read", format!("read_with_hasher_sc(&mut file, Xxh3, {chooser})")),
        ],
        ..Parts::usual()
    };
    let imports =
        format!("use ph::phast::{{self, Params, {chooser_name}}};\nuse ph::seeds::{seeds_type};");
    if !config.get::<bool>("minimal") {
        parts.range = Some("self.inner.output_range()");
        return assemble(
            parts,
            wanted,
            &imports,
            &format!("phast::Perfect<{seeds_type}, {chooser_type}, Xxh3>"),
        );
    }
    parts.saving = Some(Saving::unchecked(SAVE, LOAD));
    let remap = if config.text("remap") == "fast" {
        "compressed_array::CompactFast"
    } else {
        "DefaultCompressedArray"
    };
    assemble(
        parts,
        wanted,
        &imports,
        &format!("phast::{minimal}<{seeds_type}, {chooser_type}, phast::{remap}, Xxh3>"),
    )
}

fn assemble(
    mut parts: Parts,
    wanted: &Wanted,
    imports: &str,
    inner: &str,
) -> Result<Export, SpecError> {
    let (hashing, finish) = match (wanted.integers, wanted.prehashes()) {
        (false, false) => (HASHING_BYTES, ""),
        (_, false) => (HASHING_INTEGERS, HASH_OF_INTEGER),
        (_, true) => (HASHING_INTEGERS, HASH_OF_HASH),
    };
    parts.values.push(("finish", finish.into()));
    parts.values.push(("no_key", if wanted.library_gets_integers() { "0" } else { "&[]" }.into()));
    let parts = Parts {
        dependencies: vec![Dependency::Pinned(INFO.library, INFO.version, "")],
        imports: &format!(
            "use ph::{{BuildSeededHasher, GetSize}};\nuse std::hash::{{Hash, Hasher}};\n{imports}"
        ),
        items: &format!("type Inner = {inner};\n{HASHER}\n{hashing}"),
        size: Some("self.inner.size_bytes()"),
        ..parts
    };
    parts.assemble(wanted)
}

const TOO_FEW_KEYS: &str = r#"
if keys.len() < $least_keys {
    return Err("this form of PHast+ needs at least $least_keys keys".into());
}"#;

const BUILD_PHAST: &str = "
// The seeds, the keys in a hundred buckets, and the slice's length or 0 for the library's.
let params = Params::new_psl($seeds, $hundredths, $slice_length);
let inner = Inner::with_slice_p_threads_hash_sc(keys, &params, $threads, Xxh3, $chooser);";

const SAVE: &str = "
let mut bytes = (self.range as u64).to_le_bytes().to_vec();
self.inner.write(&mut bytes)?;
Ok(std::fs::write(path, bytes)?)";

const LOAD: &str = r#"
let bytes = std::fs::read(path)?;
let (range, mut file) = bytes.split_first_chunk().ok_or("the file is too short")?;
let inner = Inner::$read?;
Ok(Self { inner, range: u64::from_le_bytes(*range) as usize })"#;

const HASHER: &str = r#"
/// One-shot XXH3. The library's own streams, which is far slower.
#[derive(Clone, Copy)]
struct Xxh3;

impl BuildSeededHasher for Xxh3 {
    type Hasher = Hashing;

    #[inline(always)]
    fn build_hasher(&self, seed: u64) -> Hashing {
        // Each level has its seed. With equal keys the library would add levels for ever.
        assert!(seed < 1000, "some keys found no place in 1000 levels");
        Hashing { seed, key: $no_key }
    }

    #[inline(always)]
    fn hash_one<T: Hash>(&self, key: T, seed: u64) -> u64 {
        let mut hasher = self.build_hasher(seed);
        key.hash(&mut hasher);
        hasher.finish()
    }
}"#;

const HASHING_BYTES: &str = "
/// Hashes in `finish`, where the compiler inlines it.
struct Hashing {
    seed: u64,
    key: *const [u8],
}

impl Hasher for Hashing {
    #[inline(always)]
    fn write(&mut self, key: &[u8]) {
        self.key = key;
    }

    /// A slice announces its length this way.
    #[inline(always)]
    fn write_usize(&mut self, _: usize) {}

    #[inline(always)]
    fn finish(&self) -> u64 {
        // SAFETY: only keys are hashed, and a key outlives its hashing.
        xxh3_64_with_seed(unsafe { &*self.key }, self.seed)
    }
}";

const HASHING_INTEGERS: &str = r#"
struct Hashing {
    seed: u64,
    key: u64,
}

impl Hasher for Hashing {
    fn write(&mut self, _: &[u8]) {
        unreachable!("only integers are hashed");
    }

    #[inline(always)]
    fn write_u64(&mut self, key: u64) {
        self.key = key;
    }

    #[inline(always)]
    fn finish(&self) -> u64 {
        $finish
    }
}"#;

const HASH_OF_INTEGER: &str = "xxh3_64_with_seed(&self.key.to_le_bytes(), self.seed)";

const HASH_OF_HASH: &str = "// The key is a hash already, which serves the first level.
if self.seed == 0 { self.key } else { xxh3_64_with_seed(&self.key.to_le_bytes(), self.seed) }";
