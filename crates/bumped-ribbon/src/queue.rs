//! The equations in flight during elimination, and the step that adds to each what it evicted.

use phf_blocks::cpu::Instructions;
use std::ops::Range;

/// The most equations in flight; with their part of the system they stay in the L1 cache.
pub(crate) const CAPACITY: usize = 256;

/// Equations join this many at a time.
pub(crate) const BLOCK: usize = CAPACITY / 2;

/// The bit of a tag from which on it holds the slot. The value lies below.
pub(crate) const SLOT_SHIFT: u32 = 8;

/// The largest segment whose slots fit a tag.
pub(crate) const MAX_SEGMENT_SLOTS: usize = 1 << (32 - SLOT_SHIFT);

#[inline(always)]
pub(crate) fn tag(slot: u32, value: u8) -> u32 {
    slot << SLOT_SHIFT | u32::from(value)
}

#[inline(always)]
pub(crate) fn slot(tag: u32) -> usize {
    (tag >> SLOT_SHIFT) as usize
}

#[repr(C, align(64))]
pub(crate) struct Queue {
    pub rows: [u64; CAPACITY],
    pub tags: [u32; CAPACITY],
    /// What each equation found in its slot; a row of zero if that was free.
    pub evicted_rows: [u64; CAPACITY],
    pub evicted_values: [u8; CAPACITY],
    pub len: usize,
    /// Whether some sum came to 0 = 1.
    pub contradiction: bool,
}

impl Default for Queue {
    fn default() -> Self {
        let (rows, tags, evicted_values) = ([0; _], [0; _], [0; _]);
        Self { rows, tags, evicted_rows: rows, evicted_values, len: 0, contradiction: false }
    }
}

impl Queue {
    /// Drops the equations that found a free slot. Each other becomes the sum of itself and the
    /// one it evicted, which leads with a later slot.
    #[inline(always)]
    pub fn reduce(&mut self, instructions: Instructions) {
        #[cfg(target_arch = "x86_64")]
        if instructions.allow_avx512() {
            // SAFETY: the features that the function enables were just detected.
            return unsafe { self.reduce_avx512() };
        } else if instructions.allow_avx2() {
            // SAFETY: likewise.
            return unsafe { self.reduce_avx2() };
        }
        let _ = instructions;
        self.len = self.reduce_range(0..self.len, 0);
    }

    /// Moves those that go on behind the `kept` ones, and returns how many are then kept.
    #[inline(always)]
    pub fn reduce_range(&mut self, range: Range<usize>, mut kept: usize) -> usize {
        for index in range.start..range.end.min(CAPACITY) {
            let evicted = self.evicted_rows[index];
            let sum = self.rows[index] ^ evicted;
            let tag = self.tags[index] ^ u32::from(self.evicted_values[index]);
            if sum == 0 {
                std::hint::cold_path();
                self.contradiction |= tag as u8 != 0;
                continue;
            }
            self.rows[kept % CAPACITY] = sum >> sum.trailing_zeros();
            self.tags[kept % CAPACITY] = tag + (sum.trailing_zeros() << SLOT_SHIFT);
            kept += (evicted & 1) as usize;
        }
        kept
    }
}
