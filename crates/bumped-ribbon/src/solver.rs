//! Solving one segment of one layer.

use crate::bumping::{GROUP, Policy};
use crate::elimination::System;
use crate::pivots::STRIP;
use crate::shape::{Width, hash_at};
use crate::{Error, Plan};
use phf_blocks::bits::BitWriter;
use std::collections::HashMap;

/// Hashes and their values.
#[derive(Debug, Default)]
pub(crate) struct Entries {
    pub hashes: Vec<u64>,
    pub values: Vec<u8>,
}

impl Entries {
    pub fn push(&mut self, hash: u64, value: u8) {
        self.hashes.push(hash);
        self.values.push(value);
    }

    /// Each hash once. This is slow, and only for input that has shown signs of repeats.
    pub fn distinct(hashes: &[u64], values: &[u8]) -> Result<Self, Error> {
        let mut seen = HashMap::new();
        let mut distinct = Self::default();
        for (&hash, &value) in hashes.iter().zip(values) {
            match seen.insert(hash, value) {
                None => distinct.push(hash, value),
                Some(earlier) if earlier != value => return Err(Error::Conflict(hash)),
                Some(_) => {}
            }
        }
        Ok(distinct)
    }
}

/// One segment's part of a [`Retrieval`](crate::Retrieval), to be given to [`Plan::finish`].
#[derive(Debug)]
pub struct SolvedSegment {
    pub(crate) planes: Vec<u64>,
    pub(crate) codes: BitWriter,
    pub(crate) bumped: Entries,
}

/// Working memory for solving segments one after another.
#[derive(Default)]
pub struct Solver {
    system: System,
    starts: Vec<u32>,
    counts: Vec<u32>,
    needed: Vec<i32>,
    codes: Vec<u8>,
    cursors: Vec<u32>,
    /// For each strip, where its kept entries end once sorted.
    ends: Vec<u32>,
    /// The entries, first the kept ones by group and then the bumped ones: their hashes, and their
    /// start slots within a strip with their values.
    sorted_hashes: Vec<u64>,
    sorted_tags: Vec<[u8; 2]>,
    kept: usize,
}

impl Solver {
    /// Solves one segment of `plan`, given all of its entries in any order. Entries that are
    /// roughly ascending are solved fastest. Values must fit the plan's bits.
    pub fn solve(
        &mut self,
        plan: &Plan,
        hashes: &[u64],
        values: &[u8],
    ) -> Result<SolvedSegment, Error> {
        assert_eq!(hashes.len(), values.len(), "each hash needs one value");
        let mut policy = Policy::new(plan.shape.width);
        let mut failures = 0;
        // A negative limit bumps everything, which always succeeds.
        let planes = loop {
            let attempt = plan.builder.instructions.run(
                #[inline(always)]
                || self.attempt(plan, policy, hashes, values),
            );
            if let Some(planes) = attempt {
                break planes;
            }
            failures += 1;
            if failures == 3 {
                Entries::distinct(hashes, values)?;
            }
            policy.longest -= 2 * failures;
        };
        let mut codes = BitWriter::default();
        self.codes.iter().for_each(|&code| codes.push(code.into(), 2));
        let bumped = Entries {
            hashes: self.sorted_hashes[self.kept..].to_vec(),
            values: self.sorted_tags[self.kept..].iter().map(|&[_, value]| value).collect(),
        };
        Ok(SolvedSegment { planes, codes, bumped })
    }

    #[inline(always)]
    fn attempt(
        &mut self,
        plan: &Plan,
        policy: Policy,
        hashes: &[u64],
        values: &[u8],
    ) -> Option<Vec<u64>> {
        let Plan { shape, depth, .. } = *plan;
        self.starts.clear();
        self.starts
            .extend(hashes.iter().map(|&hash| shape.local_start(hash_at(depth, hash)) as u32));
        self.counts.clear();
        self.counts.resize(shape.segment_slots / GROUP, 0);
        for &start in &self.starts {
            self.counts[start as usize / GROUP] += 1;
        }
        policy.choose(shape.width, &self.counts, &mut self.needed, &mut self.codes);

        self.sort(shape.width, hashes, values);

        let kept = self.sorted_hashes[..self.kept].iter().zip(&self.sorted_tags);
        self.system.set(kept.map(|(&hash, &[offset, value])| {
            (offset.into(), shape.width.row(hash_at(depth, hash)), value)
        }));
        if !self.system.eliminate(self.ends.iter().map(|&end| end as usize)) {
            return None;
        }
        Some(self.system.solution(shape.bits as usize))
    }

    /// A counting sort by group, which also sets the bumped entries apart.
    #[inline(always)]
    fn sort(&mut self, width: Width, hashes: &[u64], values: &[u8]) {
        self.cursors.resize(self.counts.len(), 0);
        self.ends.resize(self.counts.len() * GROUP / STRIP, 0);
        let (mut kept, mut bumped_from) = (0, self.starts.len() as u32);
        for (group, (cursor, &count)) in self.cursors.iter_mut().zip(&self.counts).enumerate() {
            let start = group * GROUP;
            let is_bumped = width.is_bumped(start, self.codes[width.bucket_of(start)]);
            let bumped = count * u32::from(is_bumped);
            bumped_from -= bumped;
            *cursor = std::hint::select_unpredictable(is_bumped, bumped_from, kept);
            kept += count - bumped;
            self.ends[start / STRIP] = kept;
        }
        self.kept = kept as usize;
        self.sorted_hashes.resize(hashes.len(), 0);
        self.sorted_tags.resize(hashes.len(), [0; 2]);
        let sorted_hashes = &mut self.sorted_hashes[..hashes.len()];
        let sorted_tags = &mut self.sorted_tags[..hashes.len()];
        let cursors = self.cursors.as_mut_slice();
        for ((&start, &hash), &value) in self.starts.iter().zip(hashes).zip(values) {
            let cursor = &mut cursors[start as usize / GROUP];
            let place = std::mem::replace(cursor, *cursor + 1) as usize;
            sorted_hashes[place] = hash;
            sorted_tags[place] = [(start as usize % STRIP) as u8, value];
        }
    }
}
