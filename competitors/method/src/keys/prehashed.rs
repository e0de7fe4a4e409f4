//! Hashing each key once, for libraries that would else read it at every level.

use super::{Bytes, Entry, Error, Given, Held, Integers, KeyKind};
use std::panic::{self, AssertUnwindSafe};

/// Each key is hashed once, and the library gets the hash.
#[derive(Clone, Copy)]
pub struct Prehashed {
    seed: u64,
}

/// Even with 2³² keys, two seeds in three give no two of them one hash.
const SEEDS: u64 = 16;

/// In a header, the seed lies above the range.
const RANGE_BITS: u32 = 56;

impl Entry for Prehashed {
    type Given = Bytes;
    type Held = Integers;
    const HASHES: bool = true;

    #[inline(always)]
    fn hold(self, key: Given<'_, Self>) -> Held<'_, Self> {
        Bytes::hash(key, self.seed)
    }

    /// Two keys with one hash make a library fail. Looking for them only then costs others nothing.
    fn build<'a, F>(
        keys: &[Given<'a, Self>],
        threads: usize,
        build: impl Fn(&[Held<'a, Self>]) -> Result<F, Error>,
    ) -> Result<(Self, F), Error> {
        for entry in (0..SEEDS).map(|seed| Self { seed }) {
            let mut hashes = Bytes::hash_all(keys, entry.seed, threads);
            let outcome = panic::catch_unwind(AssertUnwindSafe(|| build(&hashes)));
            if matches!(outcome, Ok(Ok(_))) || are_distinct(&mut hashes) {
                return Ok((entry, outcome.unwrap_or_else(|cause| panic::resume_unwind(cause))?));
            }
        }
        Err(format!("two keys have one hash under {SEEDS} seeds, so they are equal").into())
    }

    fn header(self, range: usize) -> u64 {
        self.seed << RANGE_BITS | range as u64
    }

    fn from_header(header: u64) -> (Self, usize) {
        (Self { seed: header >> RANGE_BITS }, (header % (1 << RANGE_BITS)) as usize)
    }
}

fn are_distinct(hashes: &mut [u64]) -> bool {
    hashes.sort_unstable();
    hashes.windows(2).all(|pair| pair[0] != pair[1])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_colliding_hashes_bring_a_new_seed_and_it_is_saved() {
        let failing = |keys: &[&[u8]]| Prehashed::build::<()>(keys, 1, |_| Err("its own".into()));
        assert_eq!(failing(&[b"a", b"b"]).err().unwrap().to_string(), "its own");
        assert!(failing(&[b"a", b"a"]).err().unwrap().to_string().contains("16 seeds"));

        let third = Bytes::hash(b"a", 2);
        let build =
            |hashes: &[u64]| if hashes[0] == third { Ok(()) } else { panic!("a collision") };
        let (entry, ()) = Prehashed::build(&[b"a", b"a"], 1, build).unwrap();
        let (loaded, range) = Prehashed::from_header(entry.header(7));
        assert_eq!((loaded.seed, range), (2, 7));
    }
}
