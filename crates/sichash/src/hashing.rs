//! From a key's hash to its class and its cells. Saved functions depend on these formulas.
//!
//! The hash's high bits choose the bucket and the ribbon's start slot, its low half the class,
//! and products of the whole hash the cells and the ribbon's row.

use crate::Mix;
use phf_blocks::mix::multipliers;

pub(crate) const CLASSES: usize = 3;

/// A key of class 0, 1 or 2 uses every fourth, every second or each of eight hash functions.
pub(crate) const fn stride(class: usize) -> usize {
    4 >> class
}

pub(crate) const MULTIPLIERS: [u32; 8] = multipliers();

/// By class and choice. A class's multipliers repeat, so a choice's surplus bits don't matter.
const MULTIPLIERS_BY_CHOICE: [[u32; 8]; CLASSES] = {
    let mut table = [[0; 8]; CLASSES];
    let mut index = 0;
    while index < 8 * CLASSES {
        table[index / 8][index % 8] = MULTIPLIERS[index * stride(index / 8) % 8];
        index += 1;
    }
    table
};

/// The cell, below `cells`, that hash function `function % 8` gives a key with this fingerprint.
#[inline(always)]
pub(crate) fn cell(fingerprint: u32, function: usize, cells: u32) -> usize {
    cell_of(fingerprint.wrapping_mul(MULTIPLIERS[function % 8]), cells)
}

/// [`cell`] for the hash function that is a key's choice number `choice`.
#[inline(always)]
pub(crate) fn chosen_cell(fingerprint: u32, class: usize, choice: u8, cells: u32) -> usize {
    cell_of(fingerprint.wrapping_mul(MULTIPLIERS_BY_CHOICE[class][usize::from(choice % 8)]), cells)
}

#[inline(always)]
fn cell_of(hash: u32, cells: u32) -> usize {
    ((u64::from(hash) * u64::from(cells)) >> 32) as usize
}

/// The values of a hash's low half at which classes 1 and 2 begin.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct ClassBounds(pub [u64; 2]);

impl ClassBounds {
    const END: u64 = 1 << 32;

    pub fn new(mix: Mix) -> Self {
        let bound = |share: f64| ((share * Self::END as f64).round() as u64).min(Self::END);
        Self([bound(mix.p1), bound(mix.p1 + mix.p2)])
    }

    #[inline(always)]
    pub fn class(&self, hash: u64) -> usize {
        let low = hash % Self::END;
        usize::from(low >= self.0[0]) + usize::from(low >= self.0[1])
    }

    pub fn share(&self, class: usize) -> f64 {
        let bounds = [0, self.0[0], self.0[1], Self::END];
        (bounds[class + 1] - bounds[class]) as f64 / Self::END as f64
    }
}
