use crate::fields::Fields;
use crate::leaves::Leaves;
use crate::trees::Trees;
use crate::{Consensus, Error, Instructions, InvalidParameter, Key, Layout, MAX_KEYS};
use crate::{KeyOf, Typed};
use exact_buckets::Dealer;
use phf_blocks::parallel::MAX_THREADS;
use phf_blocks::seeds::with_fresh_seeds;
use std::ops::RangeInclusive;

/// The bucket sizes that a [`Builder`] accepts are the powers of two among these.
pub const BUCKET_SIZES: RangeInclusive<usize> = 16..=32768;

/// The overheads that a [`Builder`] accepts.
pub const OVERHEADS: RangeInclusive<f64> = 0.0005..=0.5;

/// The load factors that a [`Builder`] accepts.
pub const ALPHAS: RangeInclusive<f64> = 0.8..=1.0;

/// The settings of a [`Consensus`]. The result does not depend on threads or instructions.
#[derive(Debug, Clone, Copy, PartialEq)]
#[must_use]
pub struct Builder {
    bucket_size: usize,
    overhead: f64,
    alpha: f64,
    has_leaves: bool,
    layout: Layout,
    seed: u64,
    threads: usize,
    instructions: Instructions,
}

impl Default for Builder {
    fn default() -> Self {
        Self::new()
    }
}

impl Builder {
    /// Buckets of 512 keys and an overhead of 0.03: about 1.5 bits per key.
    pub fn new() -> Self {
        Self {
            bucket_size: 512,
            overhead: 0.03,
            alpha: 1.0,
            has_leaves: false,
            layout: Layout::Levels,
            seed: 0,
            threads: 1,
            instructions: Instructions::Detected,
        }
    }

    /// The paper's k. Larger buckets save space and slow the queries. Keep it far below the number
    /// of keys: those that fill no bucket take 1.8 bits each.
    pub fn bucket_size(self, bucket_size: usize) -> Self {
        Self { bucket_size, ..self }
    }

    /// The paper's ε: about the bits per key beyond the least possible. Halving it nearly doubles
    /// the time to build.
    pub fn overhead(self, overhead: f64) -> Self {
        Self { overhead, ..self }
    }

    /// The least load factor: keys for each slot. Below the default of 1 the function has
    /// [`leaves`](Self::leaves) with empty slots, and takes less space.
    pub fn alpha(self, alpha: f64) -> Self {
        Self { alpha, ..self }
    }

    /// Whether halving stops at leaves of eight keys, each of which one seed places. That is not in
    /// the paper. Queries are faster, and construction is slower.
    pub fn leaves(self, has_leaves: bool) -> Self {
        Self { has_leaves, ..self }
    }

    /// [`Layout::Levels`] by default.
    pub fn layout(self, layout: Layout) -> Self {
        Self { layout, ..self }
    }

    /// The first seed to hash the keys with; its successors follow if hashes collide.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// The threads to build with; 1 by default. Each needs about 260 000 keys to be of use.
    pub fn threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// The best that the processor has, by default.
    pub fn instructions(self, instructions: Instructions) -> Self {
        Self { instructions, ..self }
    }

    /// Whether [`build`](Self::build) would accept these settings.
    pub fn check(&self) -> Result<(), InvalidParameter> {
        InvalidParameter::check("bucket size", self.bucket_size, BUCKET_SIZES)?;
        if !self.bucket_size.is_power_of_two() {
            let (value, allowed) = (self.bucket_size.to_string(), "a power of two".into());
            return Err(InvalidParameter { name: "bucket size", value, allowed });
        }
        InvalidParameter::check("overhead", self.overhead, OVERHEADS)?;
        InvalidParameter::check("alpha", self.alpha, ALPHAS)?;
        InvalidParameter::check("threads", self.threads, 1..=MAX_THREADS)
    }

    /// Builds a function for distinct `keys`, which takes only keys of their type.
    pub fn build_typed<K, Q: KeyOf<K> + Sync>(&self, keys: &[Q]) -> Result<Typed<K>, Error> {
        self.build(keys).map(Typed::from_untyped)
    }

    /// Builds a function for distinct `keys`. It takes any [`Key`], and one of another type gives a
    /// wrong value.
    pub fn build<K: Key + Sync>(&self, keys: &[K]) -> Result<Consensus, Error> {
        self.check()?;
        InvalidParameter::check("the number of keys", keys.len(), 0..=MAX_KEYS)?;
        with_fresh_seeds(keys, self.seed, |seed| Ok(self.attempt(keys, seed)))
    }

    fn attempt<K: Key + Sync>(&self, keys: &[K], seed: u64) -> Option<Consensus> {
        let Self { bucket_size, overhead, alpha, layout, threads, instructions, .. } = *self;
        let has_leaves = self.has_leaves || alpha < 1.0;
        let (buckets, mut hashes) =
            Dealer { bucket_size, threads, instructions }.deal(keys, seed)?;
        let fields =
            Fields::new(layout, has_leaves, bucket_size, overhead, keys.len() / bucket_size);
        let trees = Trees::new(fields, &mut hashes, threads, instructions)?;
        let leaves = match has_leaves {
            true => Some(
                Leaves::new(bucket_size, alpha, overhead, &mut hashes, threads, instructions)?
                    .into(),
            ),
            false => None,
        };
        Some(Consensus { seed, keys: keys.len(), buckets, trees, leaves })
    }
}
