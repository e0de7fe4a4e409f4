//! Putting a method's pieces of code together.

use super::{Dependency, Export, PERMISSIVE, POSTCARD, SOME_VALUE, Wanted, XXHASH, fill};
use crate::SpecError;

const LIBRARY: &str = include_str!("library.rs.in");

const SIZE: &str = "
/// All the memory that a query needs.
pub fn size_in_bytes(&self) -> usize {
    $body
}";

const SAVING: &str = "
/// Writes the function to a file.
pub fn save($receiver, path: &Path) -> Result<(), Error> {
    $save
}

/// Reads what [`save`](Self::save) wrote.$trust
pub fn load(path: &Path) -> Result<Self, Error> {
    $load
}";

const PREHASH_SEED: &str = "

/// Each key is hashed once, and the library gets the hash. If two keys have one hash `build` fails,
/// as it does once in a million sets of six million keys. Take another seed then.
const SEED: u64 = 0;";

const PREHASH_KEYS: &str =
    "let hashes: Vec<u64> = keys.iter().map(|key| xxh3_64_with_seed(key, SEED)).collect();
let keys = hashes.as_slice();
";

/// The bodies of `save` and `load`.
#[derive(Clone, Copy)]
pub struct Saving {
    pub save: &'static str,
    pub load: &'static str,
    pub needs_mut: bool,
    /// Whether a damaged file gives an error.
    pub is_checked: bool,
}

impl Saving {
    pub const fn unchecked(save: &'static str, load: &'static str) -> Self {
        Self { save, load, needs_mut: false, is_checked: false }
    }
}

/// Templates, in which `$name` is a parameter, one of `values`, `$threads`, or `$key` for the type of
/// the keys that the library gets. With `prehash=true` those are the hashes.
pub struct Parts<'a> {
    pub dependencies: Vec<Dependency>,
    pub licence: &'static str,
    pub packages: &'static [&'static str],
    pub foreign_key: &'static str,
    pub values: Vec<(&'a str, String)>,
    pub imports: &'a str,
    /// The type `Inner`, and whatever it needs.
    pub items: &'a str,
    /// Statements that make `inner` from `keys`.
    pub build: &'a str,
    pub get: &'a str,
    pub get_is_optional: bool,
    /// `None` for the number of keys, which is then kept in the field `range`.
    pub range: Option<&'a str>,
    /// `None` if only its heap tells.
    pub size: Option<&'a str>,
    pub saving: Option<Saving>,
}

impl<'a> Parts<'a> {
    pub fn usual() -> Self {
        Self {
            dependencies: Vec::new(),
            licence: PERMISSIVE,
            packages: &[],
            foreign_key: SOME_VALUE,
            values: Vec::new(),
            imports: "",
            items: "",
            build: "",
            get: "",
            get_is_optional: false,
            range: None,
            size: None,
            saving: None,
        }
    }

    /// Our own crates all work alike.
    pub fn ours(name: &'static str, wanted: &Wanted) -> Self {
        let saving = Saving::unchecked(
            "Ok(self.inner.save(std::fs::File::create(path)?)?)",
            "Ok(Self { inner: Inner::load(std::fs::File::open(path)?)? })",
        );
        Self {
            dependencies: vec![Dependency::Ours(name)],
            items: if wanted.integers {
                "type Inner = Typed<u64>;"
            } else {
                "type Inner = Typed<Vec<u8>>;"
            },
            get: "self.inner.get(&key)",
            range: Some("self.inner.range()"),
            size: Some("self.inner.size_in_bytes()"),
            saving: Some(Saving { is_checked: true, ..saving }),
            ..Self::usual()
        }
    }

    /// For a library that implements serde's traits, and does not know its range.
    pub fn saved_by_serde(mut self) -> Self {
        self.dependencies.push(POSTCARD);
        self.saving = Some(Saving::unchecked(
            "Ok(std::fs::write(path, postcard::to_stdvec(&(self.range, &self.inner))?)?)",
            "let (range, inner) = postcard::from_bytes(&std::fs::read(path)?)?;\nOk(Self { inner, range })",
        ));
        self
    }

