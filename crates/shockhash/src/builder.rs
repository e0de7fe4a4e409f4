use crate::function::Sides;
use crate::orientation::MOST_CELLS;
use crate::records::{Leaf, Records};
use crate::search::Search;
use crate::{Error, Flat, Instructions, InvalidParameter, Key, KeyOf, MAX_KEYS};
use exact_buckets::Dealer;
use phf_blocks::parallel::{self, MAX_THREADS};
use phf_blocks::seeds::with_fresh_seeds;
use phf_blocks::{Function, Typed};
use std::marker::PhantomData;
use std::ops::RangeInclusive;

/// The leaf sizes that a builder accepts are the even ones among these.
pub const LEAF_SIZES: RangeInclusive<usize> = 24..=2 * MOST_CELLS;

/// A thread takes so many leaves at a time.
const SHARE: usize = 256;

/// The settings of a [`Flat`]. The result does not depend on threads or instructions.
#[derive(Clone)]
#[must_use]
pub struct FlatBuilder<S> {
    leaf_size: usize,
    seed: u64,
    threads: usize,
    instructions: Instructions,
    sides: PhantomData<S>,
}

impl<S: Clone> Copy for FlatBuilder<S> {}

impl<S: Sides> Default for FlatBuilder<S> {
    fn default() -> Self {
        Self::new()
    }
}

impl<S: Sides> FlatBuilder<S> {
    /// Leaves of 64 keys.
    pub fn new() -> Self {
        Self {
            leaf_size: 64,
            seed: 0,
            threads: 1,
            instructions: Instructions::Detected,
            sides: PhantomData,
        }
    }

    /// Larger leaves save space. From 64 on, eight more keys about double the time to build.
    pub fn leaf_size(self, leaf_size: usize) -> Self {
        Self { leaf_size, ..self }
    }

    /// The first seed to hash the keys with; its successors follow if hashes collide.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// The threads to build with; 1 by default.
    pub fn threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// The best that the processor has, by default.
    pub fn instructions(self, instructions: Instructions) -> Self {
        Self { instructions, ..self }
    }

    /// Whether [`build`](Self::build) would accept these settings.
    pub fn check(&self) -> Result<(), InvalidParameter> {
        InvalidParameter::check("leaf size", self.leaf_size, LEAF_SIZES)?;
        if !self.leaf_size.is_multiple_of(2) {
            let value = self.leaf_size.to_string();
            return Err(InvalidParameter { name: "leaf size", value, allowed: "even".into() });
        }
        InvalidParameter::check("threads", self.threads, 1..=MAX_THREADS)
    }

    /// Builds a function for distinct `keys`, which takes only keys of their type.
    pub fn build_typed<K, Q: KeyOf<K> + Sync>(&self, keys: &[Q]) -> Result<Typed<K, Flat<S>>, Error>
    where
        Flat<S>: Function,
    {
        self.build(keys).map(Typed::from_untyped)
    }

    /// Builds a function for distinct `keys`. It takes any [`Key`], and one of another type gives a
    /// wrong value.
    pub fn build<K: Key + Sync>(&self, keys: &[K]) -> Result<Flat<S>, Error> {
        self.check()?;
        InvalidParameter::check("the number of keys", keys.len(), 0..=MAX_KEYS)?;
        with_fresh_seeds(keys, self.seed, |seed| Ok(self.attempt(keys, seed)))
    }

    /// `None` if equal hashes may be in the way.
    fn attempt<K: Key + Sync>(&self, keys: &[K], seed: u64) -> Option<Flat<S>> {
        let Self { leaf_size, threads, instructions, .. } = *self;
        let dealer = Dealer { bucket_size: leaf_size, threads, instructions };
        let (buckets, mut hashes) = dealer.deal(keys, seed)?;
        let (records, sides) = self.solve(&mut hashes)?;
        Some(Flat { seed, keys: keys.len(), leaf_size, buckets, records, sides })
    }

    /// It is apart from `attempt`, so that it is compiled once for all types of keys.
    fn solve(&self, hashes: &mut [u64]) -> Option<(Records, S)> {
        let shares = hashes.chunks_mut(SHARE * self.leaf_size).collect();
        let leaves = parallel::try_map(shares, self.threads, |search, _, hashes| {
            self.instructions.run(
                #[inline(always)]
                || self.solve_leaves(hashes, search).ok_or(()),
            )
        });
        let mut leaves = leaves.ok()?.concat();
        let records = Records::new(&mut leaves, S::bits_in_record(self.leaf_size), S::FOR_SWAP);
        Some((records, S::new(hashes, &leaves, self.threads, self.instructions)?))
    }

    #[inline(always)]
    fn solve_leaves(&self, hashes: &mut [u64], search: &mut Search) -> Option<Vec<Leaf>> {
        let mut records = Vec::with_capacity(SHARE);
        for leaf in hashes.chunks_mut(self.leaf_size) {
            // That brings each set together, and equal hashes too.
            leaf.sort_unstable_by_key(|hash| hash.rotate_right(1));
            if leaf.windows(2).any(|pair| pair[0] == pair[1]) {
                return None;
            }
            records.push(search.run(leaf, |seeds, upper, lower| {
                Some(Leaf { seeds, bits: S::bits_of_leaf(leaf, upper, lower)? })
            })?);
        }
        Some(records)
    }
}
