//! One configuration as the source of a small library, for a program of the user's own.
//!
//! It consists of the files that the harness compiles, below a few lines that name one form.

mod parts;
mod template;

pub use parts::Parts;
pub use template::fill;

use crate::Config;
use crate::table::Layout;

/// What to export.
#[derive(Debug, Clone, Copy)]
pub struct Wanted<'a> {
    pub config: &'a Config,
    /// Whether the keys are `u64` rather than `&[u8]`.
    pub integers: bool,
    pub threads: usize,
    /// For a `Map` beside the function.
    pub table: Option<Layout>,
}

/// A library with `build(keys)`, and a `Function` that has `get` and `range`.
#[derive(Debug, Clone, Default)]
pub struct Export {
    /// All of `lib.rs` but its first comment.
    pub code: String,
    pub dependencies: Vec<Dependency>,
    /// Each with its path in the project.
    pub other_files: &'static [(&'static str, &'static str)],
    /// Further tables of its Cargo.toml.
    pub other_sections: &'static str,
    pub licence: &'static str,
    /// Debian's names for what it needs to compile.
    pub packages: &'static [&'static str],
    /// Completes "A key outside the set".
    pub foreign_key: &'static str,
    /// Whether `Function` has `save` and `load`.
    pub saves: bool,
    /// Whether `get` gives an `Option`.
    pub get_is_optional: bool,
    /// If `Function` has no `size_in_bytes`: the bytes that count beyond its heap, as an expression.
    pub beyond_heap: Option<String>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Dependency {
    /// One of phfbench's crates, which are in no registry.
    Ours(&'static str),
    /// Its name, its exact version, and any further settings in TOML.
    Pinned(&'static str, &'static str, &'static str),
}

pub const POSTCARD: Dependency =
    Dependency::Pinned("postcard", "1.2.0", r#"default-features = false, features = ["use-std"]"#);

pub const RAYON: Dependency = Dependency::Pinned("rayon", "1.12.0", "");

const PERMISSIVE: &str = "MIT OR Apache-2.0";
const SOME_VALUE: &str = "gets some value in the range, as if it belonged to the set";
pub const SOME_VALUE_OR_NONE: &str = "gets `None` or, more often, the value of another key";
