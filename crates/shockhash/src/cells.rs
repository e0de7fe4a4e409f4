//! A key's two cells. Saved functions depend on these formulas.
//!
//! A key's lowest bit puts it in one of two *sets*. A *half* has a seed for each set, and maps all
//! keys to half of the leaf's cells.

use phf_blocks::mix::GOLDEN;

/// The seeds of a leaf, by half and set. Half 1 is the upper one.
pub type Seeds = [[u32; 2]; 2];

/// With the largest leaves, a search seldom needs a quarter of these.
pub const SEEDS: u32 = 1 << 14;

#[inline(always)]
pub fn salt(seed: u32) -> u64 {
    (u64::from(seed) + 1).wrapping_mul(GOLDEN)
}

/// Below `cells`. It has only such multiplications as vectors have.
#[inline(always)]
pub fn cell(hash: u64, salt: u64, cells: u32) -> u64 {
    let salted = hash ^ salt;
    let product = (salted >> 32) * (salted & 0xFFFF_FFFF);
    ((product >> 16 & 0xFFFF_FFFF) * u64::from(cells)) >> 32
}
