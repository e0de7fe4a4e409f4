//! RecSplit (Esposito, Müller Graf and Vigna, ALENEX 2020): a minimal perfect hash function of
//! 1.6 to 2.5 bits per key. This is an independent implementation from the paper's description.
//!
//! ```
//! let keys = ["ant", "bee", "cat"];
//! let function = recsplit::Builder::new().leaf_size(8).build(&keys)?;
//! let mut values: Vec<usize> = keys.iter().map(|key| function.get(key)).collect();
//! values.sort();
//! assert_eq!(values, [0, 1, 2]);
//! # Ok::<(), recsplit::Error>(())
//! ```
//!
//! Keys are hashed to buckets. A bucket is split again and again, each time by the first seed that
//! gives parts of exactly the wanted sizes, down to leaves on which a seed is a bijection. Only
//! the seeds are stored.

mod builder;
mod format;
mod function;
mod hashing;
mod search;
mod tree;

pub use builder::{BUCKET_SIZES, Builder, LEAF_SIZES};
pub use function::RecSplit;
pub use phf_blocks::codec::FormatError;
pub use phf_blocks::container::{Checksum, LoadError, View};
pub use phf_blocks::cpu::Instructions;
pub use phf_blocks::seeds::KeyError;
pub use phf_blocks::{BuildError as Error, InvalidParameter, Key, KeyOf, KeyType, MAX_KEYS};

/// A [`RecSplit`] that takes only keys of type `K`. [`Builder::build_typed`] makes one.
pub type Typed<K> = phf_blocks::Typed<K, RecSplit>;
