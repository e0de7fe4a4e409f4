//! The words of a saved function.
//!
//! Version 1: the seed, the number of segments, the keys before each block and before the end, and
//! the retrieval structure.

use crate::hashing::EdgeHashes;
use crate::{FormatError, Wbpm};
use bumped_ribbon::Retrieval;
use phf_blocks::codec::{Reader, Writer, require};
use phf_blocks::container::Stored;

impl Wbpm {
    phf_blocks::saving_methods!();
}

// SAFETY: the arrays go into private fields, which are never changed or moved out.
unsafe impl Stored for Wbpm {
    const MAGIC: &'static [u8; 8] = b"WBPM\0\0\0\0";
    const VERSION: u64 = 1;

    fn write(&self, out: &mut Writer) {
        out.word(self.seed);
        out.word(self.edge_hashes.segments);
        out.numbers(&self.offsets);
        self.matched.write(out);
    }

    fn read(input: &mut Reader) -> Result<Self, FormatError> {
        let seed = input.word()?;
        let segments = input.at_most(u32::MAX.into(), "the segments")?;
        require(segments > 0, "the segments")?;
        let offsets: Box<[u32]> = input.numbers()?;
        require(offsets.len() >= 2 && offsets.is_sorted(), "the blocks")?;
        Ok(Self {
            seed,
            offsets,
            edge_hashes: EdgeHashes::new(segments),
            matched: Retrieval::read(input)?,
        })
    }
}
