//! The geometry of a layer: where a hash's equation starts, and which slots it selects.

use phf_blocks::mix::{remix, scale};

/// The number of slots that an equation spans.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Width {
    /// Shorter eliminations, but more bumping: about 0.07 bits per value larger.
    W32 = 32,
    /// The smallest.
    #[default]
    W64 = 64,
}

impl Width {
    /// Start slots that share one two-bit bumping code: w² / (4 log2 w), as a power of two.
    #[inline(always)]
    pub(crate) const fn bucket_slots(self) -> usize {
        match self {
            Self::W32 => 32,
            Self::W64 => 128,
        }
    }

    /// For each code, how many of a bucket's first start slots are bumped.
    #[inline(always)]
    pub(crate) const fn thresholds(self) -> &'static [usize; 4] {
        match self {
            Self::W32 => &[0, 4, 12, 32],
            Self::W64 => &[0, 12, 28, 128],
        }
    }

    /// The last slots of a segment, at which no equation starts.
    #[inline(always)]
    const fn seam(self) -> usize {
        self as usize - 1
    }

    #[inline(always)]
    pub(crate) const fn bucket_of(self, start: usize) -> usize {
        start >> self.bucket_slots().ilog2()
    }

    /// Only the lowest two bits of `code` count.
    #[inline(always)]
    pub(crate) fn is_bumped(self, start: usize, code: u8) -> bool {
        start & (self.bucket_slots() - 1) < self.thresholds()[usize::from(code & 3)]
    }

    /// The slots that a hash's equation selects, from its start on.
    #[inline(always)]
    pub(crate) const fn row(self, hash: u64) -> u64 {
        // Neighbours share their high bits; the product brings the low ones up.
        hash.wrapping_mul(0xFF51_AFD7_ED55_8CCD) >> (64 - self as u32) | 1
    }

    /// Equations offered per slot. More fills the layer better but bumps more queries.
    pub(crate) fn overload(self) -> f64 {
        match self {
            Self::W32 => 1.10,
            Self::W64 => 1.06,
        }
    }
}

/// A segment is whole buckets and whole words of the solution.
pub(crate) const SEGMENT_UNIT: usize = 128;

/// With fewer equations than this a layer gets slack, so that it is the last.
const LAST_LAYER_ENTRIES: usize = 400;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Shape {
    pub bits: u32,
    pub width: Width,
    pub segments: usize,
    pub segment_slots: usize,
    /// `starts` of all segments together.
    pub all_starts: u64,
}

impl Shape {
    pub fn new(bits: u32, width: Width, segments: usize, segment_slots: usize) -> Self {
        let all_starts = (segments * (segment_slots - width.seam())) as u64;
        Self { bits, width, segments, segment_slots, all_starts }
    }

    pub fn for_entries(
        bits: u32,
        width: Width,
        overload: f64,
        entries: usize,
        segments: usize,
    ) -> Self {
        let share = entries as f64 / segments as f64;
        let slots = if entries < LAST_LAYER_ENTRIES {
            1.1 * share + 1.5 * SEGMENT_UNIT as f64
        } else {
            share / overload + f64::from(width as u32 / 2)
        };
        let units = (slots / SEGMENT_UNIT as f64).round().max(1.0) as usize;
        Self::new(bits, width, segments, units * SEGMENT_UNIT)
    }

    pub fn slots(&self) -> usize {
        self.segments * self.segment_slots
    }

    /// Slots of a segment at which an equation can start without leaving the segment.
    #[inline(always)]
    pub fn starts(&self) -> usize {
        self.segment_slots - self.width.seam()
    }

    /// The start slot within the hash's segment; below `starts`.
    #[inline(always)]
    pub fn local_start(&self, hash: u64) -> usize {
        scale(hash.wrapping_mul(self.segments as u64), self.starts() as u64) as usize
    }

    /// The start slot within the layer; it grows with the hash.
    #[inline(always)]
    pub fn start(&self, hash: u64) -> usize {
        // The segment's first slot plus `local_start`, with a shorter chain of multiplications.
        let segment = scale(hash, self.segments as u64) as usize;
        scale(hash, self.all_starts) as usize + segment * self.width.seam()
    }
}

/// The hash that stands for `hash` in the layer at `depth`.
#[inline(always)]
pub(crate) fn hash_at(depth: u64, hash: u64) -> u64 {
    if depth == 0 { hash } else { remix(hash, depth) }
}
