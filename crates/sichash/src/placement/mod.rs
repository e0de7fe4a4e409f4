//! Solving one irregular cuckoo table: giving each key one of its cells, no cell twice.

mod augment;
mod chains;
mod matching;
mod rattle;
mod token;

use crate::Instructions;
use crate::hashing::CLASSES;
use phf_blocks::bits::BitWriter;
use std::ops::Range;
pub(crate) use token::MAX_SEGMENT_KEYS;
use token::Token;

/// How tables are solved. All but [`RattleKicking`](Self::RattleKicking) find a solution whenever
/// there is one.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Placement {
    /// All homeless keys move once in each round, and augmenting paths place the last few.
    #[default]
    Rounds,
    /// Hopcroft-Karp matching: slower, with a worst-case bound.
    Matching,
    /// The paper's way: one chain of evictions at a time, with a counter of each key's moves. It
    /// gives a table up after a long chain, even if there is a solution.
    RattleKicking,
    /// A matching that starts greedily, and then takes one shortest augmenting path at a time.
    AugmentingPaths,
}

/// The keys of one table: for each class, a range of its segment's hashes.
pub(crate) struct Bucket<'a> {
    pub hashes: &'a [u64],
    pub classes: [Range<usize>; CLASSES],
}

impl Bucket<'_> {
    pub fn len(&self) -> usize {
        self.classes.iter().map(Range::len).sum()
    }

    pub fn hashes(&self) -> impl Iterator<Item = u64> {
        self.classes.iter().flat_map(|range| &self.hashes[range.clone()]).copied()
    }
}

/// Working memory for the tables of a segment, and the choices found so far.
#[derive(Default)]
pub(crate) struct Placer {
    table: Vec<Token>,
    homeless: Vec<Token>,
    targets: Vec<u32>,
    /// By a token's id. Entry 0 takes the writes of empty cells.
    choices: Vec<u8>,
    search: augment::Search,
    matcher: matching::Matcher,
    chains: chains::Chains,
}

impl Placer {
    pub fn start_segment(&mut self, keys: usize) {
        self.choices.resize(keys + 1, 0);
    }

    /// Whether the bucket fits a table of `cells` cells with this seed.
    pub fn place(
        &mut self,
        placement: Placement,
        instructions: Instructions,
        bucket: &Bucket,
        cells: u32,
        seed: u16,
    ) -> bool {
        assert!(bucket.len() <= cells as usize);
        self.table.clear();
        self.table.resize(cells as usize, Token::EMPTY);
        self.homeless.clear();
        instructions.run(
            #[inline(always)]
            || {
                for (class, range) in bucket.classes.iter().enumerate() {
                    let keys = bucket.hashes[range.clone()].iter().zip(range.clone());
                    self.homeless.extend(keys.map(|(&hash, i)| Token::new(hash, seed, class, i)));
                }
                match placement {
                    Placement::Rounds => {
                        rattle::kick(
                            &mut self.table,
                            &mut self.homeless,
                            &mut self.targets,
                            instructions,
                        );
                        self.search.place_all(&mut self.table, &self.homeless)
                    }
                    Placement::Matching => self.matcher.place_all(&mut self.table, &self.homeless),
                    Placement::RattleKicking => {
                        self.chains.place_all(&mut self.table, &self.homeless)
                    }
                    Placement::AugmentingPaths => {
                        augment::start_greedily(&mut self.table, &mut self.homeless);
                        self.search.place_all(&mut self.table, &self.homeless)
                    }
                }
            },
        )
    }

    /// Notes the choice of each key in the table just placed.
    pub fn record_choices(&mut self, instructions: Instructions) {
        let choices = self.choices.as_mut_slice();
        instructions.run(
            #[inline(always)]
            || self.table.iter().for_each(|token| choices[token.id()] = token.choice()),
        );
    }

    /// Appends one bit for each cell of the table just placed.
    pub fn record_occupied(&self, occupied: &mut BitWriter) {
        for cells in self.table.chunks(64) {
            let bit = |(index, token): (usize, &Token)| u64::from(!token.is_empty()) << index;
            occupied.push(cells.iter().enumerate().map(bit).sum(), cells.len() as u32);
        }
    }

    /// By the keys' positions in the segment.
    pub fn choices(&self) -> &[u8] {
        &self.choices[1..]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use phf_blocks::mix::remix;

    #[test]
    fn the_solvers_place_the_tables_that_have_a_matching() {
        let mut placer = Placer::default();
        let (mut solvable, mut missed) = (0, 0);
        for case in 0..600 {
            let keys = [3, 20, 200, 2000][case as usize % 4];
            let hashes: Vec<u64> = (0..keys as u64).map(|key| remix(key, case)).collect();
            let (half, most) = (keys / 2, keys * 3 / 4);
            let bucket = Bucket { hashes: &hashes, classes: [0..half, half..most, most..keys] };
            let cells = (keys as f64 / 0.975) as u32;
            let placements = [
                Placement::Rounds,
                Placement::Matching,
                Placement::AugmentingPaths,
                Placement::RattleKicking,
            ];
            let [rattled, matched, augmented, chained] = placements.map(|placement| {
                let solved = placer.place(placement, Instructions::Detected, &bucket, cells, 0);
                if solved {
                    let placed = || placer.table.iter().enumerate().filter(|(_, t)| !t.is_empty());
                    assert!(placed().all(|(cell, token)| token.cell(cells) == cell));
                    let mut ids: Vec<usize> = placed().map(|(_, token)| token.id()).collect();
                    ids.sort_unstable();
                    assert!(ids.into_iter().eq(1..=keys));
                }
                solved
            });
            assert_eq!([rattled, augmented], [matched; 2], "case {case}");
            missed += usize::from(matched != chained);
            solvable += usize::from(matched);
        }
        assert!((100..500).contains(&solvable), "both outcomes must occur: {solvable}");
        assert!(10 * missed < solvable, "chains gave up on {missed} tables with a solution");
    }
}
