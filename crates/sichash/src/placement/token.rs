//! A key under placement, packed in one word so that a step needs no other memory.

use crate::{Instructions, hashing};
use phf_blocks::mix::fingerprint;

const STRIDE_SHIFT: u32 = 32;
const ID_SHIFT: u32 = 35;
const COUNTER_SHIFT: u32 = 56;

/// The most keys whose ids fit a token.
pub(crate) const MAX_SEGMENT_KEYS: usize = (1 << (COUNTER_SHIFT - ID_SHIFT)) - 1;

/// From the top: rattle counter (8 bits), id (21), stride (3), fingerprint (32).
///
/// The counter modulo 8 is the current hash function. It advances by the class's stride, so it
/// measures how often a key has been through all of its choices, and keys with few choices win
/// against keys with many. It may wrap, which only delays the placement.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
#[repr(transparent)]
pub(super) struct Token(u64);

impl Token {
    /// Less than every key.
    pub const EMPTY: Self = Self(0);

    #[inline(always)]
    pub fn new(hash: u64, seed: u16, class: usize, position: usize) -> Self {
        let stride = hashing::stride(class) as u64;
        let fingerprint = u64::from(fingerprint(hash, seed.into()));
        let id = position as u64 + 1;
        Self(stride << COUNTER_SHIFT | id << ID_SHIFT | stride << STRIDE_SHIFT | fingerprint)
    }

    #[inline(always)]
    pub fn is_empty(self) -> bool {
        self == Self::EMPTY
    }

    /// The key's position in its segment plus one; 0 for an empty cell.
    #[inline(always)]
    pub fn id(self) -> usize {
        (self.0 >> ID_SHIFT) as usize & MAX_SEGMENT_KEYS
    }

    #[inline(always)]
    fn stride(self) -> u64 {
        self.0 >> STRIDE_SHIFT & 7
    }

    /// How many cells the key may choose from.
    #[inline(always)]
    pub fn choices(self) -> usize {
        8 >> (self.stride() / 2)
    }

    /// The index of the current choice, as the retrieval stores it.
    #[inline(always)]
    pub fn choice(self) -> u8 {
        ((self.0 >> COUNTER_SHIFT & 7) >> (self.stride() / 2)) as u8
    }

    /// The cell of the current choice; below `cells` unless that is 0.
    #[inline(always)]
    pub fn cell(self, cells: u32) -> usize {
        hashing::cell(self.0 as u32, (self.0 >> COUNTER_SHIFT) as usize, cells)
    }

    /// The same key at its next choice. An empty cell stays empty.
    #[inline(always)]
    pub fn next(self) -> Self {
        Self(self.0.wrapping_add(self.stride() << COUNTER_SHIFT))
    }

    /// The same key at each of its choices.
    #[inline(always)]
    pub fn at_each_choice(self) -> impl Iterator<Item = Self> {
        std::iter::successors(Some(self), |token| Some(token.next())).take(self.choices())
    }
}

/// Moves the tokens that are not empty to the front, each at its next choice and with its cell in
/// `targets`. Returns their number.
#[inline(always)]
pub(super) fn advance(
    tokens: &mut [Token],
    targets: &mut [u32],
    cells: u32,
    instructions: Instructions,
) -> usize {
    let targets = &mut targets[..tokens.len()];
    #[cfg(target_arch = "x86_64")]
    if instructions.allow_avx512() {
        // SAFETY: the features that the function enables were just detected.
        return unsafe { advance_avx512(tokens, targets, cells) };
    } else if instructions.allow_avx2() {
        // SAFETY: likewise.
        return unsafe { advance_avx2(tokens, targets, cells) };
    }
    let _ = instructions;
    advance_from(0, 0, tokens, targets, cells)
}

