//! Where each split's field lies. That depends on the parameters and the number of buckets alone.

use crate::BUCKET_SIZES;
use crate::leaves::LEAF_KEYS;
use crate::sides::SEED_BITS;
use phf_blocks::codec::{FormatError, Reader, Writer, require};
use std::ops::Range;

/// Positions have this many binary places, so that fields can have a fractional width on average.
pub const PLACES: u32 = 20;

/// Buckets are searched in groups of this many keys, each on its own and from its own roots.
pub const GROUP_KEYS: usize = 1 << 18;

/// With this many bits to spare, a split finds no seed once in ten million times.
const MOST_SLACK: f64 = 4.0;

/// In [`Layout::Query`], the bits that the top split gives up to the first split of each level.
const HEAD_START: f64 = 0.715;

/// The order of the splits' fields.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Layout {
    /// Level by level, across all buckets. It is the faster to build.
    #[default]
    Levels,
    /// Bucket by bucket, so that a query reads from one place.
    Query,
}

/// The splits of equally many keys.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Level {
    /// Where the first split of the first bucket ends.
    first: u64,
    per_bucket: u64,
    per_split: u64,
}

impl Level {
    /// Where a split's field ends, if the roots of its own string took no room.
    #[inline(always)]
    pub fn end(&self, bucket: usize, split: usize) -> usize {
        let end = self.first + bucket as u64 * self.per_bucket + split as u64 * self.per_split;
        (end >> PLACES) as usize
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Fields {
    pub layout: Layout,
    /// The logarithm of the keys that halving ends with.
    leaf_log: u8,
    /// From the whole bucket down.
    pub levels: Box<[Level]>,
}

impl Fields {
    pub fn new(
        layout: Layout,
        has_leaves: bool,
        bucket_size: usize,
        overhead: f64,
        buckets: usize,
    ) -> Self {
        let levels = bucket_size.ilog2() - u32::from(leaf_log(has_leaves));
        let widths: Vec<_> =
            (0..levels).map(|level| width(bucket_size >> level, overhead)).collect();
        Self::of_widths(layout, leaf_log(has_leaves), &widths, buckets)
    }

    fn of_widths(layout: Layout, leaf_log: u8, widths: &[u64], buckets: usize) -> Self {
        let bucket_size = 1 << (widths.len() + usize::from(leaf_log));
        let levels = match layout {
            Layout::Levels => by_level(widths, buckets, buckets.div_ceil(GROUP_KEYS / bucket_size)),
            Layout::Query => by_bucket(widths),
        };
        Self { layout, leaf_log, levels: levels.into() }
    }

    /// A bit for the layout and one for leaves. Then the widths themselves, as computing them takes
    /// floating point.
    pub fn write(&self, out: &mut Writer) {
        out.word(u64::from(self.layout == Layout::Query) | u64::from(self.has_leaves()) << 1);
        out.words(&Vec::from_iter(self.levels.iter().map(|level| level.per_split)));
    }

    pub fn read(input: &mut Reader, keys: usize) -> Result<Self, FormatError> {
        let flags = input.at_most(3, "the layout")?;
        let layout = if flags & 1 == 1 { Layout::Query } else { Layout::Levels };
        let leaf_log = leaf_log(flags & 2 == 2);
        let widths = input.words()?;
        let bucket_log = widths.len() + usize::from(leaf_log);
        require(bucket_log < 32 && BUCKET_SIZES.contains(&(1 << bucket_log)), "the bucket size")?;
        require(widths.iter().all(|&width| width >> PLACES < SEED_BITS.into()), "a field's width")?;
        Ok(Self::of_widths(layout, leaf_log, &widths, keys >> bucket_log))
    }

    pub fn has_leaves(&self) -> bool {
        self.leaf_log > 0
    }

    /// The bits of all strings, up to the last field of `bucket`.
    pub fn bits_through(&self, bucket: usize) -> usize {
        let ends =
            self.levels.iter().zip(0..).map(|(level, depth)| level.end(bucket, (1 << depth) - 1));
        self.roots_before(bucket) + ends.max().unwrap_or(0)
    }

    #[inline(always)]
    pub fn bucket_size(&self) -> usize {
        1 << (self.levels.len() + usize::from(self.leaf_log))
    }

    /// What halving makes of a bucket: single keys, or leaves.
    #[inline(always)]
    pub fn parts(&self) -> usize {
        1 << self.levels.len()
    }

    pub fn buckets_per_group(&self) -> usize {
        GROUP_KEYS / self.bucket_size()
    }

    /// The bits that the roots of a string take before the fields of `bucket`.
    #[inline(always)]
    pub fn roots_before(&self, bucket: usize) -> usize {
        SEED_BITS as usize * (bucket * self.bucket_size() / GROUP_KEYS + 1)
    }

    /// The widths of the fields that `buckets` have on `levels`, in the order of the search.
    pub fn widths(&self, buckets: Range<usize>, levels: Range<usize>, widths: &mut Vec<u8>) {
        let top = self.levels[levels.start];
        let origin = match self.layout {
            Layout::Levels => top.first - top.per_split,
            Layout::Query => 0,
        };
        let mut start = ((origin + buckets.start as u64 * top.per_bucket) >> PLACES) as usize;
        widths.clear();
        for bucket in buckets {
            for level in levels.clone() {
                widths.extend((0..1 << level).map(|split| {
                    let end = self.levels[level].end(bucket, split);
                    (end - std::mem::replace(&mut start, end)) as u8
                }));
            }
        }
    }
}

fn leaf_log(has_leaves: bool) -> u8 {
    if has_leaves { LEAF_KEYS.ilog2() as u8 } else { 0 }
}

pub fn fixed(bits: f64) -> u64 {
    (bits * f64::from(1 << PLACES)).ceil() as u64
}

/// The information in a split of `size` keys, and some slack: more for those that are dear to retry.
fn width(size: usize, overhead: f64) -> u64 {
    // The chance of an even split is 1/2 * 3/4 * 5/6 and so on.
    let chance: f64 = (1..=size / 2).map(|pair| 1.0 - 0.5 / pair as f64).product();
    let slack = overhead / 3.4 * (size as f64).powf(0.75);
    fixed(slack.min(MOST_SLACK) - chance.log2())
}

/// One string for each level.
fn by_level(widths: &[u64], buckets: usize, groups: usize) -> Vec<Level> {
    let (mut levels, mut start) = (Vec::new(), 0);
    for (level, &per_split) in widths.iter().enumerate() {
        let per_bucket = per_split << level;
        levels.push(Level { first: (start << PLACES) + per_split, per_bucket, per_split });
        start += ((buckets as u64 * per_bucket) >> PLACES) + groups as u64 * u64::from(SEED_BITS);
    }
    levels
}

/// One string for all. The top split can do with a narrow field, as the cheap pairs of the bucket
/// before supply it with seeds.
fn by_bucket(widths: &[u64]) -> Vec<Level> {
    let below = widths.len() as u64 - 1;
    let head_start = fixed(HEAD_START).min(widths[0] / below.max(1));
    let per_bucket = widths.iter().enumerate().map(|(level, width)| width << level).sum();
    let (mut levels, mut start) = (Vec::new(), 0);
    for (level, &per_split) in widths.iter().enumerate() {
        let first = start + per_split - head_start * (below - level as u64);
        levels.push(Level { first, per_bucket, per_split });
        start += per_split << level;
    }
    levels
}
