#![doc = include_str!("../README.md")]
#![warn(missing_docs)]

mod builder;
mod descent;
mod format;
mod function;
mod hashing;
mod one_by_one;
mod search;
mod tree;

pub use builder::{BUCKET_SIZES, Builder, LEAF_SIZES, Search};
pub use function::RecSplit;
pub use phf_blocks::codec::FormatError;
pub use phf_blocks::container::{Checksum, LoadError, View};
pub use phf_blocks::cpu::Instructions;
pub use phf_blocks::seeds::KeyError;
pub use phf_blocks::{BuildError as Error, InvalidParameter, Key, KeyOf, KeyType, MAX_KEYS};

/// A [`RecSplit`] that takes only keys of type `K`. [`Builder::build_typed`] makes one.
pub type Typed<K> = phf_blocks::Typed<K, RecSplit>;

/// This crate's folder `src`.
#[cfg(feature = "source")]
pub static SOURCE: include_dir::Dir = include_dir::include_dir!("$CARGO_MANIFEST_DIR/src");