/// Goes on at `first`, with `kept` tokens at the front.
#[inline(always)]
fn advance_from(
    first: usize,
    mut kept: usize,
    tokens: &mut [Token],
    targets: &mut [u32],
    cells: u32,
) -> usize {
    for index in first..tokens.len() {
        let token = tokens[index].next();
        (tokens[kept], targets[kept]) = (token, token.cell(cells) as u32);
        kept += usize::from(!token.is_empty());
    }
    kept
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2,bmi2,popcnt")]
fn advance_avx2(tokens: &mut [Token], targets: &mut [u32], cells: u32) -> usize {
    use std::arch::x86_64::*;
    static PACKINGS: [[u32; 8]; 16] = phf_blocks::cpu::packings();
    assert_eq!(tokens.len(), targets.len());
    // SAFETY: the array fills a vector.
    let vector = |lanes: &[u32; 8]| unsafe { _mm256_loadu_si256(lanes.as_ptr().cast()) };
    let (whole, mut kept) = (tokens.len() / 4 * 4, 0);
    for index in (0..whole).step_by(4) {
        // SAFETY: four tokens follow `index`, and a token is a `u64`.
        let four = unsafe { _mm256_loadu_si256(tokens.as_ptr().add(index).cast()) };
        let empty = _mm256_cmpeq_epi64(four, _mm256_setzero_si256());
        let keep = !_mm256_movemask_pd(_mm256_castsi256_pd(empty)) as usize % 16;
        let four = _mm256_permutevar8x32_epi32(four, vector(&PACKINGS[keep]));
        let strides = _mm256_slli_epi64::<{ (COUNTER_SHIFT - STRIDE_SHIFT) as i32 }>(four);
        let next = _mm256_add_epi64(
            four,
            _mm256_and_si256(strides, _mm256_set1_epi64x(7 << COUNTER_SHIFT)),
        );
        let counters = _mm256_srli_epi64::<{ COUNTER_SHIFT as i32 }>(next);
        let chosen = _mm256_permutevar8x32_epi32(vector(&hashing::MULTIPLIERS), counters);
        let scaled =
            _mm256_mul_epu32(_mm256_mul_epu32(next, chosen), _mm256_set1_epi64x(cells.into()));
        let high_halves = _mm256_permutevar8x32_epi32(scaled, vector(&[1, 3, 5, 7, 0, 0, 0, 0]));
        // SAFETY: `kept <= index`, so four places follow it in both slices.
        unsafe {
            _mm256_storeu_si256(tokens.as_mut_ptr().add(kept).cast(), next);
            _mm_storeu_si128(
                targets.as_mut_ptr().add(kept).cast(),
                _mm256_castsi256_si128(high_halves),
            );
        }
        kept += keep.count_ones() as usize;
    }
    advance_from(whole, kept, tokens, targets, cells)
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx512f,avx512vl,avx512dq,bmi2,popcnt")]
fn advance_avx512(tokens: &mut [Token], targets: &mut [u32], cells: u32) -> usize {
    use std::arch::x86_64::*;
    assert_eq!(tokens.len(), targets.len());
    let [a, b, c, d, e, f, g, h] = hashing::MULTIPLIERS.map(i64::from);
    let multipliers = _mm512_setr_epi64(a, b, c, d, e, f, g, h);
    let mut kept = 0;
    for index in (0..tokens.len()).step_by(8) {
        let live = _bzhi_u32(0xFF, (tokens.len() - index).min(8) as u32) as u8;
        // SAFETY: the mask ends where the slice does, and a token is a `u64`.
        let eight = unsafe { _mm512_maskz_loadu_epi64(live, tokens.as_ptr().add(index).cast()) };
        let keep = _mm512_test_epi64_mask(eight, eight);
        let eight = _mm512_maskz_compress_epi64(keep, eight);
        let strides = _mm512_slli_epi64::<{ COUNTER_SHIFT - STRIDE_SHIFT }>(eight);
        let strides = _mm512_and_si512(strides, _mm512_set1_epi64(7 << COUNTER_SHIFT));
        let next = _mm512_add_epi64(eight, strides);
        let chosen =
            _mm512_permutexvar_epi64(_mm512_srli_epi64::<COUNTER_SHIFT>(next), multipliers);
        let scaled =
            _mm512_mul_epu32(_mm512_mul_epu32(next, chosen), _mm512_set1_epi64(cells.into()));
        let next_cells = _mm512_cvtepi64_epi32(_mm512_srli_epi64::<32>(scaled));
        // SAFETY: `kept <= index`, so the same mask ends within both slices.
        unsafe {
            _mm512_mask_storeu_epi64(tokens.as_mut_ptr().add(kept).cast(), live, next);
            _mm256_mask_storeu_epi32(targets.as_mut_ptr().add(kept).cast(), live, next_cells);
        }
        kept += keep.count_ones() as usize;
    }
    kept
}
