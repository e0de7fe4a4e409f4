#![doc = include_str!("../README.md")]
#![warn(missing_docs)]

mod builder;
mod fields;
mod format;
mod function;
mod leaves;
mod search;
mod sides;
mod trees;

pub use builder::{ALPHAS, BUCKET_SIZES, Builder, OVERHEADS};
pub use fields::Layout;
pub use function::Consensus;
pub use phf_blocks::codec::FormatError;
pub use phf_blocks::container::{Checksum, LoadError, View};
pub use phf_blocks::cpu::Instructions;
pub use phf_blocks::seeds::KeyError;
pub use phf_blocks::{BuildError as Error, InvalidParameter, Key, KeyOf, KeyType, MAX_KEYS};

/// A [`Consensus`] that takes only keys of type `K`. [`Builder::build_typed`] makes one.
pub type Typed<K> = phf_blocks::Typed<K, Consensus>;

/// This crate's folder `src`.
#[cfg(feature = "source")]
pub static SOURCE: include_dir::Dir = include_dir::include_dir!("$CARGO_MANIFEST_DIR/src");
