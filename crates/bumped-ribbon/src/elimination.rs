//! Gaussian elimination in rounds, and back-substitution.
//!
//! Following one equation to its slot is a chain of dependent loads that ends in a mispredicted
//! branch. Instead all waiting equations take one step per round: each swaps itself into its slot
//! and carries on as the sum of itself and what was there. The steps of a round are independent
//! and free of branches, so the processor overlaps them.

use crate::queue::{self, Queue};
use crate::shape::Shape;
use phf_blocks::cpu::Instructions;

/// The triangular system of one segment.
#[derive(Default)]
pub(crate) struct System {
    /// The equation that leads with each slot, or zero, and its value.
    rows: Vec<u64>,
    values: Vec<u8>,
    queue: Box<Queue>,
    instructions: Instructions,
}

impl System {
    pub fn reset(&mut self, slots: usize, instructions: Instructions) {
        assert!(slots <= queue::MAX_SEGMENT_SLOTS);
        self.rows.clear();
        self.rows.resize(slots, 0);
        self.values.clear();
        self.values.resize(slots, 0);
        (self.queue.len, self.queue.contradiction) = (0, false);
        self.instructions = instructions;
    }

    /// Adds up to [`queue::BLOCK`] equations, given as hashes and tags. `shape` must be the one
    /// that `reset` was sized for.
    #[inline(always)]
    pub fn add(&mut self, shape: &Shape, hashes: &[u64], tags: &[u32]) {
        assert!(shape.segment_slots == self.rows.len());
        assert!(queue::slot(tags.iter().fold(0, |last, &tag| last.max(tag))) < shape.starts());
        while self.queue.len + hashes.len() > queue::CAPACITY {
            self.round();
        }
        let queue = &mut *self.queue;
        for (row, &hash) in queue.rows[queue.len..].iter_mut().zip(hashes) {
            *row = shape.width.row(hash);
        }
        queue.tags[queue.len..][..hashes.len()].copy_from_slice(tags);
        queue.len += hashes.len();
    }

    /// Settles the waiting equations. False if the system has no solution.
    #[inline(always)]
    pub fn settle(&mut self) -> bool {
        while self.queue.len > 0 {
            self.round();
        }
        !self.queue.contradiction
    }

    /// Two passes: in one, each load would wait to learn where the store before it goes.
    #[inline(always)]
    fn round(&mut self) {
        let (rows, values) = (self.rows.as_mut_slice(), self.values.as_mut_slice());
        let queue = &mut *self.queue;
        for index in 0..queue.len.min(queue::CAPACITY) {
            let (row, tag) = (queue.rows[index], queue.tags[index]);
            let slot = queue::slot(tag);
            // SAFETY: `add` checked that each equation lies within the segment, so sums of
            // equations do too, and so does their first slot.
            let stored = unsafe { (rows.get_unchecked_mut(slot), values.get_unchecked_mut(slot)) };
            queue.evicted_rows[index] = std::mem::replace(stored.0, row);
            queue.evicted_values[index] = std::mem::replace(stored.1, tag as u8);
        }
        queue.reduce(self.instructions);
    }

    /// The solution: for each block of 64 slots, one word per bit of the value.
    #[inline(always)]
    pub fn solution(&self, bits: usize) -> Vec<u64> {
        let mut planes = vec![0; self.rows.len() / 64 * bits];
        match bits {
            1 => self.substitute::<1>(&mut planes, bits, 0),
            2 => self.substitute::<2>(&mut planes, bits, 0),
            3 => self.substitute::<3>(&mut planes, bits, 0),
            _ => (0..bits).for_each(|plane| self.substitute::<1>(&mut planes, bits, plane)),
        }
        planes
    }

    /// Solves `COUNT` planes from `first` on, side by side.
    #[inline(always)]
    fn substitute<const COUNT: usize>(&self, planes: &mut [u64], bits: usize, first: usize) {
        let blocks = self.rows.chunks_exact(64).zip(self.values.chunks_exact(64));
        let mut windows = [0u64; COUNT];
        for ((rows, values), words) in blocks.zip(planes.chunks_exact_mut(bits)).rev() {
            for (&row, &value) in rows.iter().zip(values).rev() {
                for (plane, window) in windows.iter_mut().enumerate() {
                    let parity =
                        (*window & (row >> 1)).count_ones() ^ (u32::from(value) >> (first + plane));
                    *window = *window << 1 | u64::from(parity & 1);
                }
            }
            words[first..][..COUNT].copy_from_slice(&windows);
        }
    }
}