    pub fn assemble(mut self, wanted: &Wanted) -> Result<Export, SpecError> {
        let prehashes = wanted.prehashes();
        if prehashes && wanted.integers {
            return Err(SpecError("prehash=true is for keys that are not integers".into()));
        }
        for (name, value) in wanted.config.literals() {
            self.values.push((name, value));
        }
        self.values.push(("threads", wanted.threads.to_string()));
        self.values.push(("key", key_type(wanted.library_gets_integers()).into()));
        let values =
            Vec::from_iter(self.values.iter().map(|(name, value)| (*name, value.as_str())));
        let code = |template: &str| fill(template.trim(), &values);

        let [mut items, mut build, mut get] = [self.items, self.build, self.get].map(code);
        let mut size = self.size.map(code);
        let seed_bytes = if prehashes { " + size_of::<u64>()" } else { "" };
        if prehashes {
            items += PREHASH_SEED;
            build.insert_str(0, PREHASH_KEYS);
            get.insert_str(0, "let key = xxh3_64_with_seed(key, SEED);\n");
            size = size.map(|size| size + " + size_of_val(&SEED)");
        }
        let mut imports = Vec::from_iter(code(self.imports).lines().map(String::from));
        if [&items, &build, &get].iter().any(|code| code.contains("xxh3_64_with_seed")) {
            imports.push("use xxhash_rust::xxh3::xxh3_64_with_seed;".into());
            self.dependencies.push(XXHASH);
        }
        imports.extend(self.saving.map(|_| "use std::path::Path;".into()));
        imports.sort();

        let keeps_range = self.range.is_none();
        let gaps = [
            ("imports", &*imports.join("\n")),
            ("foreign_key", self.foreign_key),
            ("key", key_type(wanted.integers)),
            ("range_field", if keeps_range { "range: usize," } else { "" }),
            ("build", &build),
            ("fields", if keeps_range { "inner, range: keys.len()" } else { "inner" }),
            ("value", if self.get_is_optional { "Option<usize>" } else { "usize" }),
            ("get", &get),
            ("range", &code(self.range.unwrap_or("self.range"))),
            ("size", &size.map_or(String::new(), |body| fill(SIZE, &[("body", &body)]))),
            ("saving", &self.saving.map_or(String::new(), |saving| saving_methods(saving, code))),
            ("items", &items),
        ];
        let library = fill(LIBRARY, &gaps);
        Ok(Export {
            code: library.lines().flat_map(|line| [line.trim_end(), "\n"]).collect(),
            dependencies: self.dependencies,
            licence: self.licence,
            packages: self.packages,
            foreign_key: self.foreign_key,
            saves: self.saving.is_some(),
            save_needs_mut: self.saving.is_some_and(|saving| saving.needs_mut),
            get_is_optional: self.get_is_optional,
            beyond_heap: self
                .size
                .is_none()
                .then(|| format!("size_of::<Function>() - size_of::<usize>(){seed_bytes}")),
        })
    }
}

impl Wanted<'_> {
    pub(crate) fn prehashes(&self) -> bool {
        self.config.is_set("prehash") && self.config.get("prehash")
    }

    pub(crate) fn library_gets_integers(&self) -> bool {
        self.integers || self.prehashes()
    }
}

fn key_type(integers: bool) -> &'static str {
    if integers { "u64" } else { "&[u8]" }
}

fn saving_methods(saving: Saving, code: impl Fn(&str) -> String) -> String {
    let trust =
        " The library does not check the file, so it must be one\n/// that this same code wrote.";
    let gaps = [
        ("receiver", if saving.needs_mut { "&mut self" } else { "&self" }),
        ("save", &code(saving.save)),
        ("load", &code(saving.load)),
        ("trust", if saving.is_checked { "" } else { trust }),
    ];
    fill(SAVING, &gaps)
}
