//! A perfect matching of least weight, by the primal-dual method.
//!
//! Each key has a bid and each slot a price, and no edge weighs less than bid minus price. An edge
//! that weighs exactly that is tight, and a perfect matching of tight edges has the least weight.
//! Each phase matches as many keys as the tight edges allow, then raises the bids and prices that
//! the unmatched keys reach. Weights are small integers, so there are about ln n phases, and edges
//! heavier than a key's bid are never looked at.

use crate::hashing::{EDGES, slot};

const NONE: u32 = u32::MAX;

/// Only copies of a key need more.
const PHASES: u8 = EDGES;

/// Working memory for matching blocks one after another.
#[derive(Default)]
pub(crate) struct Matcher {
    bids: Vec<u8>,
    prices: Vec<u8>,
    slot_of: Vec<u32>,
    key_at: Vec<u32>,
    unmatched: Vec<u32>,
    /// The slots of key k's tight edges are `tight[starts[k]..starts[k + 1]]`.
    starts: Vec<u32>,
    tight: Vec<u32>,
    /// The search forest: the key that reached each slot, and the keys reached with their roots.
    reached_from: Vec<u32>,
    queue: Vec<(u32, u32)>,
}

impl Matcher {
    /// Appends the index of each key's matched edge. `None` if there is no perfect matching.
    pub fn solve(&mut self, hashes: &[u64], edges: &mut Vec<u8>) -> Option<()> {
        let size = hashes.len();
        refill(&mut self.bids, size, 1);
        refill(&mut self.prices, size, 0);
        refill(&mut self.slot_of, size, NONE);
        refill(&mut self.key_at, size, NONE);
        self.unmatched.clear();
        self.unmatched.extend(0..size as u32);
        for _ in 0..PHASES {
            self.list_tight_edges(hashes);
            while self.augment() {}
            if self.unmatched.is_empty() {
                let lightest = |(&hash, &matched): (&u64, &u32)| {
                    (0..EDGES).take_while(|&edge| slot(hash, edge, size as u32) != matched).count()
                };
                edges.extend(hashes.iter().zip(&self.slot_of).map(|key| lightest(key) as u8));
                return Some(());
            }
            for &(key, _) in &self.queue {
                self.bids[key as usize] += 1;
            }
            for (price, &from) in self.prices.iter_mut().zip(&self.reached_from) {
                *price += u8::from(from != NONE);
            }
        }
        None
    }

    fn list_tight_edges(&mut self, hashes: &[u64]) {
        let candidates: usize = self.bids.iter().map(|&bid| usize::from(bid)).sum();
        self.tight.resize(candidates + 1, 0);
        refill(&mut self.starts, 1, 0);
        let mut count = 0;
        for (&hash, &bid) in hashes.iter().zip(&self.bids) {
            for edge in 0..bid {
                let slot = slot(hash, edge, hashes.len() as u32);
                self.tight[count] = slot;
                count += usize::from(edge + 1 + self.prices[slot as usize] == bid);
            }
            self.starts.push(count as u32);
        }
    }

    /// Grows a tree from every unmatched key at once, and flips the first augmenting path of each.
    /// If there was none, the forest is all that those keys reach.
    fn augment(&mut self) -> bool {
        refill(&mut self.reached_from, self.key_at.len(), NONE);
        self.queue.clear();
        self.queue.extend(self.unmatched.iter().map(|&key| (key, key)));
        let mut next = 0;
        while let Some(&(key, root)) = self.queue.get(next) {
            next += 1;
            if self.slot_of[root as usize] != NONE {
                continue;
            }
            for index in self.starts[key as usize]..self.starts[key as usize + 1] {
                let slot = self.tight[index as usize];
                if self.reached_from[slot as usize] != NONE {
                    continue;
                }
                self.reached_from[slot as usize] = key;
                match self.key_at[slot as usize] {
                    NONE => {
                        self.flip_path_to(slot);
                        break;
                    }
                    holder => self.queue.push((holder, root)),
                }
            }
        }
        let before = self.unmatched.len();
        self.unmatched.retain(|&key| self.slot_of[key as usize] == NONE);
        self.unmatched.len() < before
    }

    fn flip_path_to(&mut self, mut slot: u32) {
        while slot != NONE {
            let key = self.reached_from[slot as usize];
            self.key_at[slot as usize] = key;
            slot = std::mem::replace(&mut self.slot_of[key as usize], slot);
        }
    }
}

fn refill<T: Clone>(vector: &mut Vec<T>, len: usize, value: T) {
    vector.clear();
    vector.resize(len, value);
}

#[cfg(test)]
mod tests {
    use super::*;
    use phf_blocks::mix::remix;

    /// The least weight over all ways to give `keys` the slots not in `taken`.
    fn brute_force(keys: &[u64], slots: u32, taken: u32) -> Option<u32> {
        let Some((&hash, rest)) = keys.split_first() else { return Some(0) };
        let free = (0..slots).filter(|slot| taken >> slot & 1 == 0);
        free.filter_map(|wanted| {
            let edge = (0..EDGES).find(|&edge| slot(hash, edge, slots) == wanted)?;
            Some(u32::from(edge) + 1 + brute_force(rest, slots, taken | 1 << wanted)?)
        })
        .min()
    }

    #[test]
    fn the_weight_is_the_least_of_all_perfect_matchings() {
        let mut matcher = Matcher::default();
        for case in 0..400 {
            let size = case as u32 % 9;
            let hashes: Vec<u64> = (0..size).map(|key| remix(key.into(), case)).collect();
            let mut edges = Vec::new();
            matcher.solve(&hashes, &mut edges).unwrap();
            let slots = hashes.iter().zip(&edges).map(|(&hash, &edge)| 1 << slot(hash, edge, size));
            assert_eq!(slots.fold(0, |all, bit| all | bit), (1 << size) - 1);
            let weight = edges.iter().map(|&edge| u32::from(edge) + 1).sum();
            assert_eq!(Some(weight), brute_force(&hashes, size, 0), "case {case}");
        }
    }
}
