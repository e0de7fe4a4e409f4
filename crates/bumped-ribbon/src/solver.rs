//! Solving one segment of one layer.

use crate::bumping::{GROUP, Policy};
use crate::elimination::System;
use crate::queue::{self, BLOCK};
use crate::shape::hash_at;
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
    remixed: Vec<u64>,
    starts: Vec<u32>,
    counts: Vec<u32>,
    needed: Vec<i32>,
    codes: Vec<u8>,
    bumped: Vec<u32>,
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
        let mut remixed = std::mem::take(&mut self.remixed);
        remixed.clear();
        if plan.depth > 0 {
            remixed.extend(hashes.iter().map(|&hash| hash_at(plan.depth, hash)));
        }
        let layer_hashes = if plan.depth > 0 { &remixed } else { hashes };
        let mut policy = Policy::new(plan.shape.width);
        let mut failures = 0;
        // A negative limit bumps everything, which always succeeds.
        let planes = loop {
            let attempt = plan.builder.instructions.run(
                #[inline(always)]
                || self.attempt(plan, policy, layer_hashes, values),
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
        self.remixed = remixed;
        let mut codes = BitWriter::default();
        self.codes.iter().for_each(|&code| codes.push(code.into(), 2));
        let bumped = Entries {
            hashes: self.bumped.iter().map(|&index| hashes[index as usize]).collect(),
            values: self.bumped.iter().map(|&index| values[index as usize]).collect(),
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
        let shape = plan.shape;
        self.starts.clear();
        self.starts.extend(hashes.iter().map(|&hash| shape.local_start(hash) as u32));
        self.counts.clear();
        self.counts.resize(shape.segment_slots / GROUP, 0);
        for &start in &self.starts {
            self.counts[start as usize / GROUP] += 1;
        }
        policy.choose(shape.width, &self.counts, &mut self.needed, &mut self.codes);

        self.system.reset(shape.segment_slots, plan.builder.instructions);
        self.bumped.clear();
        let (mut kept_hashes, mut kept_tags, mut bumped) = ([0; BLOCK], [0; BLOCK], [0; BLOCK]);
        for first in (0..hashes.len()).step_by(BLOCK) {
            let block = first..hashes.len().min(first + BLOCK);
            let entries = hashes[block.clone()].iter().zip(&values[block.clone()]);
            let mut kept = 0;
            for (offset, ((&hash, &value), &start)) in
                entries.zip(&self.starts[block.clone()]).enumerate()
            {
                // Written to both lists and counted in one, which needs no branch.
                kept_hashes[kept % BLOCK] = hash;
                kept_tags[kept % BLOCK] = queue::tag(start, value);
                bumped[(offset - kept) % BLOCK] = (first + offset) as u32;
                let code = self.codes[shape.width.bucket_of(start as usize)];
                kept += usize::from(!shape.width.is_bumped(start as usize, code));
            }
            self.bumped.extend(&bumped[..block.len() - kept]);
            self.system.add(&shape, &kept_hashes[..kept], &kept_tags[..kept]);
        }
        if self.system.settle() { Some(self.system.solution(shape.bits as usize)) } else { None }
    }
}
