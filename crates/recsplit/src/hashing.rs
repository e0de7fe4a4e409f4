//! The hash functions that a seed selects.
//!
//! A seed's high part salts a 16-bit fingerprint of the key, and its low part picks a multiplier
//! for it. Trying a seed is then one multiplication per key, in 16-bit vector lanes.

use phf_blocks::mix::{self, remix};

/// Seeds that share one fingerprint. Two equal fingerprints in a leaf waste them all.
pub(crate) const SEEDS_PER_ROUND: usize = 256;

pub(crate) static MULTIPLIERS: [u16; SEEDS_PER_ROUND] = {
    let (mut table, mut index) = ([0; SEEDS_PER_ROUND], 0);
    while index < SEEDS_PER_ROUND {
        table[index] = remix(1, index as u64) as u16 | 1;
        index += 1;
    }
    table
};

/// The depth keeps a node's hash functions independent of its ancestors'.
#[inline(always)]
pub(crate) fn fingerprint(hash: u64, depth: u32, round: u64) -> u16 {
    (mix::fingerprint(hash, round << 5 | u64::from(depth)) >> 16) as u16
}

#[inline(always)]
pub(crate) fn seeded(hash: u64, depth: u32, seed: u64) -> u16 {
    let round = seed / SEEDS_PER_ROUND as u64;
    fingerprint(hash, depth, round).wrapping_mul(MULTIPLIERS[seed as usize % SEEDS_PER_ROUND])
}

/// A node's size in units, with 16 binary places, rounded down.
pub(crate) fn parts(size: usize, unit: usize) -> u32 {
    ((size << 16) / unit) as u32
}

/// The index of a key's part in a node with this many [`parts`].
#[inline(always)]
pub(crate) fn part(seeded: u16, parts: u32) -> u32 {
    ((u64::from(seeded) * u64::from(parts)) >> 32) as u32
}

/// The least seeded hash in `part`, which must be one of the node's.
#[inline(always)]
pub(crate) fn first_in(part: u32, parts: u32) -> u16 {
    (u64::from(part) << 32).div_ceil(parts.into()) as u16
}

/// A position below `size` in a leaf.
#[inline(always)]
pub(crate) fn leaf_position(seeded: u16, size: u16) -> u16 {
    ((u32::from(seeded) * u32::from(size)) >> 16) as u16
}
