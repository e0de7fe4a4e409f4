//! Deriving further random values from one hash. Saved functions depend on these formulas.

/// 2^64 divided by the golden ratio: its multiples spread small counters over all bits.
pub const GOLDEN: u64 = 0x9E37_79B9_7F4A_7C15;

/// Maps a uniform `hash` to `0..range`, monotonically.
#[inline(always)]
pub const fn scale(hash: u64, range: u64) -> u64 {
    ((hash as u128 * range as u128) >> 64) as u64
}

/// A permutation of the 64-bit values for each `salt` (the SplitMix64 finaliser).
#[inline(always)]
pub const fn remix(hash: u64, salt: u64) -> u64 {
    let mut x = hash.wrapping_add(salt.wrapping_mul(GOLDEN));
    x = (x ^ (x >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    x = (x ^ (x >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
    x ^ (x >> 31)
}

/// 32 fresh bits of an already uniform `hash` for each `salt`; cheaper than [`remix`].
#[inline(always)]
pub const fn fingerprint(hash: u64, salt: u64) -> u32 {
    ((hash ^ salt.wrapping_mul(GOLDEN)).wrapping_mul(0xD6E8_FEB8_6659_FD93) >> 32) as u32
}

/// Random odd numbers: each turns a [`fingerprint`] into another hash by one multiplication.
pub const fn multipliers<const N: usize>() -> [u32; N] {
    let mut table = [0; N];
    let mut index = 0;
    while index < N {
        table[index] = remix(1, index as u64) as u32 | 1;
        index += 1;
    }
    table
}
