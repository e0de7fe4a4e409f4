//! Hashing each key once, for libraries that would else read it at every level.

use crate::key::{Key, LibraryKey};
use crate::{Built, Config, Domain, Ladder, Parameter};
use anyhow::{Result, bail};
use std::panic::{self, AssertUnwindSafe};

pub const PREHASH: Parameter = Parameter::new(
    "prehash",
    "false",
    Domain::FLAG,
    "hash each key once with XXH3, and give the library that",
);

/// Even with 2³² keys, two seeds in three give no two of them one hash.
const SEEDS: u64 = 16;

/// An adapter that can build from keys or from their hashes.
pub trait Library {
    fn build_on<K: LibraryKey>(
        &self,
        config: &Config,
        keys: &[K],
        threads: usize,
        entry: impl Entry<K>,
    ) -> Result<Built<'static>>;
}

/// The way from the harness's keys to a function on keys of type `K`.
pub trait Entry<K>: Copy {
    fn built(
        self,
        range: usize,
        bytes: Option<usize>,
        get: impl Fn(K) -> u64 + 'static,
    ) -> Built<'static>;
}

#[derive(Clone, Copy)]
struct Direct;

impl<K: Key> Entry<K> for Direct {
    fn built(
        self,
        range: usize,
        bytes: Option<usize>,
        get: impl Fn(K) -> u64 + 'static,
    ) -> Built<'static> {
        Built::of(range, bytes, get)
    }
}

#[derive(Clone, Copy)]
struct Hashing<K> {
    seed: u64,
    keys: std::marker::PhantomData<K>,
}

impl<K: Key> Entry<Hashed> for Hashing<K> {
    fn built(
        self,
        range: usize,
        bytes: Option<usize>,
        get: impl Fn(Hashed) -> u64 + 'static,
    ) -> Built<'static> {
        let seed = self.seed;
        let bytes = bytes.map(|bytes| bytes + size_of_val(&seed));
        Built::of(
            range,
            bytes,
            #[inline(always)]
            move |key: K| get(Hashed(key.hash64(seed))),
        )
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Hashed(u64);

impl sichash::Key for Hashed {
    fn hash64(&self, seed: u64) -> u64 {
        self.0.hash64(seed)
    }
}

impl LibraryKey for Hashed {
    const IS_HASH: bool = true;

    #[inline(always)]
    fn bytes(&self) -> &[u8] {
        self.0.bytes()
    }
}

/// The functions of [`Method`](crate::Method) that build, for a [`Library`] whose ladders prehash.
macro_rules! builds {
    () => {
        fn build<'keys>(
            &self,
            config: &Config,
            keys: &'keys [&'keys [u8]],
            threads: usize,
        ) -> anyhow::Result<Built<'keys>> {
            $crate::prehash::build(self, config, $crate::key::Bytes::wrap(keys), threads)
        }

        fn takes_integers(&self) -> bool {
            true
        }

        fn build_from_integers<'keys>(
            &self,
            config: &Config,
            keys: &'keys [u64],
            threads: usize,
        ) -> anyhow::Result<Built<'keys>> {
            $crate::prehash::build_from_integers(self, config, keys, threads)
        }

        fn ladders_for_integers(&self, request: &Request) -> Vec<Ladder> {
            $crate::prehash::without_prehash(self.ladders(request))
        }
    };
}
pub(crate) use builds;

pub fn without_prehash(mut ladders: Vec<Ladder>) -> Vec<Ladder> {
    for rung in ladders.iter_mut().flat_map(|ladder| &mut ladder.rungs) {
        rung.config = rung.config.replace("prehash=true", "prehash=false");
    }
    ladders
}

/// Builds from the keys or from their hashes, as the configuration says.
pub fn build<K: Key>(
    library: &impl Library,
    config: &Config,
    keys: &[K],
    threads: usize,
) -> Result<Built<'static>> {
    if !config.get::<bool>("prehash") {
        return library.build_on(config, keys, threads, Direct);
    }
    let hashes = |seed| hash_all(keys, seed, threads);
    with_distinct_hashes(hashes, |hashes, seed| {
        let entry = Hashing::<K> { seed, keys: std::marker::PhantomData };
        library.build_on(config, hashes, threads, entry)
    })
}

/// Builds from integers, which need no hash to be short.
pub fn build_from_integers(
    library: &impl Library,
    config: &Config,
    keys: &[u64],
    threads: usize,
) -> Result<Built<'static>> {
    if config.get("prehash") {
        bail!("prehash=true is for keys that are not integers");
    }
    library.build_on(config, keys, threads, Direct)
}

fn hash_all<K: Key>(keys: &[K], seed: u64, threads: usize) -> Vec<Hashed> {
    use rayon::prelude::*;
    match threads {
        1 => keys.iter().map(|key| Hashed(key.hash64(seed))).collect(),
        _ => keys.par_iter().map(|key| Hashed(key.hash64(seed))).collect(),
    }
}

/// Two keys with one hash make a library fail. Looking for them only then costs others nothing.
fn with_distinct_hashes<T>(
    hashes: impl Fn(u64) -> Vec<Hashed>,
    build: impl Fn(&[Hashed], u64) -> Result<T>,
) -> Result<T> {
    for seed in 0..SEEDS {
        let mut hashes = hashes(seed);
        let outcome = panic::catch_unwind(AssertUnwindSafe(|| build(&hashes, seed)));
        if matches!(outcome, Ok(Ok(_))) || are_distinct(&mut hashes) {
            return outcome.unwrap_or_else(|cause| panic::resume_unwind(cause));
        }
    }
    bail!("two keys have one hash under {SEEDS} seeds, so they are equal")
}

fn are_distinct(hashes: &mut [Hashed]) -> bool {
    hashes.sort_unstable();
    hashes.windows(2).all(|pair| pair[0] != pair[1])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_colliding_hashes_bring_a_new_seed() {
        let hashes = |seed: u64| vec![Hashed(0), Hashed(seed / 2)];
        let build = |hashes: &[Hashed], seed| {
            assert_ne!(hashes[0], hashes[1]);
            Ok(seed)
        };
        assert_eq!(with_distinct_hashes(hashes, build).unwrap(), 2);
        let failure = with_distinct_hashes::<()>(hashes, |_, seed| bail!("at seed {seed}"));
        assert_eq!(failure.unwrap_err().to_string(), "at seed 2");
    }
}
