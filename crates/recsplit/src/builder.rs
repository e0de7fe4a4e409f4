use crate::search::Encoder;
use crate::{Error, Instructions, Key, MAX_KEYS, RecSplit, tree};
use crate::{KeyOf, Typed};
use phf_blocks::InvalidParameter;
use phf_blocks::bits::BitWriter;
use phf_blocks::parallel::{self, MAX_THREADS};
use phf_blocks::partition::{Groups, Layout, Segment, partition};
use phf_blocks::seeds::with_fresh_seeds;
use std::ops::RangeInclusive;

/// The leaf sizes that a [`Builder`] accepts.
pub const LEAF_SIZES: RangeInclusive<usize> = 2..=16;

/// The expected bucket sizes that a [`Builder`] accepts.
pub const BUCKET_SIZES: RangeInclusive<usize> = 1..=2000;

/// How seeds are searched. Both ways find the same ones.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Search {
    /// Thirty-two at a time.
    Vectors,
    /// One at a time, as in the paper. It is slower, and serves to reproduce that.
    OneByOne,
}

/// The settings of a [`RecSplit`]. The result does not depend on threads or instructions.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[must_use]
pub struct Builder {
    leaf_size: usize,
    bucket_size: usize,
    seed: u64,
    threads: usize,
    instructions: Instructions,
    search: Search,
}

/// The trees of consecutive buckets, and the keys and bits of each.
type Trees = (BitWriter, Vec<(u16, u16)>);

impl Default for Builder {
    fn default() -> Self {
        Self::new()
    }
}

impl Builder {
    /// Leaves of 8 and buckets of 100 keys: about 1.8 bits per key.
    pub fn new() -> Self {
        let instructions = Instructions::Detected;
        Self {
            leaf_size: 8,
            bucket_size: 100,
            seed: 0,
            threads: 1,
            instructions,
            search: Search::Vectors,
        }
    }

    /// Larger leaves save space. Each key more about doubles the time to build.
    pub fn leaf_size(self, leaf_size: usize) -> Self {
        Self { leaf_size, ..self }
    }

    /// Larger buckets save space and slow the queries.
    pub fn bucket_size(self, bucket_size: usize) -> Self {
        Self { bucket_size, ..self }
    }

    /// The first seed to hash the keys with; its successors follow if hashes collide.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// The threads to build with; 1 by default. Each needs about 100 000 keys to be of use.
    pub fn threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// The best that the processor has, by default.
    pub fn instructions(self, instructions: Instructions) -> Self {
        Self { instructions, ..self }
    }

    /// With vectors, by default.
    pub fn search(self, search: Search) -> Self {
        Self { search, ..self }
    }

    /// Builds a function for distinct `keys`, which takes only keys of their type.
    pub fn build_typed<K, Q: KeyOf<K> + Sync>(&self, keys: &[Q]) -> Result<Typed<K>, Error> {
        self.build(keys).map(Typed::from_untyped)
    }

    /// Builds a function for distinct `keys`. It takes any [`Key`], and one of another type gives a
    /// wrong value.
    pub fn build<K: Key + Sync>(&self, keys: &[K]) -> Result<RecSplit, Error> {
        InvalidParameter::check("leaf size", self.leaf_size, LEAF_SIZES)?;
        InvalidParameter::check("bucket size", self.bucket_size, BUCKET_SIZES)?;
        InvalidParameter::check("threads", self.threads, 1..=MAX_THREADS)?;
        InvalidParameter::check("the number of keys", keys.len(), 0..=MAX_KEYS)?;
        let layout = Layout::new(keys.len(), self.bucket_size);
        with_fresh_seeds(keys, self.seed, |seed| {
            Ok(self.attempt(layout, partition(keys, seed, layout.segments, self.threads), seed))
        })
    }

    fn attempt(&self, layout: Layout, segments: Vec<Segment>, seed: u64) -> Option<RecSplit> {
        let encoded = parallel::try_map(segments, self.threads, |scratch, _, segment| {
            self.instructions.run(
                #[inline(always)]
                || self.encode(layout, scratch, segment).ok_or(()),
            )
        });
        let (mut trees, mut buckets) = (BitWriter::default(), Vec::with_capacity(layout.buckets()));
        for (more_trees, more_buckets) in encoded.ok()? {
            trees.append(&more_trees);
            buckets.extend(more_buckets);
        }
        Some(RecSplit::new(seed, self.leaf_size, trees.finish().into(), &buckets))
    }

    #[inline(always)]
    fn encode(
        &self,
        layout: Layout,
        (groups, encoder): &mut (Groups, Encoder),
        segment: Segment,
    ) -> Option<Trees> {
        let nodes = tree::nodes(self.leaf_size);
        segment.sort_into(groups, layout.buckets_per_segment, |hash| layout.local_bucket(hash));
        let (mut trees, mut buckets) = Trees::default();
        for bucket in groups.iter_mut() {
            let start = trees.len();
            encoder.encode(self.search, nodes, bucket, &mut trees)?;
            buckets.push((bucket.len() as u16, (trees.len() - start).try_into().ok()?));
        }
        Some((trees, buckets))
    }
}
