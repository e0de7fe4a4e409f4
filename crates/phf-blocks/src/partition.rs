//! Splitting the hashes of all keys into segments that fit the cache, and those into buckets.

use crate::mix::scale;
use crate::{Key, cpu, parallel};

/// Segments of this many keys are built within the cache, and cost little space at their seams.
pub const SEGMENT_KEYS: usize = 100_000;

/// How hashes map to buckets: each of the segments holds equally many consecutive buckets.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Layout {
    /// At least one.
    pub segments: usize,
    /// At least one.
    pub buckets_per_segment: usize,
}

impl Layout {
    /// Buckets of about `bucket_size` keys.
    pub fn new(keys: usize, bucket_size: usize) -> Self {
        let rounded = |dividend: usize, divisor: usize| ((dividend + divisor / 2) / divisor).max(1);
        let buckets = rounded(keys, bucket_size);
        let segments = buckets.div_ceil(rounded(SEGMENT_KEYS, bucket_size));
        Self { segments, buckets_per_segment: rounded(buckets, segments) }
    }

    /// Those of all segments.
    pub fn buckets(&self) -> usize {
        self.segments * self.buckets_per_segment
    }

    /// The index of a hash's bucket within its segment.
    #[inline(always)]
    pub fn local_bucket(&self, hash: u64) -> usize {
        scale(hash.wrapping_mul(self.segments as u64), self.buckets_per_segment as u64) as usize
    }
}

/// The hashes that fall into one segment, in the order of their keys.
#[derive(Debug, Default)]
pub struct Segment {
    /// One piece for each thread that hashed.
    pieces: Vec<Vec<u64>>,
}

impl From<Vec<u64>> for Segment {
    fn from(hashes: Vec<u64>) -> Self {
        Self { pieces: vec![hashes] }
    }
}

impl Segment {
    /// The number of hashes.
    pub fn len(&self) -> usize {
        self.pieces.iter().map(Vec::len).sum()
    }

    /// Whether it has no hashes.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// A stable counting sort: group `g` ends up in `sorted[bounds[g]..bounds[g + 1]]`.
    #[inline(always)]
    pub fn sort_into(&self, out: &mut Groups, groups: usize, group_of: impl Fn(u64) -> usize) {
        let Groups { sorted, bounds, labels } = out;
        labels.clear();
        for piece in &self.pieces {
            labels.extend(piece.iter().map(|&hash| group_of(hash) as u32));
        }
        // Shifted by one, so that the cursors below finish as the bounds.
        bounds.clear();
        bounds.resize(groups + 2, 0);
        for &label in labels.iter() {
            bounds[label as usize + 2] += 1;
        }
        for group in 2..bounds.len() {
            bounds[group] += bounds[group - 1];
        }
        sorted.resize(labels.len(), 0);
        let (sorted, cursors) = (sorted.as_mut_slice(), &mut bounds[1..]);
        let mut labels = labels.iter();
        for piece in &self.pieces {
            for (&hash, &label) in piece.iter().zip(&mut labels) {
                let cursor = &mut cursors[label as usize];
                sorted[*cursor] = hash;
                *cursor += 1;
            }
        }
        bounds.pop();
    }
}

/// Hashes sorted into groups, reusable from segment to segment.
#[derive(Debug, Default)]
pub struct Groups {
    /// The hashes, group after group.
    pub sorted: Vec<u64>,
    /// Where each group begins, and where the last ends.
    pub bounds: Vec<usize>,
    labels: Vec<u32>,
}

impl Groups {
    /// The hashes of each group in turn.
    pub fn iter_mut(&mut self) -> impl Iterator<Item = &mut [u64]> {
        let mut rest = self.sorted.as_mut_slice();
        self.bounds.windows(2).map_while(move |bounds| rest.split_off_mut(..bounds[1] - bounds[0]))
    }
}

/// Moves the hashes that are `wanted` to the front, without a branch, and counts them.
#[inline(always)]
pub fn move_to_front(hashes: &mut [u64], wanted: impl Fn(u64) -> bool) -> usize {
    let mut count = 0;
    for place in 0..hashes.len() {
        let is_wanted = wanted(hashes[place]);
        hashes.swap(count, place);
        count += usize::from(is_wanted);
    }
    count
}

/// More keys than random hashes ever put in a bucket of this expected size, which the layout's
/// rounding may stretch by half. Only copies of a key get here.
pub const fn bucket_limit(bucket_size: usize) -> usize {
    3 * bucket_size / 2 + 12 * bucket_size.isqrt() + 32
}

/// An empty vector that a random share of `expected` items will almost never outgrow.
pub fn bin<T>(expected: usize) -> Vec<T> {
    Vec::with_capacity(expected + 6 * expected.isqrt() + 8)
}

/// Hashes each key once, straight into its segment.
pub fn partition<K: Key + Sync>(
    keys: &[K],
    seed: u64,
    segments: usize,
    threads: usize,
) -> Vec<Segment> {
    let share = keys.len().div_ceil(threads).max(SEGMENT_KEYS / 4);
    let shares = parallel::map(keys.chunks(share).collect(), threads, |keys| {
        let mut bins: Vec<Vec<u64>> = (0..segments).map(|_| bin(keys.len() / segments)).collect();
        // Hashing a block first keeps its mispredicted branches apart from the scattered stores.
        let mut hashes = [0; 256];
        for block in keys.chunks(hashes.len()) {
            for (hash, key) in hashes.iter_mut().zip(block) {
                *hash = key.hash64(seed);
            }
            for &hash in &hashes[..block.len()] {
                let bin = &mut bins[scale(hash, segments as u64) as usize];
                // There are more streams than the hardware prefetcher follows.
                cpu::prefetch(bin.as_ptr().wrapping_add(bin.len() + 16));
                bin.push(hash);
            }
        }
        bins
    });
    let mut result: Vec<Segment> = (0..segments).map(|_| Segment::default()).collect();
    for bins in shares {
        for (segment, piece) in result.iter_mut().zip(bins) {
            segment.pieces.push(piece);
        }
    }
    result
}
