#![doc = include_str!("../README.md")]
#![warn(missing_docs)]

mod builder;
mod construction;
mod error;
mod format;
mod function;
mod hashing;
mod metadata;
mod mix;
pub mod overload;
mod packed;
mod placement;
mod remap;
#[cfg(feature = "stream")]
mod stream;

pub use builder::{ALPHAS, BUCKET_SIZES, Builder};
pub use bumped_ribbon::{OVERLOADS, Width};
pub use construction::Timings;
pub use error::Error;
pub use function::SicHash;
pub use metadata::Metadata;
pub use mix::Mix;
pub use phf_blocks::codec::FormatError;
pub use phf_blocks::container::{Checksum, LoadError, View};
pub use phf_blocks::cpu::Instructions;
pub use phf_blocks::seeds::KeyError;
pub use phf_blocks::{InvalidParameter, Key, KeyOf, KeyType, MAX_KEYS};
pub use placement::Placement;

/// A [`SicHash`] that takes only keys of type `K`. [`Builder::build_typed`] makes one.
pub type Typed<K> = phf_blocks::Typed<K, SicHash>;

/// This crate's folder `src`.
#[cfg(feature = "source")]
pub static SOURCE: include_dir::Dir = include_dir::include_dir!("$CARGO_MANIFEST_DIR/src");
