//! The keys that the harness hands over, and the files on keys that `export` copies.

mod entry;
mod kinds;
mod prehashed;

pub use entry::{Entry, Given, Held};
pub use kinds::{AsKey, Bytes, Error, Integers, KeyKind};
pub use prehashed::Prehashed;

/// An adapter that returns early without this compiles no form for integers.
pub const WITH_INTEGERS: bool = !cfg!(feature = "strings-only");

/// Keys to build from, or to look up.
#[derive(Debug, Clone, Copy)]
pub enum Keys<'a> {
    Bytes(&'a [&'a [u8]]),
    Integers(&'a [u64]),
}

impl Keys<'_> {
    pub fn len(&self) -> usize {
        match self {
            Self::Bytes(keys) => keys.len(),
            Self::Integers(keys) => keys.len(),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Consecutive parts of `size` keys; the last may have fewer.
    pub fn chunks(self, size: usize) -> impl Iterator<Item = Self> {
        (0..self.len())
            .step_by(size)
            .map(move |start| self.part(start..self.len().min(start + size)))
    }

    pub(crate) fn part(self, positions: std::ops::Range<usize>) -> Self {
        match self {
            Self::Bytes(keys) => Self::Bytes(&keys[positions]),
            Self::Integers(keys) => Self::Integers(&keys[positions]),
        }
    }
}

/// A kind of keys that the harness has.
pub trait Supplied: KeyKind {
    /// Panics if the keys are of the other kind.
    fn all(keys: Keys<'_>) -> &[Self::Key<'_>];
}

impl Supplied for Bytes {
    fn all(keys: Keys<'_>) -> &[Self::Key<'_>] {
        let Keys::Bytes(keys) = keys else { panic!("a function of bytes was given integers") };
        keys
    }
}

impl Supplied for Integers {
    fn all(keys: Keys<'_>) -> &[u64] {
        let Keys::Integers(keys) = keys else { panic!("a function of integers was given bytes") };
        keys
    }
}
