//! [`Queue::reduce`] for eight equations at a time.

use crate::queue::{CAPACITY, Queue, SLOT_SHIFT};
use phf_blocks::cpu::packings;
use std::arch::x86_64::*;

static ROW_PACKINGS: [[u32; 8]; 16] = packings();
static TAG_PACKINGS: [[u32; 8]; 256] = packings();

/// The first 32 bytes of `items`.
#[inline]
#[target_feature(enable = "avx2")]
fn load<T>(items: &[T]) -> __m256i {
    assert!(size_of_val(items) >= 32);
    // SAFETY: the length was just checked, and only integers are given.
    unsafe { _mm256_loadu_si256(items.as_ptr().cast()) }
}

#[inline]
#[target_feature(enable = "avx2")]
fn store_packed<T>(items: &mut [T], vector: __m256i, packing: &[u32; 8]) {
    assert!(size_of_val(items) >= 32);
    let packed = _mm256_permutevar8x32_epi32(vector, load(packing));
    // SAFETY: the length was just checked, and only integers are given.
    unsafe { _mm256_storeu_si256(items.as_mut_ptr().cast(), packed) }
}

impl Queue {
    #[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
    pub fn reduce_avx2(&mut self) {
        let (whole, mut kept) = (self.len.min(CAPACITY) / 8 * 8, 0);
        for index in (0..whole).step_by(8) {
            let sums = [index, index + 4]
                .map(|at| _mm256_xor_si256(load(&self.rows[at..]), load(&self.evicted_rows[at..])));
            let [first, second] = sums.map(|sums| _mm256_castsi256_ps(sums));
            let lows = _mm256_castps_si256(_mm256_shuffle_ps::<0b10_00_10_00>(first, second));
            let lows = _mm256_permute4x64_epi64::<0b11_01_10_00>(lows);
            let zero = _mm256_setzero_si256();
            if _mm256_movemask_epi8(_mm256_cmpeq_epi32(lows, zero)) != 0 {
                std::hint::cold_path();
                kept = self.reduce_range(index..index + 8, kept);
                continue;
            }
            // The exponent of the lowest one, as a float, counts the zeros below it.
            let lowest = _mm256_cvtepi32_ps(_mm256_and_si256(lows, _mm256_sub_epi32(zero, lows)));
            let exponents =
                _mm256_srli_epi32::<24>(_mm256_slli_epi32::<1>(_mm256_castps_si256(lowest)));
            let distances = _mm256_sub_epi32(exponents, _mm256_set1_epi32(127));
            // Rows are odd, so a sum is even unless the slot was free.
            let keep = _mm256_movemask_ps(_mm256_castsi256_ps(_mm256_cmpgt_epi32(distances, zero)))
                as usize;

            let values = i64::from_le_bytes(self.evicted_values.as_chunks().0[index / 8]);
            let values = _mm256_cvtepu8_epi32(_mm_cvtsi64_si128(values));
            let steps = _mm256_slli_epi32::<{ SLOT_SHIFT as i32 }>(distances);
            let tags = _mm256_add_epi32(_mm256_xor_si256(load(&self.tags[index..]), values), steps);
            store_packed(&mut self.tags[kept..], tags, &TAG_PACKINGS[keep % 256]);
            let halves =
                [_mm256_castsi256_si128(distances), _mm256_extracti128_si256::<1>(distances)];
            for half in 0..2 {
                let rows = _mm256_srlv_epi64(sums[half], _mm256_cvtepu32_epi64(halves[half]));
                let keep = keep >> (4 * half) & 15;
                store_packed(&mut self.rows[kept..], rows, &ROW_PACKINGS[keep]);
                kept += keep.count_ones() as usize;
            }
        }
        self.len = self.reduce_range(whole..self.len, kept);
    }

    #[target_feature(enable = "avx512f,avx512vl,avx512dq,avx512cd,bmi2,popcnt")]
    pub fn reduce_avx512(&mut self) {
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
