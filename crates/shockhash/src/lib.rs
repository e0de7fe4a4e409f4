#![doc = include_str!("../README.md")]
#![warn(missing_docs)]

mod builder;
mod cells;
mod code;
mod format;
mod function;
pub mod morphis;
mod orientation;
mod records;
mod search;
mod shock;

pub use builder::{FlatBuilder, LEAF_SIZES};
pub use function::Flat;
pub use phf_blocks::codec::FormatError;
pub use phf_blocks::container::{Checksum, LoadError, View};
pub use phf_blocks::cpu::Instructions;
pub use phf_blocks::seeds::KeyError;
pub use phf_blocks::{BuildError as Error, InvalidParameter, Key, KeyOf, KeyType, MAX_KEYS};

/// A minimal perfect hash function whose keys find their side in a retrieval structure.
pub type ShockHash = Flat<shock::Retrieved>;

/// The settings of a [`ShockHash`].
pub type Builder = FlatBuilder<shock::Retrieved>;

/// A [`ShockHash`] that takes only keys of type `K`. [`Builder::build_typed`] makes one.
pub type Typed<K> = phf_blocks::Typed<K, ShockHash>;

phf_blocks::function_traits!(ShockHash);

/// This crate's folder `src`.
#[cfg(feature = "source")]
pub static SOURCE: include_dir::Dir = include_dir::include_dir!("$CARGO_MANIFEST_DIR/src");
