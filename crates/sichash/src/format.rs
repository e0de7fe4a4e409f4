//! The words of a saved function.
//!
//! Version 1: the seed, the number of keys, the range, two class bounds, three retrieval
//! structures, the tables' metadata, and a flag with the remapping if it is set. Arrays carry their
//! length.

use crate::hashing::ClassBounds;
use crate::metadata::Tables;
use crate::remap::Remap;
use crate::{FormatError, MAX_KEYS, SicHash};
use bumped_ribbon::Retrieval;
use phf_blocks::codec::{Reader, Writer, require};
use phf_blocks::container::Stored;

impl SicHash {
    phf_blocks::saving_methods!();
}

// SAFETY: the arrays go into private fields, which are never changed or moved out.
unsafe impl Stored for SicHash {
    const MAGIC: &'static [u8; 8] = b"SicHash\0";
    const VERSION: u64 = 1;

    fn write(&self, out: &mut Writer) {
        let [second_class, third_class] = self.classes.0;
        for word in [self.seed, self.keys as u64, self.range as u64, second_class, third_class] {
            out.word(word);
        }
        self.choices.iter().for_each(|retrieval| retrieval.write(out));
        self.tables.write(out);
        out.word(self.remap.is_some().into());
        self.remap.iter().for_each(|remap| remap.write(out));
    }

    fn read(input: &mut Reader) -> Result<Self, FormatError> {
        let (seed, keys) = (input.word()?, input.at_most(MAX_KEYS as u64, "the number of keys")?);
        let function = Self {
            seed,
            keys,
            range: input.at_most(u64::MAX, "the range")?,
            classes: ClassBounds([input.word()?, input.word()?]),
            choices: [Retrieval::read(input)?, Retrieval::read(input)?, Retrieval::read(input)?],
            tables: Tables::read(input, keys)?,
            remap: match input.at_most(1, "the remapping flag")? {
                0 => None,
                _ => Some(Remap::read(input)?),
            },
        };
        require(function.keys <= function.range, "the range")?;
        Ok(function)
    }
}
