//! Putting a method's files together as one `lib.rs`.

use super::{Dependency, Export, PERMISSIVE, POSTCARD, RAYON, SOME_VALUE, Wanted, fill};
use crate::SpecError;
use std::collections::BTreeSet;

const KINDS: &str = include_str!("../keys/kinds.rs");
const ENTRY: &str = include_str!("../keys/entry.rs");
const PREHASHED: &str = include_str!("../keys/prehashed.rs");
const TAGS: &str = include_str!("../table/tags.rs");
const MAP: [&str; 2] = [include_str!("../table/map.rs"), include_str!("../table/array.rs")];
const MAP_SAVING: &str = include_str!("../table/map_saving.rs");

const TABLE: &str = "
type Kind = $kind;

/// How `Map` knows a key outside the set.
pub const CHECK: Check = Check::$check;
";

const FORM: &str = "
/// Gives each key of one set a value of its own, with `get`, below its `range`.
///
/// A key outside the set $foreign_key.
pub type Function = $form;

/// Builds a function for `keys`, which must be distinct.
pub fn build(keys: &[$key]) -> Result<Function, Error> {
    $build
}
";

/// The files that the harness compiles, and the lines that name one form and its parameters. In
/// those `$name` is a parameter, `$threads`, or `$kind` for the kind of keys.
pub struct Parts<'a> {
    /// Their `use` lines must each fit one line, and name an item in the same way in all of them.
    pub files: &'a [&'a str],
    /// The type that `Function` stands for.
    pub form: &'a str,
    /// The body of `build(keys)`.
    pub build: &'a str,
    /// Further items that need a parameter.
    pub more: &'a str,
    pub dependencies: &'a [Dependency],
    pub licence: &'static str,
    pub packages: &'static [&'static str],
    pub foreign_key: &'static str,
    pub get_is_optional: bool,
    /// The files of a `Map`, for a method that does not index an array.
    pub own_map: &'a [&'a str],
}

impl Parts<'_> {
    /// To be completed with `..Parts::USUAL`.
    pub const USUAL: Self = Self {
        files: &[],
        form: "",
        build: "",
        more: "",
        dependencies: &[],
        licence: PERMISSIVE,
        packages: &[],
        foreign_key: SOME_VALUE,
        get_is_optional: false,
        own_map: &[],
    };

    pub fn assemble(self, wanted: &Wanted) -> Result<Export, SpecError> {
        let mut files = self.files.to_vec();
        let mut dependencies = self.dependencies.to_vec();
        files.push(KINDS);
        dependencies.push(Dependency::Pinned("xxhash-rust", "0.8.21", r#"features = ["xxh3"]"#));
        files.extend(wanted.config.has("prehash").then_some(ENTRY));
        if wanted.config.prehashes() {
            files.push(PREHASHED);
            dependencies.push(RAYON);
        }
        let has = |item: &str| self.files.iter().any(|file| file.contains(item));
        let saves = has("pub fn save(");
        // Its range is no part of what a query needs.
        let beyond_heap = (!has("pub fn size_in_bytes("))
            .then(|| "size_of::<Function>() - size_of::<usize>()".into());
        if wanted.table.is_some() {
            files.extend(if self.own_map.is_empty() { &MAP } else { self.own_map });
            files.push(TAGS);
            if saves {
                files.push(MAP_SAVING);
                let more = [POSTCARD, Dependency::Pinned("serde", "1.0.230", "")];
                dependencies
                    .extend(more.into_iter().filter(|needed| !self.dependencies.contains(needed)));
            }
        }
        let code = joined(&self.form_lines(wanted), &files);
        Ok(Export {
            dependencies,
            licence: self.licence,
            packages: self.packages,
            foreign_key: self.foreign_key,
            saves,
            get_is_optional: self.get_is_optional,
            beyond_heap,
            code,
            ..Export::default()
        })
    }

    fn form_lines(&self, wanted: &Wanted) -> String {
        let (kind, key) = match (wanted.integers, wanted.config.prehashes()) {
            (true, _) => ("Integers", "u64"),
            (false, true) => ("Prehashed", "&[u8]"),
            (false, false) => ("Bytes", "&[u8]"),
        };
        let literals: Vec<_> = wanted.config.literals().collect();
        let threads = wanted.threads.to_string();
        let mut values: Vec<_> =
            literals.iter().map(|(name, value)| (*name, value.as_str())).collect();
        values.extend([("threads", threads.as_str()), ("kind", kind)]);
        let [form, build, more] =
            [self.form, self.build, self.more].map(|text| fill(text, &values));
        let gaps =
            [("foreign_key", self.foreign_key), ("form", &form), ("key", key), ("build", &build)];
        let table = wanted.table.map_or(String::new(), |layout| {
            let kind = if wanted.integers { "Integers" } else { "Bytes" };
            fill(TABLE, &[("kind", kind), ("check", &format!("{:?}", layout.check))])
        });
        fill(FORM, &gaps) + &more + &table
    }
}

/// With all imports at the top, and without those among the files, their first comments and their tests.
fn joined(form: &str, files: &[&str]) -> String {
    let mut imports = BTreeSet::new();
    let mut bodies = String::new();
    for file in files {
        let mut body = String::new();
        for line in file.lines().take_while(|&line| line != "#[cfg(test)]") {
            match line.strip_prefix("use ").and_then(|path| path.split("::").next()) {
                Some("crate" | "super" | "phfbench_method") => {}
                Some(_) => _ = imports.insert(format!("{line}\n")),
                None if line.starts_with("//!") => {}
                None => body.extend([line, "\n"]),
            }
        }
        bodies += &format!("\n{}\n", body.trim());
    }
    imports.into_iter().collect::<String>() + form + &bodies
}
