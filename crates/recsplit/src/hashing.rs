//! The hash functions that a seed selects.
//!
//! A seed's high part salts a 32-bit fingerprint of the key, and its low part picks a multiplier
//! for it. Trying a seed is then one multiplication per key, in 32-bit vector lanes.

use phf_blocks::mix::{self, multipliers};

/// Seeds that share one fingerprint.
pub(crate) const SEEDS_PER_ROUND: usize = 4096;

pub(crate) static MULTIPLIERS: [u32; SEEDS_PER_ROUND] = multipliers();

/// The depth keeps a node's hash functions independent of its ancestors'.
#[inline(always)]
pub(crate) fn fingerprint(hash: u64, depth: u32, round: u64) -> u32 {
    mix::fingerprint(hash, round << 5 | u64::from(depth))
}

#[inline(always)]
pub(crate) fn seeded(hash: u64, depth: u32, seed: u64) -> u32 {
    // With a branch the usual fingerprint is ready before the seed is decoded.
    let fingerprint = match seed / SEEDS_PER_ROUND as u64 {
        0 => fingerprint(hash, depth, 0),
        round => late_fingerprint(hash, depth, round),
    };
    fingerprint.wrapping_mul(MULTIPLIERS[seed as usize % SEEDS_PER_ROUND])
}

#[cold]
#[inline(never)]
fn late_fingerprint(hash: u64, depth: u32, round: u64) -> u32 {
    fingerprint(hash, depth, round)
}

/// A node's size in units, with 16 binary places, rounded down.
pub(crate) fn parts(size: usize, unit: usize) -> u32 {
    ((size << 16) / unit) as u32
}

/// The index of a key's part in a node with this many [`parts`].
#[inline(always)]
pub(crate) fn part(seeded: u32, parts: u32) -> u32 {
    ((u64::from(seeded) * u64::from(parts)) >> 48) as u32
}

/// The least seeded hash in `part`, which must be one of the node's.
#[inline(always)]
pub(crate) fn first_in(part: u32, parts: u32) -> u32 {
    (u64::from(part) << 48).div_ceil(parts.into()) as u32
}

/// A position below `size` in a leaf, without leaving 32 bits.
#[inline(always)]
pub(crate) fn leaf_position(seeded: u32, size: u32) -> u32 {
    ((seeded >> 16) * size) >> 16
}
