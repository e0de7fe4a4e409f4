//! The kinds of keys, and one trait that lets an adapter be written once for all of them.

use std::borrow::Borrow;
use std::fmt::Debug;
use std::hash::{Hash, Hasher};
use sux::utils::ToSig;
use xxhash_rust::xxh3::xxh3_64_with_seed;

/// Keys to build from, or to look up.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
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
        (0..self.len()).step_by(size).map(move |start| {
            let part = start..self.len().min(start + size);
            match self {
                Self::Bytes(keys) => Self::Bytes(&keys[part]),
                Self::Integers(keys) => Self::Integers(&keys[part]),
            }
        })
    }
}

/// What a library can build from. `hash64` is XXH3.
pub(crate) trait LibraryKey:
    Copy + Hash + Debug + Send + Sync + sichash::Key + 'static
{
    /// Whether the key is a hash already.
    const IS_HASH: bool = false;

    /// As it lies in memory.
    fn bytes(&self) -> &[u8];
}

/// What the harness hands over.
pub(crate) trait Key: LibraryKey + ToSig<[u64; 1]> {
    /// Panics if the keys are of the other kind.
    fn all(keys: Keys<'_>) -> &[Self];
}

/// A byte string whose hash is inlined into every library's query, unlike that of `&[u8]`.
///
/// Its lifetime is erased, so that one function type serves keys of any lifetime. No adapter may
/// keep one beyond the call that passed it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[repr(transparent)]
pub(crate) struct Bytes(&'static [u8]);

impl Bytes {
    pub fn wrap<'a>(keys: &'a [&'a [u8]]) -> &'a [Self] {
        // SAFETY: `Bytes` is laid out as a slice, and its bytes are only lent for as long as it is.
        unsafe { std::slice::from_raw_parts(keys.as_ptr().cast(), keys.len()) }
    }
}

impl LibraryKey for Bytes {
    #[inline(always)]
    fn bytes(&self) -> &[u8] {
        self.0
    }
}

impl Key for Bytes {
    fn all(keys: Keys<'_>) -> &[Self] {
        let Keys::Bytes(keys) = keys else { panic!("a function of bytes was given integers") };
        Self::wrap(keys)
    }
}

impl Hash for Bytes {
    #[inline(always)]
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.0.hash(hasher);
    }
}

impl sichash::Key for Bytes {
    #[inline(always)]
    fn hash64(&self, seed: u64) -> u64 {
        xxh3_64_with_seed(self.0, seed)
    }
}

impl ToSig<[u64; 1]> for Bytes {
    #[inline(always)]
    fn to_sig(key: impl Borrow<Self>, seed: u64) -> [u64; 1] {
        [xxh3_64_with_seed(key.borrow().0, seed)]
    }
}

impl LibraryKey for u64 {
    #[inline(always)]
    fn bytes(&self) -> &[u8] {
        // SAFETY: an integer is eight initialised bytes.
        unsafe { &*std::ptr::from_ref(self).cast::<[u8; 8]>() }
    }
}

impl Key for u64 {
    fn all(keys: Keys<'_>) -> &[Self] {
        let Keys::Integers(keys) = keys else { panic!("a function of integers was given bytes") };
        keys
    }
}
