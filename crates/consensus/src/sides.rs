//! The side of a split that a seed sends a key to.
//!
//! A seed's high part salts one multiplication, and its low part picks a bit of the product. So
//! one hash of each key tries 32 seeds.

use phf_blocks::mix::GOLDEN;

/// As many as one unaligned read holds.
pub const SEED_BITS: u32 = 56;

/// Seeds that differ only in this many low bits share a salt.
pub const PICK_BITS: u32 = 5;
pub const PICKS: u64 = 1 << PICK_BITS;

/// Counts of this many keys fit a byte.
const RUN: usize = 128;

/// Bits above [`SEED_BITS`] are ignored.
#[inline(always)]
pub fn salt(seed: u64) -> u64 {
    (seed >> PICK_BITS & ((1 << (SEED_BITS - PICK_BITS)) - 1)).wrapping_mul(GOLDEN)
}

/// A bit for each pick. The biased ends of the product are each folded onto its even middle.
#[inline(always)]
fn sides(hash: u64, salt: u64) -> u32 {
    let salted = hash ^ salt;
    let product = (salted >> 32) * (salted & 0xFFFF_FFFF);
    (product >> 32 ^ product) as u32
}

#[inline(always)]
pub fn goes_right(hash: u64, seed: u64) -> bool {
    sides(hash, salt(seed)) >> (seed % PICKS) & 1 == 1
}

/// A bit for each pick that sends exactly half of `hashes` each way. They are a power of two.
#[inline(always)]
pub fn even_picks(hashes: &[u64], salt: u64) -> u32 {
    match hashes.len() {
        2 => by_adders::<1>(hashes, salt),
        4 => by_adders::<2>(hashes, salt),
        8 => by_adders::<3>(hashes, salt),
        16 => by_adders::<4>(hashes, salt),
        _ => by_lanes(hashes, salt),
    }
}

/// Counts 2^`DIGITS` keys in binary, with a word for each digit.
#[inline(always)]
fn by_adders<const DIGITS: usize>(hashes: &[u64], salt: u64) -> u32 {
    let mut digits = [0; DIGITS];
    for pair in hashes[..1 << DIGITS].as_chunks::<2>().0 {
        let [first, second] = pair.map(|hash| sides(hash, salt));
        let mut carry = first & second | (first ^ second) & digits[0];
        digits[0] ^= first ^ second;
        for digit in &mut digits[1..] {
            (*digit, carry) = (*digit ^ carry, *digit & carry);
        }
    }
    digits[..DIGITS - 1].iter().fold(digits[DIGITS - 1], |even, digit| even & !digit)
}

/// Counts in plain arrays, which the compiler turns into whatever vectors the processor has.
#[inline(always)]
fn by_lanes(hashes: &[u64], salt: u64) -> u32 {
    let mut counts = [[0u32; 8]; 4];
    for run in hashes.chunks(RUN) {
        // Byte b of lane l counts pick 8b + l.
        let mut lanes = [0u32; 8];
        for block in run.as_chunks::<32>().0 {
            let mut words = [0; 32];
            for (word, &hash) in words.iter_mut().zip(block) {
                *word = sides(hash, salt);
            }
            // Behind this the words are broadcast from memory, which is quicker than shuffling.
            for &word in std::hint::black_box(&words) {
                for (lane, count) in lanes.iter_mut().enumerate() {
                    *count += word >> lane & 0x0101_0101;
                }
            }
        }
        for (byte, counts) in counts.iter_mut().enumerate() {
            for (count, lane) in counts.iter_mut().zip(lanes) {
                *count += lane >> (8 * byte) & 0xFF;
            }
        }
    }
    let mut even = 0;
    for (pick, &count) in counts.as_flattened().iter().enumerate() {
        even |= u32::from(count == hashes.len() as u32 / 2) << pick;
    }
    even
}

#[cfg(test)]
mod tests {
    use super::*;
    use phf_blocks::mix::remix;

    #[test]
    fn even_picks_are_those_that_a_query_splits_evenly() {
        for size in (1..=10).map(|log| 1 << log) {
            let hashes = Vec::from_iter((0..size).map(|key| remix(key, size)));
            for seed in 0..2000 {
                let right = hashes.iter().filter(|&&hash| goes_right(hash, seed)).count() as u64;
                let is_even = even_picks(&hashes, salt(seed)) >> (seed % PICKS) & 1 == 1;
                assert_eq!(is_even, 2 * right == size);
            }
        }
    }
}
