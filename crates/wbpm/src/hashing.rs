//! A key's edges, and the hashes under which the retrieval knows them.

use phf_blocks::mix::{fingerprint, remix, scale};

/// The edges of a key. A matching needs about ln n + ln ln n; this bounds a foreign key's query.
pub(crate) const EDGES: u8 = 64;

/// The slot, below `slots`, of the edge with index `edge` and weight `edge + 1`.
#[inline(always)]
pub(crate) fn slot(hash: u64, edge: u8, slots: u32) -> u32 {
    let fresh = fingerprint(hash.rotate_left(edge.into()), edge.into());
    ((u64::from(fresh) * u64::from(slots)) >> 32) as u32
}

/// Gives each edge a hash in its key's segment, so that segments are solved one at a time.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct EdgeHashes {
    pub segments: u64,
    width: u64,
}

impl EdgeHashes {
    pub fn new(segments: usize) -> Self {
        Self { segments: segments as u64, width: u64::MAX / segments as u64 }
    }

    #[inline(always)]
    pub fn of(&self, hash: u64, edge: u8) -> u64 {
        let segment = scale(hash, self.segments);
        // The start is rounded up and the width down, so the result can't leave the segment.
        let start = segment * self.width + segment;
        start + scale(remix(hash, edge.into()), self.width - self.segments)
    }
}
