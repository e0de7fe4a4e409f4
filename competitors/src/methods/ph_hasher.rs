//! The hasher for the methods of the `ph` crate. Its own XXH3 streams, which is far slower.

use crate::key::LibraryKey;
use ph::BuildSeededHasher;
use sichash::Key;
use std::hash::{Hash, Hasher};
use std::marker::PhantomData;

/// Each level has a seed of its own. Keys that no level can place would make the library go on
/// for ever.
const MAX_LEVELS: u64 = 1000;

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
        assert!(seed < MAX_LEVELS, "some keys found no place in {MAX_LEVELS} levels");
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
