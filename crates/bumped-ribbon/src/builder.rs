//! Building all layers, from entries in memory or from segments that the caller solves.

use crate::layer::Layer;
use crate::shape::{Shape, Width, hash_at};
use crate::solver::Entries;
use crate::{Error, MAX_BITS, MAX_LAYERS, Retrieval, SolvedSegment, Solver};
use phf_blocks::cpu::Instructions;
use phf_blocks::mix::scale;
use phf_blocks::partition::bin;
use phf_blocks::{InvalidParameter, parallel};

/// Entries per segment where the crate chooses. They come in random order, so their system should
/// fit the L2 cache.
const SEGMENT_ENTRIES: usize = 24_000;

/// Keeps slots and the positions of entries well within 32 bits.
const MAX_SEGMENT_SLOTS: usize = 1 << 24;

/// The overloads that a [`Builder`] accepts.
pub const OVERLOADS: std::ops::RangeInclusive<f64> = 0.9..=1.2;

/// The settings of a [`Retrieval`]. The result does not depend on threads or instructions.
#[derive(Debug, Clone, Copy)]
pub struct Builder {
    bits: u32,
    width: Width,
    overload: f64,
    threads: usize,
    pub(crate) instructions: Instructions,
}

impl Builder {
    /// For values of `bits` bits, from 1 to [`MAX_BITS`].
    pub fn new(bits: u32, width: Width) -> Result<Self, Error> {
        InvalidParameter::check("bits", bits, 1..=MAX_BITS)?;
        let overload = width.overload();
        Ok(Self { bits, width, overload, threads: 1, instructions: Instructions::Detected })
    }

    /// The equations that are offered for each slot: by default 1.06 at a width of 64, and 1.1 at
    /// 32. With fewer, less is bumped and more slots stay empty, which is faster and larger.
    pub fn overload(self, overload: f64) -> Self {
        Self { overload, ..self }
    }

    /// The threads to build with; 1 by default.
    pub fn threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// The best that the processor has, by default.
    pub fn instructions(self, instructions: Instructions) -> Self {
        Self { instructions, ..self }
    }

    /// Stores `values[i]` for `hashes[i]`. A hash may repeat, with the same value.
    pub fn build(&self, hashes: &[u64], values: &[u8]) -> Result<Retrieval, Error> {
        InvalidParameter::check("the number of values", values.len(), hashes.len()..=hashes.len())?;
        let largest = values.iter().copied().max().unwrap_or(0);
        InvalidParameter::check("a value", largest, 0..=u8::MAX >> (8 - self.bits))?;
        let entries = Entries { hashes: hashes.to_vec(), values: values.to_vec() };
        let (first, bumped) = self.layer(0, vec![entries])?;
        self.deeper_layers(first, bumped)
    }

    /// For callers whose entries are already split: a hash belongs to segment
    /// `(hash * segments) >> 64`. About `entries` entries are expected in all.
    pub fn plan(&self, entries: usize, segments: usize) -> Result<Plan, Error> {
        let fewest = entries.div_ceil(MAX_SEGMENT_SLOTS / 2).max(1);
        InvalidParameter::check("segments", segments, fewest..=u32::MAX as usize)?;
        InvalidParameter::check("overload", self.overload, OVERLOADS)?;
        let shape = Shape::for_entries(self.bits, self.width, self.overload, entries, segments);
        Ok(Plan { builder: *self, shape, depth: 0 })
    }

    fn layer(&self, depth: u64, parts: Vec<Entries>) -> Result<(Layer, Vec<Entries>), Error> {
        let count = total(&parts);
        let segments = count.div_ceil(SEGMENT_ENTRIES).max(1);
        let plan = Plan { depth, ..self.plan(count, segments)? };
        let empty = |_| Entries { hashes: bin(count / segments), values: bin(count / segments) };
        let mut bins: Vec<Entries> = (0..segments).map(empty).collect();
        for part in parts {
            for (hash, value) in part.hashes.into_iter().zip(part.values) {
                bins[scale(hash_at(depth, hash), segments as u64) as usize].push(hash, value);
            }
        }
        let solved = parallel::try_map(bins, self.threads, |solver: &mut Solver, _, bin| {
            solver.solve(&plan, &bin.hashes, &bin.values)
        })?;
        Ok(Layer::join(plan.shape, solved))
    }

    fn deeper_layers(&self, first: Layer, mut bumped: Vec<Entries>) -> Result<Retrieval, Error> {
        let mut deeper = Vec::new();
        while total(&bumped) > 0 {
            if deeper.len() == MAX_LAYERS {
                return Err(Error::Unsolvable);
            }
            let offered = total(&bumped);
            let (layer, rest) = self.layer(deeper.len() as u64 + 1, bumped)?;
            deeper.push(layer);
            bumped = rest;
            // Copies of one hash crowd their bucket, so they are bumped from every layer.
            if 2 * total(&bumped) > offered {
                let distinct = |part: &Entries| Entries::distinct(&part.hashes, &part.values);
                bumped = bumped.iter().map(distinct).collect::<Result<_, _>>()?;
            }
        }
        Ok(Retrieval { first, deeper: deeper.into() })
    }
}

fn total(parts: &[Entries]) -> usize {
    parts.iter().map(|part| part.hashes.len()).sum()
}

/// The shape of a first layer, whose segments the caller hands to a [`Solver`].
#[derive(Debug, Clone, Copy)]
pub struct Plan {
    pub(crate) builder: Builder,
    pub(crate) shape: Shape,
    pub(crate) depth: u64,
}

impl Plan {
    /// Joins the segments and stores what they bumped.
    ///
    /// Panics unless `segments` are all of this plan's, in order.
    pub fn finish(&self, segments: Vec<SolvedSegment>) -> Result<Retrieval, Error> {
        let (first, bumped) = Layer::join(self.shape, segments);
        self.builder.deeper_layers(first, bumped)
    }
}
