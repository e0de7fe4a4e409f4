//! Gaussian elimination strip by strip, and back-substitution.
//!
//! Following one equation to its slot takes a dozen dependent steps and a mispredicted branch.
//! Instead all equations that wait at a strip of eight slots pass it together. The strip's pivots
//! are found once, their sums are tabulated, and each other equation adds two entries of the tables.

use crate::pivots::{LANES, Pivots, STRIP, gather_bits};

/// The system of one segment.
#[derive(Default)]
pub(crate) struct System {
    /// For each equation, what it selects of the strip at which it waits and of the 64 slots after
    /// that, and its value. Padding of [`LANES`] entries follows.
    heads: Vec<u8>,
    tails: Vec<u64>,
    values: Vec<u8>,
    /// For each slot: it is the sum of this value and the slots after its strip that this selects.
    slot_tails: Vec<[u64; STRIP]>,
    slot_values: Vec<[u8; STRIP]>,
}

/// The sum of each subset of a strip's pivots, in one table for each half of the strip.
struct Sums([[u64; 16]; 2]);

impl Sums {
    #[inline(always)]
    fn new<T: Copy + Into<u64>>(items: &[T; LANES], pivots: &Pivots) -> Self {
        let mut tables = [[0; 16]; 2];
        for (table, lanes) in tables.iter_mut().zip(pivots.lanes.as_chunks::<4>().0) {
            let [a, b, c, d] = lanes.map(|lane| items.get(lane).map_or(0, |&item| item.into()));
            for (four, high) in table.as_chunks_mut().0.iter_mut().zip([0, c, d, c ^ d]) {
                *four = [0, a, b, a ^ b].map(|low| low ^ high);
            }
        }
        Self(tables)
    }

    #[inline(always)]
    fn of(&self, recipe: u8) -> u64 {
        self.0[0][usize::from(recipe) % 16] ^ self.0[1][usize::from(recipe) / 16]
    }
}

impl System {
    /// Takes each equation's start slot, row and value, ascending by strip.
    #[inline(always)]
    pub fn set(&mut self, equations: impl ExactSizeIterator<Item = (usize, u64, u8)>) {
        let padded = equations.len() + LANES;
        self.heads.resize(padded, 0);
        self.tails.resize(padded, 0);
        self.values.resize(padded, 0);
        let places = self.heads.iter_mut().zip(&mut self.tails).zip(&mut self.values);
        for (((head, tail), place), (start, row, value)) in places.zip(equations) {
            *head = (row << (start % STRIP)) as u8;
            *tail = row >> (STRIP - start % STRIP);
            *place = value;
        }
    }

    /// `ends` gives, for each strip, how many equations start in it or before. False if the system
    /// has no solution, or so many equations wait at once that it hardly could have.
    #[inline(always)]
    pub fn eliminate(&mut self, ends: impl ExactSizeIterator<Item = usize>) -> bool {
        self.slot_tails.resize(ends.len(), [0; STRIP]);
        self.slot_values.resize(ends.len(), [0; STRIP]);
        let mut first = 0;
        for (strip, end) in ends.enumerate() {
            let Some(settled) = self.pass(strip, first, end - first) else { return false };
            first += settled;
        }
        true
    }

    /// Takes `count` equations from `first` on past a strip, and returns how many of them settled.
    /// The others move up to those of the next strip.
    #[inline(always)]
    fn pass(&mut self, strip: usize, first: usize, count: usize) -> Option<usize> {
        let heads = self.heads[first..].first_chunk_mut::<LANES>()?;
        let tails = self.tails[first..].first_chunk_mut::<LANES>()?;
        let values = self.values[first..].first_chunk_mut::<LANES>()?;
        if count > LANES {
            return None;
        }
        let pivots = Pivots::find(heads, count);
        let tail_sums = Sums::new(tails, &pivots);
        let value_sums = Sums::new(values, &pivots);
        let slots = self.slot_tails[strip].iter_mut().zip(&mut self.slot_values[strip]);
        for ((tail, value), recipe) in slots.zip(pivots.slot_recipes) {
            (*tail, *value) = (tail_sums.of(recipe), value_sums.of(recipe) as u8);
        }

        let (mut others, mut settled) = (pivots.others, count);
        while let Some(lane) = others.checked_ilog2().map(|lane| lane as usize) {
            others ^= 1 << lane;
            let recipe = pivots.lane_recipes[lane];
            let (tail, value) =
                (tails[lane] ^ tail_sums.of(recipe), values[lane] ^ value_sums.of(recipe) as u8);
            if tail == 0 {
                std::hint::cold_path();
                if value != 0 {
                    return None;
                }
                continue;
            }
            settled -= 1;
            let place = settled % LANES;
            (heads[place], tails[place], values[place]) = (tail as u8, tail >> STRIP, value);
        }
        Some(settled)
    }

    /// The solution: for each block of 64 slots, one word per bit of the value. Slots without a
    /// pivot are zero.
    #[inline(always)]
    pub fn solution(&self, bits: usize) -> Vec<u64> {
        const STRIPS: usize = 64 / STRIP;
        let blocks =
            self.slot_tails.chunks_exact(STRIPS).zip(self.slot_values.chunks_exact(STRIPS));
        let mut planes = vec![0; blocks.len() * bits];
        let mut windows = [0u64; crate::MAX_BITS as usize];
        for ((tails, values), words) in blocks.zip(planes.chunks_exact_mut(bits)).rev() {
            for (plane, (window, word)) in windows.iter_mut().zip(words).enumerate() {
                for (tails, &values) in tails.iter().zip(values).rev() {
                    let parity = |tail: &u64| (tail & *window).count_ones() & 1;
                    let parities = tails.iter().rev().fold(0, |all, tail| 2 * all + parity(tail));
                    *window =
                        *window << STRIP | u64::from(parities as u8 ^ gather_bits(values, plane));
                }
                *word = *window;
            }
        }
        planes
    }
}
