//! Consensus-RecSplit (Lehmann, Sanders, Walzer and Ziegler, ESA 2025): a minimal perfect hash
//! function of 1.45 to 1.6 bits per key, where none can take less than 1.443. This is an
//! independent implementation from the paper's description.
//!
//! ```
//! let keys = Vec::from_iter(0..1000u64);
//! let function = consensus::Builder::new().bucket_size(256).overhead(0.1).build(&keys)?;
//! let mut values: Vec<usize> = keys.iter().map(|key| function.get(key)).collect();
//! values.sort();
//! assert!(values.into_iter().eq(0..1000));
//! # Ok::<(), consensus::Error>(())
//! ```
//!
//! Keys go to buckets of exactly k, and each bucket is halved down to single keys. Every split owns
//! a field of bits that is barely wider than the information in it. Its seed is that field with the
//! bits before it, so where no value of the field works, the search changes an earlier one.

mod buckets;
mod builder;
mod fields;
mod format;
mod function;
mod search;
mod sides;
mod trees;

pub use builder::{BUCKET_SIZES, Builder, OVERHEADS};
pub use fields::Layout;
pub use function::Consensus;
pub use phf_blocks::codec::FormatError;
pub use phf_blocks::container::{Checksum, LoadError, View};
pub use phf_blocks::cpu::Instructions;
pub use phf_blocks::seeds::KeyError;
pub use phf_blocks::{BuildError as Error, InvalidParameter, Key, KeyOf, KeyType, MAX_KEYS};

/// A [`Consensus`] that takes only keys of type `K`. [`Builder::build_typed`] makes one.
pub type Typed<K> = phf_blocks::Typed<K, Consensus>;
