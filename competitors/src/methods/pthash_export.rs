//! The exported form of `pthash`.

use super::pthash::SEED;
use crate::export::{Dependency, Export, Parts, Saving, Wanted, on_inner};
use crate::{Info, SpecError};

pub fn export(info: Info, wanted: &Wanted) -> Result<Export, SpecError> {
    let config = wanted.config;
    let (minimality, range) = if config.get("minimal") {
        ("Minimal", "num_keys()")
    } else {
        ("Nonminimal", "table_size()")
    };
    let encoder = match config.text("encoder") {
        "ef" => "EliasFano",
        "dd" => "DictionaryDictionary",
        _ => "PartitionedCompact",
    };
    let has_partitions = config.text("partition") != "0";
    let ([inner, build], saving) = if has_partitions {
        (IN_PARTITIONS, SAVING_IN_PARTITIONS)
    } else {
        (IN_ONE_PIECE, SAVING_IN_ONE_PIECE)
    };
    let on_table = |call: &str| on_inner(has_partitions, call);
    let parts = Parts {
        dependencies: vec![
            Dependency::Pinned(info.library, info.version, r#"features = ["rayon"]"#),
            // pthash links only when these have the same patch number.
            Dependency::Pinned("cxx", "1.0.205", ""),
            Dependency::Pinned("cxx-gen", "0.7.205", ""),
        ],
        licence: "GPL-3.0-or-later",
        packages: &["g++", "libclang-dev"],
        values: vec![
            ("form", format!("pthash::{minimality}, Xxh3, pthash::{encoder}")),
            ("seed", SEED.to_string()),
        ],
        imports: "use pthash::hashing::hash64;\nuse pthash::{BuildConfiguration, Hashable, Phf};",
        items: &format!("{inner}\n{HASHER}"),
        build: &format!("{SETTINGS}{build}"),
        get: &on_table("hash(key) as usize"),
        range: Some(&on_table(&format!("{range} as usize"))),
        size: Some(&on_table("num_bits().div_ceil(8)")),
        saving: Some(Saving { needs_mut: true, ..saving }),
        ..Parts::usual()
    };
    parts.assemble(wanted)
}

const SETTINGS: &str = r#"
if keys.len() < 2 {
    return Err("PTHash needs at least two keys".into());
}
// The folder is only used for construction in external memory.
let mut settings = BuildConfiguration::new(std::env::temp_dir());
settings.alpha = $alpha;
settings.c = $c;
settings.num_threads = $threads;
settings.seed = $seed;
settings.verbose_output = false;"#;

const HASHER: &str = "
struct Xxh3;

impl pthash::Hasher for Xxh3 {
    type Hash = hash64;

    #[inline(always)]
    fn hash(key: impl Hashable, seed: u64) -> hash64 {
        xxh3_64_with_seed(key.as_bytes().as_ref(), seed).into()
    }
}";

const IN_ONE_PIECE: [&str; 2] = [
    "type Inner = pthash::SinglePhf<$form>;",
    "
let mut inner = Inner::new();
inner.par_build_in_internal_memory_from_bytes(|| keys, &settings)?;",
];

const IN_PARTITIONS: [&str; 2] = [
    "
enum Inner {
    /// For too few keys to fill two partitions.
    One(pthash::SinglePhf<$form>),
    Many(pthash::PartitionedPhf<$form>),
}",
    "
settings.num_partitions = keys.len() as u64 / $partition;
let inner = if settings.num_partitions > 1 {
    let mut table = pthash::PartitionedPhf::new();
    table.par_build_in_internal_memory_from_bytes(|| keys, &settings)?;
    Inner::Many(table)
} else {
    let mut table = pthash::SinglePhf::new();
    table.par_build_in_internal_memory_from_bytes(|| keys, &settings)?;
    Inner::One(table)
};",
];

const SAVING_IN_ONE_PIECE: Saving =
    Saving::unchecked("self.inner.save(path)?;\nOk(())", "Ok(Self { inner: Inner::load(path)? })");

const SAVING_IN_PARTITIONS: Saving = Saving::unchecked(
    "
match &mut self.inner {
    Inner::One(table) => table.save(path)?,
    Inner::Many(table) => table.save(path)?,
};
// The library does not note which it is, and ignores what follows its data.
let mut file = std::fs::File::options().append(true).open(path)?;
Ok(std::io::Write::write_all(&mut file, &[matches!(self.inner, Inner::Many(_)).into()])?)",
    "
let inner = match std::fs::read(path)?.last() {
    Some(1) => Inner::Many(Phf::load(path)?),
    _ => Inner::One(Phf::load(path)?),
};
Ok(Self { inner })",
);
