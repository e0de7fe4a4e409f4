//! SicHash (Lehmann, Sanders and Walzer, ALENEX 2023): a perfect hash function that maps a fixed
//! set of keys to distinct small integers, in 1.4 to 2.5 bits per key and without storing the keys.
//!
//! ```
//! let keys = ["ant", "bee", "cat"];
//! let function = sichash::Builder::minimal().build(&keys)?;
//! let mut values: Vec<usize> = keys.iter().map(|key| function.get(key)).collect();
//! values.sort();
//! assert_eq!(values, [0, 1, 2]);
//! # Ok::<(), sichash::Error>(())
//! ```
//!
//! Keys are hashed to buckets. Each bucket is a cuckoo table in which a key has 2, 4 or 8
//! choices of a cell, and the choice that placed it is kept in bumped ribbon retrieval. A query
//! hashes the key once, retrieves the choice and computes the cell.
//!
//! Start from a [`Builder`] preset. Keys are strings, bytes, integers or any [`Key`], and there
//! may be up to [`MAX_KEYS`] (2^32 - 1) of them. A function can be [saved](SicHash::save), and
//! built from a stream that does not fit in memory with `Builder::build_from_stream`.

mod builder;
mod construction;
mod error;
mod format;
mod function;
mod hashing;
mod metadata;
mod mix;
pub mod overload;
mod placement;
mod remap;
#[cfg(feature = "stream")]
mod stream;

pub use builder::{ALPHAS, BUCKET_SIZES, Builder};
pub use bumped_ribbon::Width;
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
