//! A leaf's four seeds as one binary fraction, whose digits they are.
//!
//! The papers number the seeds with pairing functions, which a query undoes by two square roots.
//! A digit takes two multiplications, in the same space.
//!
//! Swapping the halves changes nothing, and that saves a bit: the first digit is the step from one
//! half's first seed to the other's, going round, and one of the two ways round is short.

use crate::cells::Seeds;
use phf_blocks::mix::scale;
use std::hint::select_unpredictable;
use std::ops::RangeInclusive;

/// The narrowest leaves room for [`SPARE`] values, and one read holds the widest.
pub const WIDTHS: RangeInclusive<u32> = 11..=56;

/// So many of a field's last values are no code.
pub const SPARE: u64 = 256;

/// Codes of one width.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Coding {
    pub width: u32,
    /// Every seed lies below it.
    radix: u32,
    /// That of the step. Its last value is spare.
    steps: u64,
    /// What moves each later digit to the front of the fraction.
    shifts: [u64; 3],
}

impl Coding {
    /// With as many seeds as fit.
    pub fn new(width: u32) -> Self {
        let steps = |radix: u64| radix / 2 + 2;
        let fits = |radix: &u64| steps(*radix) * radix.pow(3) <= 1 << width;
        let radix = (1..).take_while(fits).last().unwrap_or(1);
        let shifts = [0, 1, 2].map(|digits| steps(radix) * radix.pow(digits));
        Self { width, radix: radix as u32, steps: steps(radix), shifts }
    }

    pub fn holds(&self, seeds: Seeds) -> bool {
        seeds.as_flattened().iter().all(|&seed| seed < self.radix)
    }

    /// Whether the halves must change places before they can be encoded.
    pub fn needs_swap(&self, seeds: Seeds) -> bool {
        self.step(seeds) > self.radix / 2
    }

    fn step(&self, [lower, upper]: Seeds) -> u32 {
        (upper[0] + self.radix - lower[0]) % self.radix
    }

    pub fn encode(&self, seeds: Seeds) -> u64 {
        let radix = u128::from(self.radix);
        let mut number = u128::from(self.step(seeds));
        for digit in [seeds[0][0], seeds[0][1], seeds[1][1]] {
            number = number * radix + u128::from(digit);
        }
        (number << self.width).div_ceil(u128::from(self.steps) * radix.pow(3)) as u64
    }

    /// The seed of one half and set. Bits of `code` above the width are ignored.
    #[inline(always)]
    pub fn seed(&self, code: u64, is_upper: bool, set: u64) -> u32 {
        let fraction = code << (u64::BITS - self.width);
        let [first, second, third] = self.shifts;
        let shift =
            select_unpredictable(set == 0, first, select_unpredictable(is_upper, third, second));
        let digit = scale(fraction.wrapping_mul(shift), self.radix.into()) as u32;
        let step =
            select_unpredictable(is_upper & (set == 0), scale(fraction, self.steps) as u32, 0);
        (digit + step).min((digit + step).wrapping_sub(self.radix))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::cells::SEEDS;

    #[test]
    fn every_width_gives_its_extreme_seeds_back_and_keeps_values_spare() {
        assert!(Coding::new(*WIDTHS.end()).radix >= SEEDS);
        for coding in WIDTHS.map(Coding::new) {
            let extremes = [0, 1, coding.radix / 2, coding.radix / 2 + 1, coding.radix - 1];
            for choice in 0..extremes.len().pow(4) {
                let digit = |place| extremes[choice / extremes.len().pow(place) % extremes.len()];
                let mut seeds = [[digit(0), digit(1)], [digit(2), digit(3)]];
                if coding.needs_swap(seeds) {
                    seeds.reverse();
                }
                let code = coding.encode(seeds);
                assert!(code < (1 << coding.width) - SPARE);
                let found =
                    [false, true].map(|half| [0, 1].map(|set| coding.seed(code, half, set)));
                assert_eq!(found, seeds);
            }
        }
    }
}
