//! The words of a saved function.
//!
//! Version 1: the seed and the number of keys; the layout, the width of each level's fields and the
//! strings of seeds; and the layers, the thresholds, a RecSplit of the rest and the holes.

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
    }

    fn read(input: &mut Reader) -> Result<Self, FormatError> {
        let (seed, keys) = (input.word()?, input.at_most(MAX_KEYS as u64, "the number of keys")?);
        let trees = Trees::read(input, keys)?;
        let full_buckets = keys / trees.bucket_size();
        let buckets = Buckets::read(input, full_buckets)?;
        Ok(Self { seed, keys, in_buckets: full_buckets * trees.bucket_size(), buckets, trees })
    }
}
