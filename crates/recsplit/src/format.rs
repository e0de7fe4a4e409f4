//! The words of a saved function.
//!
//! Version 1: the seed, the leaf size, the keys of each bucket, and the trees. Where each tree
//! begins is found again by walking them, which also shows that every query stays within them.

use crate::tree::{self, Node};
use crate::{FormatError, LEAF_SIZES, MAX_KEYS, RecSplit};
use phf_blocks::bits;
use phf_blocks::codec::{Reader, Writer, require};
use phf_blocks::container::Stored;
use phf_blocks::sequence::PrefixSums;
use phf_blocks::words::Words;

impl RecSplit {
    phf_blocks::saving_methods!();
}

// SAFETY: the arrays go into private fields, which are never changed or moved out.
unsafe impl Stored for RecSplit {
    const MAGIC: &'static [u8; 8] = b"RecSplit";
    const VERSION: u64 = 1;

    fn write(&self, out: &mut Writer) {
        out.word(self.seed);
        out.word(tree::leaf_size(self.nodes) as u64);
        self.bucket_keys.write(out);
        out.array(&self.trees);
    }

    fn read(input: &mut Reader) -> Result<Self, FormatError> {
        let (seed, leaf) = (input.word()?, input.at_most(u64::MAX, "the leaf size")?);
        require(LEAF_SIZES.contains(&leaf), "the leaf size")?;
        let (bucket_keys, trees) = (PrefixSums::read(input)?, input.array()?);
        let buckets = walk(tree::nodes(leaf), &bucket_keys, &trees)
            .ok_or(FormatError::Inconsistent("the trees"))?;
        let keys: u64 = buckets.iter().map(|&(keys, _)| u64::from(keys)).sum();
        require(!buckets.is_empty() && keys <= MAX_KEYS as u64, "the number of keys")?;
        Ok(Self::new(seed, leaf, trees, &buckets))
    }
}

/// The keys and the bits of each bucket. `None` unless the trees fill their words.
fn walk(nodes: &[Node], bucket_keys: &PrefixSums, trees: &Words) -> Option<Vec<(u16, u16)>> {
    let (mut buckets, mut start) = (Vec::new(), 0);
    for bucket in 0..bucket_keys.terms() {
        let keys = u16::try_from(bucket_keys.span(bucket).1).ok()?;
        let node = nodes.get(usize::from(keys))?;
        let end = after_ones(trees, start + usize::from(node.fixed_bits), node.seeds.into())?;
        buckets.push((keys, u16::try_from(end - start).ok()?));
        start = end;
    }
    (trees.len() == bits::padded_words(start)).then_some(buckets)
}

/// The position that follows the next `ones` ones.
fn after_ones(words: &Words, mut position: usize, mut ones: u32) -> Option<usize> {
    while ones > 0 {
        if position / 64 + 1 >= words.len() {
            return None;
        }
        let window = bits::window(words, position);
        if window.count_ones() >= ones {
            return Some(position + bits::select_from(&[window], 0, ones - 1) + 1);
        }
        (position, ones) = (position + 64, ones - window.count_ones());
    }
    Some(position)
}
