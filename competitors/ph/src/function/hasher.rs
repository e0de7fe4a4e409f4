use ph::BuildSeededHasher;
use phfbench_method::keys::{Bytes, Entry, Error, Held, Integers, KeyKind};
use std::cell::Cell;
use std::hash::{Hash, Hasher};
use std::marker::PhantomData;

/// Each level has a seed of its own. A build needs more than the usual ones only by bad luck, and
/// keys that no level can place would make the library go on for ever.
const USUAL_LEVELS: u64 = 16;
const MAX_LEVELS: u64 = 1000;

thread_local! {
    /// The levels beyond the usual ones, and the hashes that were computed for them.
    static TAIL: Cell<(u64, u64)> = const { Cell::new((0, 0)) };
}

pub fn take_tail() -> (u64, u64) {
    TAIL.take()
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
///
/// Hashes of strings and integers share this one type, and so one copy of each construction.
#[derive(Clone, Copy)]
pub struct Xxh3 {
    /// Only construction reads it. As a whole word it adds exactly its size to a function's.
    keys_are_hashes: u64,
}

impl Xxh3 {
    pub(crate) fn of<E: Entry>() -> Self {
        Self { keys_are_hashes: E::HASHES.into() }
    }
}

impl BuildSeededHasher for Xxh3 {
    type Hasher = Deferred;

    #[inline(always)]
    fn build_hasher(&self, seed: u64) -> Deferred {
        if seed >= USUAL_LEVELS {
            count_in_tail(seed);
        }
        Deferred { seed, key: Written::Integer(0), is_hash: self.keys_are_hashes != 0 }
    }
}

/// [`Xxh3`] for one kind of keys. FMPH does little else than hash, so asking for the kind at run
/// time would cost it 4 to 6% of its instructions.
pub struct Xxh3Of<E>(Xxh3, PhantomData<fn() -> E>);

impl<E: Entry> Default for Xxh3Of<E> {
    fn default() -> Self {
        Self(Xxh3::of::<E>(), PhantomData)
    }
}

impl<E: Entry> BuildSeededHasher for Xxh3Of<E> {
    type Hasher = Deferred;

    #[inline(always)]
    fn build_hasher(&self, seed: u64) -> Deferred {
        Deferred { is_hash: E::HASHES, ..self.0.build_hasher(seed) }
    }
}

/// A key to look up. It tells the hasher at compile time whether it is a hash.
pub(crate) struct Query<'a, E: Entry>(pub(crate) Held<'a, E>);

impl<E: Entry> Hash for Query<'_, E> {
    #[inline(always)]
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        hasher.write_u8(E::HASHES.into());
        self.0.hash(hasher);
    }
}

/// Hashes in `finish`. The library reaches `write` through `Hash for &T`, which the compiler
/// would not inline with all of XXH3 in it.
pub struct Deferred {
    seed: u64,
    key: Written,
    is_hash: bool,
}

enum Written {
    Bytes(*const [u8]),
    Integer(u64),
}

impl Hasher for Deferred {
    #[inline(always)]
    fn write_u8(&mut self, is_hash: u8) {
        self.is_hash = is_hash != 0;
    }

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
            Written::Integer(hash) if self.is_hash && self.seed == 0 => hash,
            Written::Integer(key) => Integers::hash(key, self.seed),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use phfbench_method::keys::Prehashed;
    use xxhash_rust::xxh3::xxh3_64_with_seed;

    #[test]
    fn every_kind_of_key_gets_its_xxh3() {
        let [bytes, integer] =
            [&b"key"[..], &7u64.to_ne_bytes()].map(|key| xxh3_64_with_seed(key, 3));
        assert_eq!(Xxh3::of::<Bytes>().hash_one(&b"key"[..], 3), bytes);
        assert_eq!(Xxh3::of::<Integers>().hash_one(7u64, 3), integer);
    }

    #[test]
    fn only_a_hash_stands_for_itself_at_the_first_level() {
        assert_eq!(Xxh3::of::<Prehashed>().hash_one(7u64, 0), 7);
        assert_eq!(Xxh3::of::<Prehashed>().hash_one(Query::<Prehashed>(7), 0), 7);
        assert_ne!(Xxh3::of::<Integers>().hash_one(Query::<Integers>(7), 0), 7);
    }
}
