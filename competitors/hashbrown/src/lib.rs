//! Hash maps, hashbrown's and the standard library's: from key to index beside a function, and from key to value as a whole table.

#[cfg(feature = "library")]
pub mod hashing;
#[cfg(feature = "library")]
pub mod map;
#[cfg(feature = "library")]
mod measured;
#[cfg(feature = "library")]
pub mod of_bytes;
#[cfg(feature = "library")]
pub mod of_integers;
mod standard;
#[cfg(feature = "library")]
pub mod table;

pub use standard::StdHashMap;

#[cfg(feature = "library")]
use hashing::{Foldhash, Xxh3};
use phfbench_method::anyhow::{self, Result};
use phfbench_method::export::{Dependency, Export};
#[cfg(feature = "library")]
use phfbench_method::keys::{Bytes, Integers, Supplied};
use phfbench_method::table::{Check, Layout};
use phfbench_method::{Built, Config, Domain, Info, Keys, Ladder, Marker, Method, Parameter};
use phfbench_method::{Request, SpecError, Style, forms, modules};

const VERSION: &str = "0.16.1";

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
            version: VERSION,
            hash: "XXH3 or foldhash",
            parameters: PARAMETERS,
            presets: &["hasher=foldhash", "hasher=xxh3"],
            style: Style::hollow(0x555555, Marker::Plus),
            parallel: false,
            own_table: Some(build_table),
            missing_feature: if cfg!(feature = "library") { None } else { Some("hashbrown") },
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

    phfbench_method::builds!();

    fn export(&self, config: &Config) -> Option<Export> {
        const FEATURES: &str = r#"default-features = false, features = ["inline-more"]"#;
        Some(Export {
            form: self.form(config),
            modules: modules!(".": "hashing", "map", "of_bytes", "of_integers", "table"),
            dependencies: &[
                Dependency::Compatible("foldhash", "0.2.0", "default-features = false"),
                Dependency::Pinned("hashbrown", VERSION, FEATURES),
            ],
            licence: "(MIT OR Apache-2.0) AND Zlib",
            crates: 3,
            foreign_key: "gets `None`",
            saves: false,
            own_map: Some(|config, layout| Check::Keys { inline: inline_bytes(config, layout) }),
            ..Export::USUAL
        })
    }
}

forms! {
    impl HashMap where feature = "library", for K: [Supplied], by |_, config| (config.is_for_integers(), folds(config));
    (false, false) => of_bytes::Indices<hashing::Xxh3>,
    (false, true) => of_bytes::Indices<hashing::Foldhash>,
    (true, false) => of_integers::Indices<hashing::Xxh3>,
    (true, true) => of_integers::Indices<hashing::Foldhash>,
}

#[cfg(feature = "library")]
fn build_table(config: &Config, keys: Keys, layout: Layout) -> Result<Built<'static>> {
    let inline = inline_bytes(config, layout);
    let value = layout.value_bytes;
    let built = match (keys, folds(config)) {
        (Keys::Bytes(keys), true) => measured::build::<Bytes, Foldhash>(keys, inline, value),
        (Keys::Bytes(keys), false) => measured::build::<Bytes, Xxh3>(keys, inline, value),
        (Keys::Integers(keys), true) => measured::build::<Integers, Foldhash>(keys, inline, value),
        (Keys::Integers(keys), false) => measured::build::<Integers, Xxh3>(keys, inline, value),
    };
    built.map_err(anyhow::Error::from_boxed)
}

#[cfg(not(feature = "library"))]
fn build_table(_: &Config, _: Keys, _: Layout) -> Result<Built<'static>> {
    anyhow::bail!("this build lacks its library")
}

fn folds(config: &Config) -> bool {
    config.text("hasher") == "foldhash"
}

/// It stores its keys, however the functions beside it check them.
fn inline_bytes(config: &Config, layout: Layout) -> u8 {
    if config.text("keys") == "apart" { ALWAYS_INLINE } else { layout.inline }
}
