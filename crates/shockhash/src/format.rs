//! The words of a saved function.
//!
//! Version 1: the seed, the number of keys and the leaf size; the buckets; the widths of codes, the
//! records and the long codes; and for ShockHash the retrieval structure.

use crate::function::Sides;
use crate::records::Records;
use crate::{Flat, FormatError, LEAF_SIZES, MAX_KEYS};
use exact_buckets::Buckets;
use phf_blocks::codec::{Reader, Writer, require};
use phf_blocks::container::Stored;

impl<S: Sides> Flat<S> {
    phf_blocks::saving_methods!();
}

// SAFETY: the arrays go into private fields, which are never changed or moved out.
unsafe impl<S: Sides> Stored for Flat<S> {
    const MAGIC: &'static [u8; 8] = S::MAGIC;
    const VERSION: u64 = 1;

    fn write(&self, out: &mut Writer) {
        for word in [self.seed, self.keys as u64, self.leaf_size as u64] {
            out.word(word);
        }
        self.buckets.write(out);
        self.records.write(out);
        self.sides.write(out);
    }

    fn read(input: &mut Reader) -> Result<Self, FormatError> {
        let seed = input.word()?;
        let keys = input.at_most(MAX_KEYS as u64, "the number of keys")?;
        let leaf_size = input.at_most(u64::MAX, "the leaf size")?;
        require(LEAF_SIZES.contains(&leaf_size), "the leaf size")?;
        let buckets = Buckets::read(input, keys / leaf_size)?;
        let records = Records::read(input, keys / leaf_size, S::bits_in_record(leaf_size))?;
        Ok(Self { seed, keys, leaf_size, buckets, records, sides: S::read(input)? })
    }
}
