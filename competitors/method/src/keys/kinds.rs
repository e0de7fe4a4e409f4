//! The kinds of keys, which let a function be written once for all of them.

use xxhash_rust::xxh3::xxh3_64_with_seed;

/// Any error. Those of this library turn into it with `?`.
pub type Error = Box<dyn std::error::Error + Send + Sync>;

pub trait KeyKind: Copy + Default + Send + Sync + 'static {
    type Key<'a>: Copy + std::hash::Hash + std::fmt::Debug + Send + Sync;
    const IS_INTEGER: bool = false;

    /// As it lies in memory.
    fn bytes<'a>(key: &'a Self::Key<'_>) -> &'a [u8];

    fn from_bytes(bytes: &[u8]) -> Option<Self::Key<'_>>;

    #[inline(always)]
    fn hash(key: Self::Key<'_>, seed: u64) -> u64 {
        xxh3_64_with_seed(Self::bytes(&key), seed)
    }

    /// The hashes of all keys, made by `threads` threads.
    fn hash_all(keys: &[Self::Key<'_>], seed: u64, threads: usize) -> Vec<u64> {
        if threads == 1 {
            return keys.iter().map(|&key| Self::hash(key, seed)).collect();
        }
        let mut hashes = vec![0; keys.len()];
        let share = keys.len().div_ceil(threads).max(1);
        std::thread::scope(|scope| {
            for (keys, hashes) in keys.chunks(share).zip(hashes.chunks_mut(share)) {
                scope.spawn(move || {
                    for (hash, &key) in hashes.iter_mut().zip(keys) {
                        *hash = Self::hash(key, seed);
                    }
                });
            }
        });
        hashes
    }

    /// For a library whose type names that of its keys, and so would borrow them.
    ///
    /// # Safety
    ///
    /// The library must keep no key.
    #[inline(always)]
    unsafe fn lend<'a>(keys: &'a [Self::Key<'_>]) -> &'a [Self::Key<'static>] {
        // SAFETY: the types differ only in a lifetime, beyond which the caller keeps no key.
        unsafe { std::slice::from_raw_parts(keys.as_ptr().cast(), keys.len()) }
    }
}

#[derive(Clone, Copy, Default)]
pub struct Bytes;

impl KeyKind for Bytes {
    type Key<'a> = &'a [u8];

    #[inline(always)]
    fn bytes<'a>(key: &'a Self::Key<'_>) -> &'a [u8] {
        key
    }

    fn from_bytes(bytes: &[u8]) -> Option<&[u8]> {
        Some(bytes)
    }
}

#[derive(Clone, Copy, Default)]
pub struct Integers;

impl KeyKind for Integers {
    type Key<'a> = u64;
    const IS_INTEGER: bool = true;

    #[inline(always)]
    fn bytes<'a>(key: &'a Self::Key<'_>) -> &'a [u8] {
        // SAFETY: an integer is eight initialised bytes.
        unsafe { &*std::ptr::from_ref(key).cast::<[u8; 8]>() }
    }

    fn from_bytes(bytes: &[u8]) -> Option<u64> {
        bytes.first_chunk().copied().map(u64::from_ne_bytes)
    }
}

/// What can be looked up: text or bytes of any type among keys of bytes, and `u64` among integers.
pub trait AsKey<K: KeyKind> {
    fn as_key(&self) -> K::Key<'_>;
}

impl<T: AsRef<[u8]>> AsKey<Bytes> for T {
    #[inline(always)]
    fn as_key(&self) -> &[u8] {
        self.as_ref()
    }
}

impl AsKey<Integers> for u64 {
    #[inline(always)]
    fn as_key(&self) -> u64 {
        *self
    }
}
