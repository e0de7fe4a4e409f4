//! The hasher for the methods of the `ph` crate. Its own XXH3 streams, which is far slower.

use crate::Waste;
use crate::key::LibraryKey;
use ph::BuildSeededHasher;
use sichash::Key;
use std::cell::Cell;
use std::hash::{Hash, Hasher};
use std::marker::PhantomData;

/// Each level has a seed of its own. Keys that no level can place would make the library go on
/// for ever.
const MAX_LEVELS: u64 = 1000;

/// A build of PHast needs more only by bad luck.
const USUAL_LEVELS: u64 = 16;

thread_local! {
    /// The levels beyond the usual ones, and the hashes that were computed for them.
    static TAIL: Cell<(u64, u64)> = const { Cell::new((0, 0)) };
}

#[cold]
fn count_in_tail(level: u64) {
    assert!(level < MAX_LEVELS, "some keys found no place in {MAX_LEVELS} levels");
    TAIL.set((level + 1 - USUAL_LEVELS, TAIL.get().1 + 1));
}

/// Builds a PHast function that is not minimal. Its last few keys share one bucket, and the library
/// adds levels until they happen to fit.
pub fn with_waste<F>(build: impl FnOnce() -> F) -> (F, Waste) {
    TAIL.take();
    let (function, (levels, hashes)) = (build(), TAIL.take());
    // A level takes about 56 bytes, hashes each key twice, and has a cell for each.
    (function, Waste { bits: 8 * 56 * levels, range: hashes / 2 })
}

/// One-shot XXH3, for keys of type `K` alone.
#[derive(Clone, Copy)]
pub struct Xxh3<K>(PhantomData<K>);

impl<K> Xxh3<K> {
    pub const NEW: Self = Self(PhantomData);
}

impl<K: LibraryKey> BuildSeededHasher for Xxh3<K> {
    type Hasher = Deferred<K>;

    #[inline(always)]
    fn build_hasher(&self, seed: u64) -> Deferred<K> {
        if seed >= USUAL_LEVELS {
            count_in_tail(seed);
        }
        Deferred { seed, key: Written::Integer(0), kind: PhantomData }
    }

    #[inline(always)]
    fn hash_one<T: Hash>(&self, key: T, seed: u64) -> u64 {
        let mut hasher = self.build_hasher(seed);
        key.hash(&mut hasher);
        hasher.finish()
    }
}

/// Hashes in `finish`. The library reaches `write` through `Hash for &T`, which the compiler
/// would not inline with all of XXH3 in it.
pub struct Deferred<K> {
    seed: u64,
    key: Written,
    kind: PhantomData<K>,
}

enum Written {
    Bytes(*const [u8]),
    Integer(u64),
}

impl<K: LibraryKey> Hasher for Deferred<K> {
    #[inline(always)]
    fn write(&mut self, bytes: &[u8]) {
        self.key = Written::Bytes(bytes);
    }

    #[inline(always)]
    fn write_u64(&mut self, key: u64) {
        self.key = Written::Integer(key);
    }

    /// A slice announces its length this way, and then replaces it with its bytes.
    #[inline(always)]
    fn write_usize(&mut self, key: usize) {
        self.write_u64(key as u64);
    }

    #[inline(always)]
    fn finish(&self) -> u64 {
        match self.key {
            // SAFETY: only `Bytes` calls `write`, with the key's own bytes, which outlive its hashing.
            Written::Bytes(bytes) => unsafe { &*bytes }.hash64(self.seed),
            // A hash needs no other for the first level.
            Written::Integer(hash) if K::IS_HASH && self.seed == 0 => hash,
            Written::Integer(key) => key.hash64(self.seed),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::key::Bytes;

    #[test]
    fn every_kind_of_key_gets_its_xxh3() {
        let bytes = Bytes::wrap(&[b"key"])[0];
        assert_eq!(Xxh3::<Bytes>::NEW.hash_one(bytes, 3), "key".hash64(3));
        assert_eq!(Xxh3::<u64>::NEW.hash_one(7u64, 0), 7u64.hash64(0));
        assert_eq!(Xxh3::<u64>::NEW.hash_one(7usize, 0), 7u64.hash64(0));
    }
}
