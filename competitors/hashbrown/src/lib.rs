//! hashbrown's map: from key to index beside a function, and from key to value as a whole table.

pub mod hashing;
#[cfg(test)]
mod map;
mod measured;
pub mod of_bytes;
pub mod of_integers;
pub mod table;

use hashing::{Foldhash, Hashing, Xxh3};
use phfbench_method::anyhow::{Error, Result};
use phfbench_method::export::{Dependency, Export, Parts, Wanted};
use phfbench_method::keys::{Bytes, Integers};
use phfbench_method::table::{Check, Layout};
use phfbench_method::{Built, Config, Domain, Info, Keys, Ladder, Marker, Method, Parameter};
use phfbench_method::{Request, SpecError, Style, built};

pub struct HashMap;

const PARAMETERS: &[Parameter] = &[
    Parameter::new(
        "hasher",
        "xxh3",
        Domain::OneOf(&["xxh3", "foldhash"]),
        "foldhash is its usual one",
    ),
    Parameter::new(
        "keys",
        "inline",
        Domain::OneOf(&["inline", "apart"]),
        "with --table: apart is the same as inline=7",
    ),
];

/// So short a key takes no more room than the place of one that lies apart.
const ALWAYS_INLINE: u8 = 7;

impl Method for HashMap {
    fn info(&self) -> Info {
        Info {
            name: "hashmap",
            label: "Hash map",
            citation: "A SwissTable, which stores the keys",
            library: "hashbrown",
            version: "0.16.1",
            hash: "XXH3 or foldhash",
            parameters: PARAMETERS,
            presets: &["hasher=foldhash", "hasher=xxh3"],
            style: Style::hollow(0x555555, Marker::Plus),
            parallel: false,
            own_table: Some(build_table),
            ..Info::USUAL
        }
    }

    fn settle(&self, config: &mut Config) -> Result<(), SpecError> {
        config.omit_defaults(&["hasher", "keys"]);
        Ok(())
    }

    fn ladders(&self, _: &Request) -> Vec<Ladder> {
        ["foldhash", "xxh3"].map(|hasher| Ladder::of(1.0, "hasher=", [hasher])).into()
    }

    fn build<'keys>(
        &self,
        config: &Config,
        keys: &'keys [&'keys [u8]],
        _: usize,
    ) -> Result<Built<'keys>> {
        fn with<H: Hashing>(keys: &[&[u8]]) -> Result<Built<'static>> {
            Ok(built!(Bytes, of_bytes::Indices::<H>::new(keys).map_err(Error::from_boxed)?))
        }
        if folds(config) { with::<Foldhash>(keys) } else { with::<Xxh3>(keys) }
    }

    fn takes_integers(&self) -> bool {
        true
    }

    fn build_from_integers<'keys>(
        &self,
        config: &Config,
        keys: &'keys [u64],
        _: usize,
    ) -> Result<Built<'keys>> {
        fn with<H: Hashing>(keys: &[u64]) -> Result<Built<'static>> {
            Ok(built!(Integers, of_integers::Indices::<H>::new(keys).map_err(Error::from_boxed)?))
        }
        if folds(config) { with::<Foldhash>(keys) } else { with::<Xxh3>(keys) }
    }

    fn export(&self, wanted: &Wanted) -> Result<Export, SpecError> {
        let indices = match wanted.integers {
            true => include_str!("of_integers.rs"),
            false => include_str!("of_bytes.rs"),
        };
        let hasher = if folds(wanted.config) { "Foldhash" } else { "Xxh3" };
        let library = self.info().version;
        let features = r#"default-features = false, features = ["inline-more"]"#;
        let parts = Parts {
            files: &[indices, include_str!("hashing.rs")],
            form: &format!("Indices<{hasher}>"),
            build: "Function::new(keys)",
            dependencies: &[
                Dependency::Pinned("foldhash", "0.2.0", "default-features = false"),
                Dependency::Pinned("hashbrown", library, features),
            ],
            licence: "MIT OR Apache-2.0, and Zlib",
            foreign_key: "gets `None`",
            get_is_optional: true,
            more: &wanted.table.map_or(String::new(), |_| format!("\ntype Hasher = {hasher};\n")),
            own_map: &[include_str!("map.rs"), include_str!("table.rs")],
            ..Parts::USUAL
        };
        let with_keys = |layout: Layout| {
            let inline = inline_bytes(wanted.config, layout);
            Layout { check: Check::Keys { inline }, inline, ..layout }
        };
        parts.assemble(&Wanted { table: wanted.table.map(with_keys), ..*wanted })
    }
}

fn build_table(config: &Config, keys: Keys, layout: Layout) -> Result<Built<'static>> {
    let inline = inline_bytes(config, layout);
    let value = layout.value_bytes;
    let built = match (keys, folds(config)) {
        (Keys::Bytes(keys), true) => measured::build::<Bytes, Foldhash>(keys, inline, value),
        (Keys::Bytes(keys), false) => measured::build::<Bytes, Xxh3>(keys, inline, value),
        (Keys::Integers(keys), true) => measured::build::<Integers, Foldhash>(keys, inline, value),
        (Keys::Integers(keys), false) => measured::build::<Integers, Xxh3>(keys, inline, value),
    };
    built.map_err(Error::from_boxed)
}

fn folds(config: &Config) -> bool {
    config.text("hasher") == "foldhash"
}

/// It stores its keys, however the functions beside it check them.
fn inline_bytes(config: &Config, layout: Layout) -> u8 {
    if config.text("keys") == "apart" { ALWAYS_INLINE } else { layout.inline }
}
