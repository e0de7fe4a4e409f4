//! Telling duplicate keys, which are an error, from colliding hashes, which need a new seed.

use crate::Key;

/// WBPM needs the most, as it hashes 1.83 edges per key. With the most keys allowed, this many seeds
/// all fail it once in three million builds, by estimate.
const SEEDS: u64 = 48;

/// The keys can't be told apart.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
pub enum KeyError {
    /// Two keys are equal.
    #[error("duplicate keys at positions {first} and {second}")]
    Duplicate {
        /// The position of one, from 0.
        first: usize,
        /// The later position of the other.
        second: usize,
    },
    /// Most likely a [`Key`] of your own ignores its seed, or part of itself.
    #[error("distinct keys have equal hashes with every seed tried")]
    HashesCollide,
}

/// Calls `attempt` with `first_seed` and its successors until it returns a function.
///
/// An attempt returns `Ok(None)` when equal hashes may be what stopped it.
pub fn with_fresh_seeds<K: Key, T, E: From<KeyError>>(
    keys: &[K],
    first_seed: u64,
    mut attempt: impl FnMut(u64) -> Result<Option<T>, E>,
) -> Result<T, E> {
    for seed in (0..SEEDS).map(|step| first_seed.wrapping_add(step)) {
        if let Some(function) = attempt(seed)? {
            return Ok(function);
        }
        if let Some(duplicate) = find_duplicate(keys, seed) {
            return Err(duplicate.into());
        }
    }
    Err(KeyError::HashesCollide.into())
}

/// A hash that occurs twice. This sorts, so it is for builds that are already in trouble.
pub fn repeated(mut hashes: Vec<u64>) -> Option<u64> {
    hashes.sort_unstable();
    hashes.windows(2).find(|pair| pair[0] == pair[1]).map(|pair| pair[0])
}

/// Looks at one repeated hash only: if that is a mere collision, the next seed shows another.
fn find_duplicate<K: Key>(keys: &[K], seed: u64) -> Option<KeyError> {
    let hash = repeated(keys.iter().map(|key| key.hash64(seed)).collect())?;
    let mut positions = (0..keys.len()).filter(|&index| keys[index].hash64(seed) == hash);
    let first = positions.next()?;
    let second = positions.find(|&index| keys[index] == keys[first])?;
    Some(KeyError::Duplicate { first, second })
}
