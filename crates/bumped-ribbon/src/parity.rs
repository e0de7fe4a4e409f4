//! The heart of a query: for each bit plane, the parity of the slots that an equation selects.

use crate::MAX_BITS;
use phf_blocks::words::{StoredWord, Word};

/// The words of one block of 64 slots, and whatever follows them.
pub(crate) type Planes = [StoredWord; MAX_BITS as usize];

/// `row` selects from bit `start % 64` of `low` on, and continues in `high`.
///
/// A query is too short for a run-time choice of instructions, so the compiler's target decides.
#[inline(always)]
pub(crate) fn of<const BITS: usize>(low: &Planes, high: &Planes, start: usize, row: u64) -> u8 {
    #[cfg(all(
        target_feature = "avx512vl",
        target_feature = "avx512vbmi2",
        target_feature = "avx512vpopcntdq"
    ))]
    if let 2..=4 = BITS {
        use std::arch::x86_64::*;
        // SAFETY: the program is compiled for these instructions, and four words are read of eight.
        return unsafe {
            let [low, high] = [low, high].map(|planes| _mm256_loadu_si256(planes.as_ptr().cast()));
            let windows = _mm256_shrdv_epi64(low, high, _mm256_set1_epi64x(start as i64));
            let ones =
                _mm256_popcnt_epi64(_mm256_and_si256(windows, _mm256_set1_epi64x(row as i64)));
            let odd = _mm256_movemask_pd(_mm256_castsi256_pd(_mm256_slli_epi64::<63>(ones)));
            odd as u8 & !(u8::MAX << BITS)
        };
    }
    #[cfg(all(target_arch = "x86_64", target_feature = "avx2"))]
    if let 2..=4 = BITS {
        // SAFETY: the program is compiled for AVX2.
        return unsafe { four_with_avx2(low, high, start, row) } & !(u8::MAX << BITS);
    }
    portable::<BITS>(low, high, start, row)
}

/// What `row` selects of its own block, and of the next.
#[inline(always)]
fn split(start: usize, row: u64) -> [u64; 2] {
    let here = row << (start % 64);
    [here, row.rotate_left(start as u32) ^ here]
}

/// Takes the work off the integer units, whose queue limits how many queries overlap.
///
/// # Safety
///
/// The processor must have AVX2.
#[cfg(all(target_arch = "x86_64", target_feature = "avx2"))]
#[inline(always)]
unsafe fn four_with_avx2(low: &Planes, high: &Planes, start: usize, row: u64) -> u8 {
    use std::arch::x86_64::*;
    // SAFETY: the caller promises the instructions, and four words are read of eight.
    unsafe {
        let [low, high] = [low, high].map(|planes| _mm256_loadu_si256(planes.as_ptr().cast()));
        let [here, beyond] = split(start, row).map(|mask| _mm256_set1_epi64x(mask as i64));
        let chosen = _mm256_xor_si256(_mm256_and_si256(low, here), _mm256_and_si256(high, beyond));
        let folded = _mm256_xor_si256(chosen, _mm256_srli_epi64::<4>(chosen));
        let nibbles = _mm256_and_si256(folded, _mm256_set1_epi8(15));
        let table = _mm_setr_epi8(0, 1, 1, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0, 1, 1, 0);
        let parities = _mm256_shuffle_epi8(_mm256_broadcastsi128_si256(table), nibbles);
        let ones = _mm256_sad_epu8(parities, _mm256_setzero_si256());
        _mm256_movemask_pd(_mm256_castsi256_pd(_mm256_slli_epi64::<63>(ones))) as u8
    }
}

#[inline(always)]
fn portable<const BITS: usize>(low: &Planes, high: &Planes, start: usize, row: u64) -> u8 {
    let [here, beyond] = split(start, row);
    let parity =
        |plane: usize| (low[plane].value() & here ^ high[plane].value() & beyond).count_ones() & 1;
    (0..BITS).rev().fold(0, |value, plane| 2 * value + parity(plane)) as u8
}

#[cfg(test)]
mod tests {
    use super::*;
    use phf_blocks::mix::remix;

    #[test]
    fn vector_and_portable_parities_follow_the_definition() {
        for start in 0..2000 {
            let random = |salt: usize| remix(start as u64, salt as u64);
            let low: Planes = std::array::from_fn(|plane| random(plane).to_le_bytes());
            let high: Planes = std::array::from_fn(|plane| random(8 + plane).to_le_bytes());
            let row = random(16);
            let bit = |plane: usize| {
                let window = (u128::from(high[plane].value()) << 64
                    | u128::from(low[plane].value()))
                    >> (start % 64);
                ((window as u64 & row).count_ones() as u8 & 1) << plane
            };
            let expected: u8 = (0..3).map(bit).sum();
            assert_eq!(of::<3>(&low, &high, start, row), expected);
            assert_eq!(portable::<3>(&low, &high, start, row), expected);
        }
    }
}
