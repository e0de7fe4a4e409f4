#![doc = include_str!("../README.md")]
#![warn(missing_docs)]

pub mod bits;
pub mod codec;
pub mod container;
pub mod cpu;
mod error;
mod key;
mod key_type;
pub mod mix;
pub mod parallel;
mod parameter;
pub mod partition;
pub mod seeds;
pub mod sequence;
mod typed;
pub mod words;

pub use error::BuildError;
pub use key::Key;
pub use key_type::{KeyOf, KeyType};
pub use parameter::InvalidParameter;
pub use typed::{Function, Typed};

/// The most keys that a function can hold. Up to here most seeds give distinct 64-bit hashes.
pub const MAX_KEYS: usize = u32::MAX as usize;

/// This crate's folder `src`.
#[cfg(feature = "source")]
pub static SOURCE: include_dir::Dir = include_dir::include_dir!("$CARGO_MANIFEST_DIR/src");
