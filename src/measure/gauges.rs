//! Two tiny fixed loops, whose times tell the state of the core that runs them.
//!
//! Neither touches memory. A gauge of the cache would also read the method's own traffic, and so
//! forgive a method for being wasteful.

use std::hint::black_box;
use std::time::Instant;

/// Each loop takes 2 to 4 microseconds. Stored readings depend on these counts.
const CORE_ROUNDS: u64 = 600;
const CLOCK_STEPS: u64 = 1500;

/// Nanoseconds for as many independent instructions as the core can take in. They slow down when
/// its other hardware thread is busy. A narrower loop would leave that thread room, and not see it.
#[inline(never)]
pub fn core() -> f64 {
    let start = Instant::now();
    let mut sums = [1u64; 6];
    for round in 0..CORE_ROUNDS {
        for _ in 0..8 {
            for sum in &mut sums {
                *sum = in_register(sum.wrapping_add(round));
            }
            two_idle_instructions();
        }
    }
    black_box(sums);
    start.elapsed().as_nanos() as f64
}

/// They fill the places that the widest cores have beyond their six adders.
#[inline(always)]
fn two_idle_instructions() {
    #[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
    // SAFETY: the instructions do nothing.
    unsafe {
        std::arch::asm!("nop", "nop", options(nomem, nostack, preserves_flags));
    }
}

/// Nanoseconds for a chain of multiplications, which depend on the clock speed alone.
#[inline(never)]
pub fn clock() -> f64 {
    let start = Instant::now();
    let mut value = black_box(3u64);
    for _ in 0..CLOCK_STEPS {
        value = in_register(value.wrapping_mul(value) | 1);
    }
    black_box(value);
    start.elapsed().as_nanos() as f64
}

/// Keeps the compiler from folding or vectorising a loop, without the store of `black_box`.
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
#[inline(always)]
fn in_register(mut value: u64) -> u64 {
    // SAFETY: the template holds no instruction.
    unsafe {
        std::arch::asm!("/* {0} */", inout(reg) value, options(nomem, nostack, preserves_flags));
    }
    value
}

#[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
fn in_register(value: u64) -> u64 {
    black_box(value)
}

/// The mean of a gauge's readings. It allocates nothing, as a signal handler adds to it.
#[derive(Debug, Default)]
pub struct Mean {
    first: [f64; 3],
    least: f64,
    sum: f64,
    count: usize,
}

impl Mean {
    /// A reading of more than this many times the least was interrupted.
    const INTERRUPTED: f64 = 3.0;

    pub fn add(&mut self, reading: f64) {
        self.least = if self.count == 0 { reading } else { self.least.min(reading) };
        // The first few wait for a least that can judge them.
        match self.first.get_mut(self.count) {
            Some(place) => *place = reading,
            None => self.sum += self.capped(reading),
        }
        self.count += 1;
    }

    fn capped(&self, reading: f64) -> f64 {
        reading.min(Self::INTERRUPTED * self.least)
    }

    /// `None` if the clock is too coarse to time a gauge.
    pub fn value(&self) -> Option<f64> {
        let first: f64 = self.first.iter().map(|&reading| self.capped(reading)).sum();
        (self.least > 0.0).then(|| (first + self.sum) / self.count as f64)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_interrupted_reading_is_capped_wherever_it_falls() {
        for position in 0..10 {
            let mut mean = Mean::default();
            (0..10).for_each(|index| mean.add(if index == position { 4e6 } else { 100.0 }));
            assert_eq!(mean.value(), Some(120.0));
        }
    }
}
