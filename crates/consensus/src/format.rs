//! The words of a saved function.
//!
//! Version 1: the seed and the number of keys; the layout, the width of each level's fields and the
//! strings of seeds; and the layers, the thresholds, a RecSplit of the rest and the holes. If the
//! layout says so, the leaves follow: the slots of a bucket, the widths of their fields and their string.

use crate::leaves::Leaves;
use crate::trees::Trees;
use crate::{Consensus, FormatError, MAX_KEYS};
use exact_buckets::Buckets;
use phf_blocks::codec::{Reader, Writer};
use phf_blocks::container::Stored;

impl Consensus {
    phf_blocks::saving_methods!();
}

// SAFETY: the arrays go into private fields, which are never changed or moved out.
unsafe impl Stored for Consensus {
    const MAGIC: &'static [u8; 8] = b"Consens\0";
    const VERSION: u64 = 1;

    fn write(&self, out: &mut Writer) {
        out.word(self.seed);
        out.word(self.keys as u64);
        self.trees.write(out);
        self.buckets.write(out);
        if let Some(leaves) = &self.leaves {
            leaves.write(out);
        }
    }

    fn read(input: &mut Reader) -> Result<Self, FormatError> {
        let (seed, keys) = (input.word()?, input.at_most(MAX_KEYS as u64, "the number of keys")?);
        let trees = Trees::read(input, keys)?;
        let full_buckets = keys / trees.fields().bucket_size();
        let buckets = Buckets::read(input, full_buckets)?;
        let leaves = match trees.fields().has_leaves() {
            true => Some(Leaves::read(input, trees.fields(), full_buckets)?.into()),
            false => None,
        };
        Ok(Self { seed, keys, buckets, trees, leaves })
    }
}
