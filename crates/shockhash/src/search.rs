//! The search for a leaf's seeds.
//!
//! Only a half that hits every cell is a *candidate*. Each new one is tried with all before it, so
//! the largest of the four seeds is as small as it can be. The loops work on plain arrays, which the compiler turns into
//! whatever vectors the processor has.

use crate::cells::{SEEDS, Seeds, cell, salt};
use crate::orientation::{Half, Keys, MOST_CELLS, forced};
use phf_blocks::bits::{low_mask, ones};

/// So many seeds are hashed together.
const BATCH: usize = 16;

/// So many words are compared before a branch.
const RUN: usize = 32;

/// Working memory.
#[derive(Default)]
pub struct Search {
    /// For each set and seed, the cells that no key hits.
    missed: [Vec<u64>; 2],
    /// The low words of those, which rule out nearly as much at twice the speed.
    first_missed: [Vec<u32>; 2],
    /// These three are of each candidate.
    seeds: Vec<[u32; 2]>,
    halves: Vec<Half>,
    /// The keys that are alone in their cell, in a low and a high word.
    alone: [Vec<u64>; 2],
}

impl Search {
    /// The first result that `finish` gives. That gets some seeds, and their upper and
    /// lower half, which can hold all keys. `hashes` are those of set 0 and then those of set 1.
    #[inline(always)]
    pub fn run<T>(
        &mut self,
        hashes: &[u64],
        mut finish: impl FnMut(Seeds, &Half, &Half) -> Option<T>,
    ) -> Option<T> {
        self.clear();
        let cells = hashes.len() as u32 / 2;
        let (first_set, second_set) = hashes.split_at(hashes.partition_point(|hash| hash & 1 == 0));
        let sets = [first_set, second_set];
        for seed in 0..SEEDS {
            if (seed as usize).is_multiple_of(RUN) {
                self.hash_run(sets, seed, cells);
            }
            // The new seed in one set, with the earlier ones in the other, and at last with itself.
            for (set, others) in [(1, seed as usize), (0, seed as usize + 1)] {
                for start in (0..others).step_by(RUN) {
                    for other in ones(self.covering(set, seed, start, others)) {
                        let mut seeds = [(start + other) as u32; 2];
                        seeds[set] = seed;
                        let missed = [0, 1].map(|set| self.missed[set][seeds[set] as usize]);
                        if missed[0] & missed[1] == 0
                            && let Some(found) = self.try_candidate(sets, seeds, cells, &mut finish)
                        {
                            return Some(found);
                        }
                    }
                }
            }
        }
        None
    }

    fn clear(&mut self) {
        for set in 0..2 {
            self.missed[set].clear();
            self.first_missed[set].clear();
            self.alone[set].clear();
        }
        self.seeds.clear();
        self.halves.clear();
    }

    /// Notes the cells that each set misses under a run of seeds.
    #[inline(always)]
    fn hash_run(&mut self, sets: [&[u64]; 2], first_seed: u32, cells: u32) {
        for start in (first_seed..).step_by(BATCH).take(RUN / BATCH) {
            let salts: [u64; BATCH] = std::array::from_fn(|index| salt(start + index as u32));
            for (set, hashes) in sets.into_iter().enumerate() {
                let mut hit = [0; BATCH];
                for &hash in hashes {
                    for (hit, salt) in hit.iter_mut().zip(salts) {
                        *hit |= 1u64.wrapping_shl(cell(hash, salt, cells) as u32);
                    }
                }
                let missed = hit.map(|hit| !hit & low_mask(cells));
                self.missed[set].extend(missed);
                self.first_missed[set].extend(missed.map(|missed| missed as u32));
            }
        }
    }

    /// A bit for each of a run of the other set's seeds, from `start` and below `end`, that may
    /// hit all cells that `set` misses under `seed`.
    #[inline(always)]
    fn covering(&self, set: usize, seed: u32, start: usize, end: usize) -> u64 {
        let own = self.first_missed[set][seed as usize];
        let mut found = 0u32;
        for (index, &other) in self.first_missed[1 - set][start..][..RUN].iter().enumerate() {
            found |= u32::from(own & other == 0) << index;
        }
        u64::from(found) & low_mask((end - start).min(RUN) as u32)
    }

    #[inline(always)]
    fn try_candidate<T>(
        &mut self,
        sets: [&[u64]; 2],
        seeds: [u32; 2],
        cells: u32,
        finish: &mut impl FnMut(Seeds, &Half, &Half) -> Option<T>,
    ) -> Option<T> {
        let upper = half(sets, seeds, cells);
        let alone = upper.alone(0)?;
        let count = self.seeds.len();
        for start in (0..count).step_by(RUN) {
            for earlier in ones(self.compatible(alone, start)).map(|index| start + index) {
                let lower = &self.halves[earlier];
                if forced(&upper, lower, alone).is_some()
                    && let Some(found) = finish([self.seeds[earlier], seeds], &upper, lower)
                {
                    return Some(found);
                }
            }
        }
        for (words, word) in self.alone.iter_mut().zip([alone as u64, (alone >> 64) as u64]) {
            words.resize((count + 1).next_multiple_of(RUN), 0);
            words[count] = word;
        }
        self.seeds.push(seeds);
        self.halves.push(upper);
        None
    }

    /// A bit for each of a run of candidates that has none of these keys alone too. Two cells
    /// would need such a key.
    #[inline(always)]
    fn compatible(&self, alone: Keys, start: usize) -> u64 {
        let [low, high] = [0, 1].map(|word| &self.alone[word][start..][..RUN]);
        let mut found = 0u32;
        for index in 0..RUN {
            let shared = low[index] & alone as u64 | high[index] & (alone >> 64) as u64;
            found |= u32::from(shared == 0) << index;
        }
        u64::from(found) & low_mask((self.seeds.len() - start).min(RUN) as u32)
    }
}

#[inline(always)]
fn half(sets: [&[u64]; 2], seeds: [u32; 2], cells: u32) -> Half {
    let mut of_keys = [0; 2 * MOST_CELLS];
    let mut count = 0;
    for (hashes, seed) in sets.into_iter().zip(seeds) {
        for (of_key, &hash) in of_keys[count..].iter_mut().zip(hashes) {
            *of_key = cell(hash, salt(seed), cells);
        }
        count += hashes.len();
    }
    let mut half = Half::new(cells as usize);
    for (key, &cell) in of_keys[..count].iter().enumerate() {
        half.add(key, cell as usize);
    }
    half
}
