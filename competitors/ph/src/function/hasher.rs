use ph::BuildSeededHasher;
use phfbench_method::keys::{Bytes, Entry, Error, Integers, KeyKind};
use std::cell::Cell;
use std::marker::PhantomData;

/// Each level has a seed of its own. A build needs more than the usual ones only by bad luck, and
/// keys that no level can place would make the library go on for ever.
const USUAL_LEVELS: u64 = 16;
const MAX_LEVELS: u64 = 1000;

thread_local! {
    /// The levels beyond the usual ones, and the hashes that were computed for them.
    pub static TAIL: Cell<(u64, u64)> = const { Cell::new((0, 0)) };
}

#[cold]
fn count_in_tail(level: u64) {
    if level >= MAX_LEVELS {
        std::panic::resume_unwind(Box::new(GaveUp));
    }
    TAIL.set((level + 1 - USUAL_LEVELS, TAIL.get().1 + 1));
}

/// Unwinding is the only way out of the library's loop.
pub(crate) struct GaveUp;

impl GaveUp {
    pub(crate) fn catch<F>(build: impl FnOnce() -> F) -> Result<F, Error> {
        std::panic::catch_unwind(std::panic::AssertUnwindSafe(build)).map_err(|cause| {
            match cause.is::<Self>() {
                true => format!("some keys found no place in {MAX_LEVELS} levels").into(),
                false => std::panic::resume_unwind(cause),
            }
        })
    }
}

/// One-shot XXH3. The library's own streams, which is far slower.
#[derive(Clone, Copy)]
pub struct Xxh3<E>(pub(crate) PhantomData<E>);

impl<E: Entry> BuildSeededHasher for Xxh3<E> {
    type Hasher = Deferred<E>;

    #[inline(always)]
    fn build_hasher(&self, seed: u64) -> Deferred<E> {
        if seed >= USUAL_LEVELS {
            count_in_tail(seed);
        }
        Deferred { seed, key: Written::Integer(0), entry: PhantomData }
    }
}

/// Hashes in `finish`. The library reaches `write` through `Hash for &T`, which the compiler
/// would not inline with all of XXH3 in it.
pub struct Deferred<E> {
    seed: u64,
    key: Written,
    entry: PhantomData<E>,
}

enum Written {
    Bytes(*const [u8]),
    Integer(u64),
}

impl<E: Entry> std::hash::Hasher for Deferred<E> {
    #[inline(always)]
    fn write(&mut self, bytes: &[u8]) {
        self.key = Written::Bytes(bytes);
    }

    #[inline(always)]
    fn write_u64(&mut self, key: u64) {
        self.key = Written::Integer(key);
    }

    /// A slice announces its length this way.
    #[inline(always)]
    fn write_usize(&mut self, _: usize) {}

    #[inline(always)]
    fn finish(&self) -> u64 {
        match self.key {
            // SAFETY: only keys are hashed, and a key outlives its hashing.
            Written::Bytes(bytes) => Bytes::hash(unsafe { &*bytes }, self.seed),
            // A hash needs no other for the first level.
            Written::Integer(hash) if E::HASHES && self.seed == 0 => hash,
            Written::Integer(key) => Integers::hash(key, self.seed),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use xxhash_rust::xxh3::xxh3_64_with_seed;

    #[test]
    fn every_kind_of_key_gets_its_xxh3() {
        let [bytes, integer] =
            [&b"key"[..], &7u64.to_ne_bytes()].map(|key| xxh3_64_with_seed(key, 3));
        assert_eq!(Xxh3::<Bytes>(PhantomData).hash_one(&b"key"[..], 3), bytes);
        assert_eq!(Xxh3::<Integers>(PhantomData).hash_one(7u64, 3), integer);
    }
}
