//! A key's way down its bucket's tree.

use crate::hashing;
use crate::tree::Node;
use phf_blocks::bits;
use phf_blocks::words::StoredWord;
use std::hint::{black_box, cold_path};

/// The position of `hash` among the `size` keys of the tree that begins at bit `fixed`.
#[inline(always)]
pub(crate) fn position(
    nodes: &[Node],
    trees: &[StoredWord],
    hash: u64,
    fixed: usize,
    size: u32,
) -> u32 {
    if size < 2 {
        return 0;
    }
    let node = &nodes[size as usize];
    let unary = fixed + usize::from(node.fixed_bits);
    let end = bits::next_one(trees, unary);
    let mut at = Descent {
        nodes,
        trees,
        hash,
        node,
        size,
        before: 0,
        depth: 0,
        fixed,
        end,
        high: end - unary,
    };
    if node.upper_seeds > 0 {
        // The upper nodes' unary parts lie together, so only the last step from them is far.
        let mut skipped_seeds = u32::from(node.upper_seeds) - 1;
        loop {
            let (parent, skipped) = at.enter_part(at.seeded_early());
            skipped_seeds += skipped * u32::from(parent.part_lower_seeds);
            if at.node.upper_seeds == 0 {
                break;
            }
            at.read_unary(at.end, skipped * u32::from(parent.part_upper_seeds));
        }
        if at.size == 1 {
            return at.before;
        }
        at.read_unary(end, skipped_seeds);
    }
    while at.node.unit > 1 {
        let (parent, skipped) = at.enter_part(at.seeded());
        if at.size == 1 {
            return at.before;
        }
        at.read_unary(at.end, skipped * u32::from(parent.part_lower_seeds));
    }
    at.before + u32::from(hashing::leaf_position(at.seeded(), at.size as u16))
}

struct Descent<'a> {
    nodes: &'a [Node],
    trees: &'a [StoredWord],
    hash: u64,
    node: &'a Node,
    /// The keys in the node, and to its left.
    size: u32,
    before: u32,
    depth: u32,
    /// Where the seed's fixed-width part begins, where its unary part ends, and that part's value.
    fixed: usize,
    end: usize,
    high: usize,
}

impl<'a> Descent<'a> {
    #[inline(always)]
    fn seed(&self) -> u64 {
        let low = bits::glimpse(self.trees, self.fixed) & !(u64::MAX << self.node.rice);
        (self.high as u64) << self.node.rice | low
    }

    #[inline(always)]
    fn seeded(&self) -> u16 {
        hashing::seeded(self.hash, self.depth, self.seed())
    }

    /// An upper node's seed nearly always lies in the first round, whose fingerprint need not wait for it.
    #[inline(always)]
    fn seeded_early(&self) -> u16 {
        if let Ok(seed) = u8::try_from(self.seed()) {
            return hashing::seeded(self.hash, self.depth, seed.into());
        }
        cold_path();
        // Otherwise the compiler joins the two cases again.
        hashing::seeded(black_box(self.hash), self.depth, self.seed())
    }

    /// Moves to the key's part, except for its unary part. Gives the node left, and the parts skipped.
    #[inline(always)]
    fn enter_part(&mut self, seeded: u16) -> (&'a Node, u32) {
        let (parent, unit) = (self.node, u32::from(self.node.unit));
        let skipped = hashing::part(seeded, parent.parts);
        self.before += skipped * unit;
        self.size = unit.min(self.size - skipped * unit);
        self.fixed +=
            usize::from(parent.rice) + skipped as usize * usize::from(parent.part_fixed_bits);
        self.node = &self.nodes[self.size as usize];
        self.depth += 1;
        (parent, skipped)
    }

    /// Reads the unary part that follows the one that ends at `end`, and `skipped` more.
    #[inline(always)]
    fn read_unary(&mut self, end: usize, skipped: u32) {
        let (last_skipped, distance) = bits::select_pair_from(self.trees, end, skipped);
        (self.end, self.high) = (last_skipped + distance, distance - 1);
    }
}
