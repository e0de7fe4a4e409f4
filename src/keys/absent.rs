//! Keys outside the set that look like those in it, and the lookups of a whole table.

use super::arena::Writer;
use super::{SharedFile, below, records};
use anyhow::{Result, ensure};
use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::SeedableRng;

/// Enough to show a false positive in 2¹⁶ now and then.
const MOST: u64 = 200_000;

/// Files give up one key in this many.
const HELD_BACK: u64 = 20;

/// A slot has room for this share of the keys, unless that is over twice their mean length.
const INLINE_SHARE: f64 = 0.99;
const MOST_INLINE: usize = 127;

/// How many further keys to generate, of `spare` possible ones. The last would take long to find.
pub fn to_generate(spare: f64) -> Result<u64> {
    ensure!(spare >= 1.0, "--table needs absent keys, and --n leaves none that are possible");
    Ok(MOST.min((spare / 2.0).ceil() as u64))
}

pub fn to_hold_back(keys: u64) -> Result<u64> {
    ensure!(keys >= 2, "--table holds keys back to serve as absent ones, so it needs at least two");
    Ok(MOST.min(keys.div_ceil(HELD_BACK)))
}

/// The keys that stay, and `count` absent ones: the last, or with a `seed` any.
pub fn split(arena: &[u8], count: u64, seed: Option<u64>) -> Result<[SharedFile; 2]> {
    let mut present = Writer::new()?;
    let mut absent = Writer::new()?;
    let mut random = seed.map(|seed| Xoshiro256PlusPlus::seed_from_u64(!seed));
    for (left, key) in (1..=records(arena).len() as u64).rev().zip(records(arena)) {
        let place = random.as_mut().map_or(left - 1, |random| below(random, left));
        if place < count - absent.count { absent.push(key)? } else { present.push(key)? }
    }
    Ok([present.finish()?, absent.finish()?])
}

/// The `queries`, of which a random `share` is replaced by absent keys.
pub fn lookups(queries: &[u8], absent: &[u8], share: f64, seed: u64) -> Result<SharedFile> {
    let absent: Vec<_> = records(absent).collect();
    let mut random = Xoshiro256PlusPlus::seed_from_u64(!seed);
    random.jump();
    Writer::copy(records(queries).map(|key| match below(&mut random, 1 << 32) as f64 {
        draw if draw < share * 2f64.powi(32) => {
            absent[below(&mut random, absent.len() as u64) as usize]
        }
        _ => key,
    }))
}

/// With its length, the longest inline key fills whole words.
pub fn inline_bytes(arena: &[u8]) -> u8 {
    let mut counts = [0; MOST_INLINE + 1];
    let n = records(arena).len();
    let mut bytes = 0;
    for key in records(arena) {
        counts[key.len().min(MOST_INLINE)] += 1;
        bytes += key.len();
    }
    let mut covered = 0;
    let usual = counts.iter().position(|count| {
        covered += count;
        covered as f64 >= INLINE_SHARE * n as f64
    });
    let wanted = usual.unwrap_or(MOST_INLINE).min(2 * bytes / n);
    // Room that most keys would outgrow is only wasted.
    if bytes / n > MOST_INLINE { 7 } else { (wanted | 7) as u8 }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::keys::map;

    fn arena(lengths: impl Iterator<Item = usize>) -> memmap2::Mmap {
        let keys: Vec<_> = lengths.map(|length| vec![1; length]).collect();
        map(Writer::copy(keys.iter().map(Vec::as_slice)).unwrap().file()).unwrap()
    }

    #[test]
    fn a_few_long_keys_do_not_widen_every_slot() {
        assert_eq!(inline_bytes(&arena(10..=50)), 55);
        assert_eq!(inline_bytes(&arena([12; 200].into_iter().chain([900]))), 15);
        assert_eq!(inline_bytes(&arena(500..600)), 7);
    }

    #[test]
    fn lookups_have_their_share_of_absent_keys() {
        let queries = arena([1; 10_000].into_iter());
        let absent = arena(2..9);
        let lookups = map(lookups(&queries, &absent, 0.3, 1).unwrap().file()).unwrap();
        assert!((2850..3150).contains(&records(&lookups).filter(|key| key.len() > 1).count()));
    }
}
