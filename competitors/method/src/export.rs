//! What a method contributes to an exported library.

use crate::Config;
use crate::table::{Check, Layout};

/// A source file that is copied whole: its name as a module, and its text.
pub type Module = (&'static str, &'static str);

/// Lists the files `NAME.rs` of a folder as [`Module`]s. The folder is relative to the calling file.
#[macro_export]
macro_rules! modules {
    ($folder:literal: $($name:literal),+ $(,)?) => {
        &[$(($name, include_str!(concat!($folder, "/", $name, ".rs")))),+]
    };
}

/// The modules that every export has, by their folders.
pub const SHARED_MODULES: [(&str, &[Module]); 3] = [
    ("keys", modules!("keys": "entry", "kinds", "prehashed")),
    ("library", modules!("library": "container", "errors", "form", "function", "map", "saving")),
    ("table", modules!("table": "array", "tags")),
];

/// The modules of the folder `library` that need [`POSTCARD`] and [`SERDE`].
pub const MAP_SAVING: &[Module] =
    modules!("library": "map_saving", "value_reader", "value_tags", "value_writer");

/// One more for that folder: the first if the method depends on [`RAYON`], and else the second.
pub const POOL: Module = ("pool", include_str!("library/pool.rs"));
pub const NO_POOL: Module = ("pool", include_str!("library/no_pool.rs"));

/// One configuration of a method, as source.
#[derive(Debug, Clone, Copy)]
pub struct Export {
    /// The type of the function, as [`forms!`](crate::forms) names it.
    pub form: &'static str,
    /// What `K` stands for in that type, if not for the kind of keys.
    pub kind: Option<&'static str>,
    /// They make public every name in `form`, and reach each other through `super`.
    pub modules: &'static [Module],
    pub dependencies: &'static [Dependency],
    /// With several threads, these take the place of those with the same names.
    pub with_threads: &'static [Dependency],
    /// Whether several threads would make its bytes a matter of chance.
    pub needs_one_thread: bool,
    /// About how many crates it brings into a program, with a map. CI counts them.
    pub crates: usize,
    /// A library's own sources, of which the headers and licences are copied into the folder `library`.
    /// They are empty in a build without the library.
    pub headers: Option<&'static include_dir::Dir<'static>>,
    /// Each with its path in the project.
    pub other_files: &'static [(&'static str, &'static str)],
    /// Further tables of its Cargo.toml.
    pub other_sections: &'static str,
    /// That of the library, as an SPDX expression.
    pub licence: &'static str,
    /// Debian's names for what it needs to compile.
    pub packages: &'static [&'static str],
    /// Completes "A key outside the set".
    pub foreign_key: &'static str,
    /// Whether the form implements [`Saved`](crate::library::Saved).
    pub saves: bool,
    /// If the modules have a `Map` of their own: how it knows an absent key.
    pub own_map: Option<fn(&Config, Layout) -> Check>,
}

impl Export {
    /// What most methods have in common, to be completed with `..Export::USUAL`.
    pub const USUAL: Self = Self {
        form: "",
        kind: None,
        modules: &[],
        dependencies: &[],
        with_threads: &[],
        needs_one_thread: false,
        crates: 0,
        headers: None,
        other_files: &[],
        other_sections: "",
        licence: "MIT OR Apache-2.0",
        packages: &[],
        foreign_key: "gets some value, as if it belonged to the set",
        saves: true,
        own_map: None,
    };
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Dependency {
    /// One of phfbench's crates, which are in no registry.
    Ours(&'static OurCrate),
    /// The library that is measured: its name, its exact version, and any further settings in TOML.
    Pinned(&'static str, &'static str, &'static str),
    /// Likewise any other crate, of which a later compatible version will do.
    Compatible(&'static str, &'static str, &'static str),
}

impl Dependency {
    pub fn name(&self) -> &'static str {
        match *self {
            Self::Ours(ours) => ours.name,
            Self::Pinned(name, ..) | Self::Compatible(name, ..) => name,
        }
    }
}

/// All that it takes to copy one of phfbench's crates.
#[derive(Debug, PartialEq)]
pub struct OurCrate {
    pub name: &'static str,
    /// Its folder `src`.
    pub source: &'static include_dir::Dir<'static>,
    pub dependencies: &'static [Dependency],
    /// The entries of its table `[features]`.
    pub features: &'static str,
}

pub const POSTCARD: Dependency = Dependency::Compatible(
    "postcard",
    "1.2.0",
    r#"default-features = false, features = ["use-std"]"#,
);
pub const RAYON: Dependency = Dependency::Compatible("rayon", "1.12.0", "");
pub const SERDE: Dependency = Dependency::Compatible("serde", "1.0.230", "");
pub const XXHASH: Dependency =
    Dependency::Compatible("xxhash-rust", "0.8.21", r#"features = ["xxh3"]"#);

pub const SOME_VALUE_OR_NONE: &str = "gets `None` or, more often, the value of another key";
