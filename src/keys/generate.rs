//! Random keys. One seed must give the same keys on every machine and in every release.

use super::distinct::Distinct;
use super::{Format, Room, SharedFile, below};
use crate::system::interrupt;
use crate::text::KeyCounter;
use anyhow::{Context, Result, ensure};
use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::{Rng, SeedableRng};
use std::ops::RangeInclusive;

pub fn possible_strings(lengths: &RangeInclusive<usize>) -> f64 {
    lengths.clone().take(8).map(|length| 255f64.powi(length as i32)).sum()
}

pub fn possible_records(width: usize, step: Option<u64>) -> u128 {
    let largest = u64::MAX >> (64 - 8 * width.min(8));
    u128::from(largest / step.unwrap_or(1)) + 1
}

/// The paper's.
pub fn strings(n: u64, lengths: &RangeInclusive<usize>, seed: u64) -> Result<SharedFile> {
    let shortest = *lengths.start() as u64;
    let longest = *lengths.end() as u64;
    let possible = possible_strings(lengths);
    ensure!(
        n as f64 <= possible,
        "--n {n} is too many: there are only {possible} keys of {shortest} to {longest} bytes"
    );
    let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
    collect(n, Format::Lines, n * (shortest + longest) / 2, |key| {
        key.resize((shortest + below(&mut random, longest - shortest + 1)) as usize, 0);
        fill_without_zeros(key, &mut random);
    })
}

/// Random keys of `width` bytes. With a `step`, its first multiples instead, from 0.
pub fn records(
    n: u64,
    format: Format,
    width: usize,
    step: Option<u64>,
    seed: u64,
) -> Result<SharedFile> {
    let most = possible_records(width, step);
    let kind = step.map_or("keys".into(), |step| format!("multiples of {step}"));
    ensure!(u128::from(n) <= most, "--n {n} is too many: there are only {most} {kind} in {format}");
    let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
    let mut index = 0;
    collect(n, format, n * width as u64, |key| {
        key.resize(width, 0);
        for chunk in key.chunks_mut(8) {
            let word = step.map_or_else(|| random.next_u64(), |step| index * step);
            chunk.copy_from_slice(&word.to_le_bytes()[..chunk.len()]);
        }
        index += 1;
    })
}

/// Calls `next` until it has given `n` distinct keys.
fn collect(
    n: u64,
    format: Format,
    key_bytes: u64,
    mut next: impl FnMut(&mut Vec<u8>),
) -> Result<SharedFile> {
    Room::now(format).admit(n, key_bytes).with_context(|| format!("--n {n} is too many"))?;
    let mut keys = Distinct::new()?;
    let mut key = Vec::new();
    let mut counter = KeyCounter::new("Making");
    while keys.count() < n {
        interrupt::check()?;
        counter.show(keys.count(), Some(n));
        // No more than are missing, so that duplicates can't change where the keys end.
        for _ in 0..(n - keys.count()).min(KeyCounter::STEP) {
            next(&mut key);
            keys.push(0, &key)?;
        }
        keys.settle()?;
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
            let arena = map(strings(n, &lengths, 7).unwrap().file()).unwrap();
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
