//! The exported form of `ptrhash`.

use super::ptrhash::{Form, check_hasher};
use crate::export::{Dependency, Export, FORGET_LIFETIME, Parts, Saving, Wanted, on_inner};
use crate::{Info, SpecError};

pub fn export(info: Info, wanted: &Wanted) -> Result<Export, SpecError> {
    check_hasher(wanted.config, wanted.integers)?;
    let form = Form::of(wanted.config);
    let (buckets, preset) =
        if form.is_compact { ("CubicEps", "compact") } else { ("Linear", "fast") };
    let hash = match (wanted.config.text("hasher"), wanted.integers) {
        ("fast", _) => "<ptr_hash::hash::FastIntHash as KeyHasher<u64>>::hash(key, seed)",
        ("strong", _) => "<ptr_hash::hash::StrongerIntHash as KeyHasher<u64>>::hash(key, seed)",
        (_, true) => "xxh3_64_with_seed(&key.to_le_bytes(), seed)",
        (_, false) => "xxh3_64_with_seed(key, seed)",
    };
    // The library can't save its Elias-Fano sequences.
    let saves = !form.elias_fano;
    let values = [
        ("buckets", buckets),
        ("preset", preset),
        ("hash", hash),
        ("held", if wanted.integers { "u64" } else { "&'static [u8]" }),
        ("forget", if wanted.integers { "" } else { FORGET_LIFETIME }),
        ("remapping", if form.elias_fano { "ptr_hash::pack::EliasFano" } else { "Vec<u32>" }),
        ("derived", if saves { "Clone, epserde::Epserde" } else { "Clone" }),
    ];
    let mut dependencies = vec![Dependency::Pinned(
        info.library,
        info.version,
        if saves { r#"features = ["epserde"]"# } else { "" },
    )];
    dependencies.extend(saves.then_some(Dependency::Pinned("epserde", "0.13.2", "")));
    let ([inner, build], saving) = if form.wants_parts {
        (IN_PARTS, SAVING_IN_PARTS)
    } else {
        (IN_ONE_PART, SAVING_IN_ONE_PART)
    };
    let on_table = |call: &str| on_inner(form.wants_parts, call);
    let parts = Parts {
        dependencies,
        licence: "MIT",
        values: values.map(|(name, value)| (name, value.into())).into(),
        imports: "use ptr_hash::hash::KeyHasher;\nuse ptr_hash::{PtrHash, PtrHashParams, bucket_fn};",
        items: &format!("{inner}\n{ITEMS}"),
        build: &format!("{PARAMETERS}{build}"),
        get: &on_table("index(&key)"),
        range: Some(&on_table("max_index()")),
        size: Some(&format!(
            "let (pilots, remap) = {};\nlet keys = {};\n{SIZE}",
            on_table("bits_per_element()"),
            on_table("n()")
        )),
        saving: saves.then_some(saving),
        ..Parts::usual()
    };
    parts.assemble(wanted)
}

const PARAMETERS: &str = r#"
$forget
let parameters = PtrHashParams { alpha: $alpha, lambda: $lambda, ..PtrHashParams::default_$preset() };
let failure = "no seed worked: lambda is too large, or the hasher too weak for these keys";"#;

const SIZE: &str =
    "((pilots + remap) * keys as f64 / 8.0).round() as usize + size_of::<Table<true>>()";

const ITEMS: &str = "
type Table<const ONE_PART: bool> =
    PtrHash<$held, bucket_fn::$buckets, $remapping, Hasher, Vec<u8>, ONE_PART, $minimal>;

#[derive($derived)]
struct Hasher;

impl KeyHasher<$key> for Hasher {
    type H = u64;

    #[inline(always)]
    fn hash(key: &$key, seed: u64) -> u64 {
        $hash
    }
}";

const IN_ONE_PART: [&str; 2] = [
    "type Inner = Table<true>;",
    "\nlet inner = Inner::try_new(keys, parameters).ok_or(failure)?;",
];

const IN_PARTS: [&str; 2] = [
    "
enum Inner {
    One(Table<true>),
    Many(Table<false>),
}",
    "
// The library's number of parts is x / ln x / 2, which has a pole just where it should be 1.
let x = keys.len() as f64 * ((1.0 - parameters.alpha) / 2.0).powi(2) / 2.0;
let inner = match (0.999..1.5).contains(&x) {
    true => Inner::One(Table::try_new(keys, parameters).ok_or(failure)?),
    false => Inner::Many(Table::try_new(keys, parameters).ok_or(failure)?),
};",
];

const SAVING_IN_ONE_PART: Saving = Saving::unchecked(
    "
// SAFETY: it writes only integers and arrays of them, which have no padding.
Ok(unsafe { epserde::ser::Serialize::store(&self.inner, path) }?)",
    "
// SAFETY: the file is one that `save` wrote.
Ok(Self { inner: unsafe { epserde::deser::Deserialize::load_full(path) }? })",
);

const SAVING_IN_PARTS: Saving = Saving::unchecked(
    "
use epserde::ser::Serialize;
// SAFETY: it writes only integers and arrays of them, which have no padding.
Ok(match &self.inner {
    Inner::One(table) => unsafe { table.store(path) },
    Inner::Many(table) => unsafe { table.store(path) },
}?)",
    "
use epserde::deser::Deserialize;
// SAFETY: the file is one that `save` wrote. It names its type, so only one of these reads it.
let inner = match unsafe { Table::load_full(path) } {
    Ok(table) => Inner::Many(table),
    Err(_) => Inner::One(unsafe { Table::load_full(path) }?),
};
Ok(Self { inner })",
);
