//! Saving and loading.
//!
//! Version 1 is little-endian 64-bit words: the magic bytes, the version, the seed, the number of
//! keys, the range, two class bounds, three retrieval structures, the tables' metadata, a flag
//! and the remapping if it is set, and the XXH3 of all before. Arrays carry their length.

use crate::hashing::ClassBounds;
use crate::metadata::Tables;
use crate::remap::Remap;
use crate::{FormatError, LoadError, MAX_KEYS, SicHash};
use bumped_ribbon::Retrieval;
use phf_blocks::codec::{Reader, Writer, require};
use std::io::{Read, Write};

const MAGIC: &[u8; 8] = b"SicHash\0";
const VERSION: u64 = 1;

impl SicHash {
    /// The function in a versioned, checksummed format that is the same on every platform.
    pub fn to_bytes(&self) -> Vec<u8> {
        let mut out = Writer::new(MAGIC, VERSION);
        let [second_class, third_class] = self.classes.0;
        for word in [self.seed, self.keys as u64, self.range as u64, second_class, third_class] {
            out.word(word);
        }
        self.choices.iter().for_each(|retrieval| retrieval.write(&mut out));
        self.tables.write(&mut out);
        out.word(self.remap.is_some().into());
        self.remap.iter().for_each(|remap| remap.write(&mut out));
        out.finish()
    }

    /// Reads [`to_bytes`](Self::to_bytes). Damaged bytes give an error. Even bytes forged with a
    /// matching checksum can't make loading or a query panic or leave the range.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, FormatError> {
        let mut reader = Reader::new(bytes, MAGIC, VERSION)?;
        let input = &mut reader;
        let function = Self {
            seed: input.word()?,
            keys: input.at_most(MAX_KEYS as u64, "the number of keys")?,
            range: input.at_most(u64::MAX, "the range")?,
            classes: ClassBounds([input.word()?, input.word()?]),
            choices: [Retrieval::read(input)?, Retrieval::read(input)?, Retrieval::read(input)?],
            tables: Tables::read(input)?,
            remap: match input.at_most(1, "the remapping flag")? {
                0 => None,
                _ => Some(Remap::read(input)?),
            },
        };
        require(function.keys <= function.range, "the range")?;
        reader.finish()?;
        Ok(function)
    }

    /// Writes [`to_bytes`](Self::to_bytes) to a file or any other writer.
    pub fn save(&self, mut out: impl Write) -> std::io::Result<()> {
        out.write_all(&self.to_bytes())?;
        out.flush()
    }

    /// Reads a saved function, which must be all that `input` holds.
    pub fn load(mut input: impl Read) -> Result<Self, LoadError> {
        let mut bytes = Vec::new();
        // The wrong file may be huge, so look at its start first.
        input.by_ref().take(MAGIC.len() as u64).read_to_end(&mut bytes)?;
        if bytes == MAGIC {
            input.read_to_end(&mut bytes)?;
        }
        Ok(Self::from_bytes(&bytes)?)
    }
}
