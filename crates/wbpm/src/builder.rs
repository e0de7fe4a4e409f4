use crate::hashing::EdgeHashes;
use crate::matching::Matcher;
use crate::{Error, InvalidParameter, Key, MAX_KEYS, Wbpm};
use crate::{KeyOf, Typed};
use bumped_ribbon::{Retrieval, Solver, Width};
use phf_blocks::parallel::{self, MAX_THREADS};
use phf_blocks::partition::{Groups, Layout, Segment, bucket_limit, partition};
use phf_blocks::seeds::with_fresh_seeds;
use std::ops::RangeInclusive;

/// The expected block sizes that a [`Builder`] accepts.
pub const BLOCK_SIZES: RangeInclusive<usize> = 16..=100_000;

/// The settings of a [`Wbpm`]. The result does not depend on the threads.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[must_use]
pub struct Builder {
    block_size: usize,
    seed: u64,
    threads: usize,
}

/// A segment whose blocks are matched.
#[derive(Default)]
struct Matched {
    block_sizes: Vec<u32>,
    hashes: Vec<u64>,
    edges: Vec<u8>,
}

impl Default for Builder {
    fn default() -> Self {
        Self::new()
    }
}

impl Builder {
    /// Blocks of 12288 keys, as in the original.
    pub fn new() -> Self {
        Self { block_size: 12_288, seed: 0, threads: 1 }
    }

    /// Smaller blocks are matched faster, and cost 32 bits each.
    pub fn block_size(self, block_size: usize) -> Self {
        Self { block_size, ..self }
    }

    /// The first seed to hash the keys with; its successors follow if hashes collide.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// The threads to build with; 1 by default. Each needs about 100 000 keys to be of use.
    pub fn threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// Builds a function for distinct `keys`, which takes only keys of their type.
    pub fn build_typed<K, Q: KeyOf<K> + Sync>(&self, keys: &[Q]) -> Result<Typed<K>, Error> {
        self.build(keys).map(Typed::from_untyped)
    }

    /// Builds a function for distinct `keys`. It takes any [`Key`], and one of another type gives a
    /// wrong value.
    pub fn build<K: Key + Sync>(&self, keys: &[K]) -> Result<Wbpm, Error> {
        InvalidParameter::check("the number of keys", keys.len(), 0..=MAX_KEYS)?;
        InvalidParameter::check("block size", self.block_size, BLOCK_SIZES)?;
        InvalidParameter::check("threads", self.threads, 1..=MAX_THREADS)?;
        let layout = Layout::new(keys.len(), self.block_size);
        with_fresh_seeds(keys, self.seed, |seed| {
            Ok(self.attempt(layout, partition(keys, seed, layout.segments, self.threads), seed))
        })
    }

    /// `None` if equal hashes may be in the way.
    fn attempt(&self, layout: Layout, segments: Vec<Segment>, seed: u64) -> Option<Wbpm> {
        let matched = parallel::try_map(segments, self.threads, |scratch, _, segment| {
            self.match_blocks(layout, scratch, segment).ok_or(())
        });
        let matched = matched.ok()?;
        let mut offsets = vec![0];
        for &size in matched.iter().flat_map(|segment| &segment.block_sizes) {
            offsets.push(offsets[offsets.len() - 1] + size);
        }
        let edge_hashes = EdgeHashes::new(layout.segments);
        let matched = self.store(edge_hashes, matched).ok()?;
        Some(Wbpm { seed, offsets: offsets.into(), edge_hashes, matched })
    }

    fn match_blocks(
        &self,
        layout: Layout,
        (groups, matcher): &mut (Groups, Matcher),
        segment: Segment,
    ) -> Option<Matched> {
        segment.sort_into(groups, layout.buckets_per_segment, |hash| layout.local_bucket(hash));
        drop(segment);
        let mut matched = Matched { hashes: groups.sorted.clone(), ..Matched::default() };
        for block in groups.iter_mut() {
            if block.len() > bucket_limit(self.block_size) {
                return None;
            }
            matched.block_sizes.push(block.len() as u32);
            matcher.solve(block, &mut matched.edges)?;
        }
        Some(matched)
    }

    /// Copies of a key are matched by different edges, so here they conflict.
    fn store(
        &self,
        edge_hashes: EdgeHashes,
        segments: Vec<Matched>,
    ) -> Result<Retrieval, bumped_ribbon::Error> {
        let edges = segments.iter().flat_map(|segment| &segment.edges);
        let weight = edges.map(|&edge| usize::from(edge) + 1).sum();
        let ribbon = bumped_ribbon::Builder::new(1, Width::W64)?.threads(self.threads);
        let plan = ribbon.plan(weight, segments.len())?;
        let solved = parallel::try_map(segments, self.threads, |scratch, _, segment| {
            let (solver, hashes, bits): &mut (Solver, Vec<u64>, Vec<u8>) = scratch;
            hashes.clear();
            bits.clear();
            for (&hash, &matched) in segment.hashes.iter().zip(&segment.edges) {
                hashes.extend((0..=matched).map(|edge| edge_hashes.of(hash, edge)));
                bits.extend((0..=matched).map(|edge| u8::from(edge == matched)));
            }
            solver.solve(&plan, hashes, bits)
        })?;
        plan.finish(solved)
    }
}
