//! WBPM (Weaver and Heule, AAAI 2020): a minimal perfect hash function of about 1.88 bits per key,
//! from weighted bipartite matching. This is an independent implementation from the paper's
//! description.
//!
//! ```
//! let keys = ["ant", "bee", "cat"];
//! let function = wbpm::Builder::new().build(&keys)?;
//! let mut values: Vec<usize> = keys.iter().map(|key| function.get(key)).collect();
//! values.sort();
//! assert_eq!(values, [0, 1, 2]);
//! # Ok::<(), wbpm::Error>(())
//! ```
//!
//! Keys are hashed to blocks. Within its block a key's i-th hash function gives an edge of weight
//! i to a slot, and a perfect matching of least weight picks one edge per key. One-bit retrieval
//! stores that choice in unary, so the space is the matching's weight.

mod builder;
mod format;
mod function;
mod hashing;
mod matching;

pub use builder::{BLOCK_SIZES, Builder};
pub use function::Wbpm;
pub use phf_blocks::codec::FormatError;
pub use phf_blocks::container::{Checksum, LoadError, View};
pub use phf_blocks::seeds::KeyError;
pub use phf_blocks::{BuildError as Error, InvalidParameter, Key, KeyOf, KeyType, MAX_KEYS};

/// A [`Wbpm`] that takes only keys of type `K`. [`Builder::build_typed`] makes one.
pub type Typed<K> = phf_blocks::Typed<K, Wbpm>;
