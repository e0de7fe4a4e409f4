//! The paper's random keys. One seed must give the same keys on every machine and in every release.

use super::arena::{Distinct, HEADER_BYTES, LENGTH_BYTES, SharedFile};
use super::{Room, below};
use crate::interrupt;
use anyhow::{Context, Result, ensure};
use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::{Rng, SeedableRng};
use std::ops::RangeInclusive;

pub fn generate(n: u64, lengths: &RangeInclusive<usize>, seed: u64) -> Result<SharedFile> {
    let (shortest, longest) = (*lengths.start() as u64, *lengths.end() as u64);
    let possible: f64 = lengths.clone().take(8).map(|length| 255f64.powi(length as i32)).sum();
    ensure!(
        n as f64 <= possible,
        "--n {n} is too many: there are only {possible} keys of {shortest} to {longest} bytes"
    );
    Room::now()
        .admit(n, n * (shortest + longest) / 2)
        .with_context(|| format!("--n {n} is too many"))?;
    let arena = SharedFile::new()?;
    // Pages that are never written take no memory.
    arena.file().set_len(HEADER_BYTES as u64 + n * (LENGTH_BYTES as u64 + longest))?;
    let mut keys = Distinct::new(arena, n)?;
    let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
    while keys.count() < n {
        interrupt::check()?;
        let length = shortest + below(&mut random, longest - shortest + 1);
        keys.offer_new(length as usize, |key| fill_without_zeros(key, &mut random));
    }
    keys.finish()
}

fn fill_without_zeros(key: &mut [u8], random: &mut Xoshiro256PlusPlus) {
    for chunk in key.chunks_mut(8) {
        let word = loop {
            let word = random.next_u64().to_le_bytes();
            if !word.contains(&0) {
                break word;
            }
        };
        chunk.copy_from_slice(&word[..chunk.len()]);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::keys::{map, records};
    use std::collections::BTreeSet;

    #[test]
    fn keys_are_distinct_and_cover_their_lengths_and_bytes() {
        for (n, lengths) in [(5000, 10..=50), (255, 1..=1), (40_000, 1..=2)] {
            let arena = map(generate(n, &lengths, 7).unwrap().file()).unwrap();
            let keys: BTreeSet<&[u8]> = records(&arena).collect();
            assert_eq!(keys.len() as u64, n);
            assert!(
                keys.iter().map(|key| key.len()).collect::<BTreeSet<_>>().into_iter().eq(lengths)
            );
            assert!(
                keys.iter()
                    .flat_map(|key| *key)
                    .collect::<BTreeSet<_>>()
                    .into_iter()
                    .copied()
                    .eq(1..=255)
            );
        }
    }
}
