//! The equations in flight during elimination, and the step that adds to each what it evicted.

use phf_blocks::cpu::Instructions;

/// The most equations in flight; with their part of the system they stay in the L1 cache.
pub(crate) const CAPACITY: usize = 256;

/// Equations join this many at a time.
pub(crate) const BLOCK: usize = CAPACITY / 2;

/// The bit of a tag from which on it holds the slot. The value lies below.
const SLOT_SHIFT: u32 = 8;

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
        }
        let _ = instructions;
        let mut kept = 0;
        for index in 0..self.len.min(CAPACITY) {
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
        self.len = kept;
    }

    #[cfg(target_arch = "x86_64")]
    #[target_feature(enable = "avx512f,avx512vl,avx512dq,avx512cd,bmi2,popcnt")]
    fn reduce_avx512(&mut self) {
        use std::arch::x86_64::*;
        const { assert!(CAPACITY.is_multiple_of(8)) };
        let len = self.len.min(CAPACITY);
        let (mut kept, mut contradictions) = (0, 0);
        for index in (0..len).step_by(8) {
            let live = _bzhi_u32(0xFF, (len - index).min(8) as u32) as u8;
            // SAFETY: `index` is a multiple of 8 below `CAPACITY`, so eight entries follow it.
            let (rows, evicted, tags, values) = unsafe {
                (
                    _mm512_loadu_si512(self.rows.as_ptr().add(index).cast()),
                    _mm512_loadu_si512(self.evicted_rows.as_ptr().add(index).cast()),
                    _mm256_loadu_si256(self.tags.as_ptr().add(index).cast()),
                    _mm_loadl_epi64(self.evicted_values.as_ptr().add(index).cast()),
                )
            };
            let sums = _mm512_xor_si512(rows, evicted);
            let tags = _mm256_xor_si256(tags, _mm256_cvtepu8_epi32(values));
            let vanished = _mm512_mask_testn_epi64_mask(live, sums, sums);
            contradictions |= _mm256_mask_test_epi32_mask(vanished, tags, _mm256_set1_epi32(0xFF));
            let keep = _mm512_mask_test_epi64_mask(live & !vanished, evicted, evicted);
            let lowest = _mm512_and_si512(sums, _mm512_sub_epi64(_mm512_setzero_si512(), sums));
            let distances = _mm512_sub_epi64(_mm512_set1_epi64(63), _mm512_lzcnt_epi64(lowest));
            let steps =
                _mm256_slli_epi32::<{ SLOT_SHIFT as i32 }>(_mm512_cvtepi64_epi32(distances));
            let rows = _mm512_maskz_compress_epi64(keep, _mm512_srlv_epi64(sums, distances));
            let tags = _mm256_maskz_compress_epi32(keep, _mm256_add_epi32(tags, steps));
            // SAFETY: `kept <= index`, so eight entries follow it too.
            unsafe {
                _mm512_storeu_si512(self.rows.as_mut_ptr().add(kept).cast(), rows);
                _mm256_storeu_si256(self.tags.as_mut_ptr().add(kept).cast(), tags);
            }
            kept += keep.count_ones() as usize;
        }
        self.len = kept;
        self.contradiction |= contradictions != 0;
    }
}
