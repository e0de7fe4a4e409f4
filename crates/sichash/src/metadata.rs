//! Each table's place in the output range, and its seed.

use phf_blocks::codec::{FormatError, Reader, Writer, require};
use phf_blocks::cpu;
use phf_blocks::mix::scale;
use phf_blocks::sequence::{GolombRice, PrefixSums};
use phf_blocks::words::{Word, Words};

/// How the offsets and seeds of the tables are stored.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Metadata {
    /// 64 bits per table, and the fastest queries.
    #[default]
    Plain,
    /// Elias-Fano offsets and Golomb-Rice seeds: about 10 bits per table, and slower queries.
    Compact,
}

pub(crate) struct Table {
    pub offset: u64,
    pub cells: u32,
    pub seed: u64,
}

/// Invariant, checked by `read`: there is at least one table.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) enum Tables {
    /// `offset << 16 | seed` for each table, and once more for the end.
    Plain(Words),
    Compact(Box<(PrefixSums, GolombRice)>),
}

impl Tables {
    pub fn new(metadata: Metadata, sizes: &[u32], seeds: &[u16]) -> Self {
        assert!(!sizes.is_empty() && sizes.len() == seeds.len());
        if metadata == Metadata::Compact {
            let offsets = PrefixSums::new(sizes.iter().map(|&size| size.into()));
            return Self::Compact(Box::new((offsets, GolombRice::new(seeds))));
        }
        let mut offset = 0;
        let words = sizes.iter().zip(seeds).chain([(&0, &0)]).map(|(&size, &seed)| {
            let word = offset << 16 | u64::from(seed);
            offset += u64::from(size);
            word
        });
        Self::Plain(words.collect())
    }

    #[inline(always)]
    pub fn of(&self, hash: u64) -> Table {
        match self {
            Self::Plain(words) => {
                let index = scale(hash, words.len() as u64 - 1) as usize;
                // SAFETY: there are at least two words, so `index + 1` is below their number.
                let (word, next) = unsafe {
                    (words.get_unchecked(index).value(), words.get_unchecked(index + 1).value())
                };
                let offset = word >> 16;
                Table {
                    offset,
                    cells: (next >> 16).wrapping_sub(offset) as u32,
                    seed: word & 0xFFFF,
                }
            }
            Self::Compact(compact) => {
                let (offset, cells_and_seed) = decode(compact, hash);
                Table { offset, cells: cells_and_seed as u32, seed: cells_and_seed >> 32 }
            }
        }
    }

    #[inline(always)]
    pub fn prefetch(&self, hash: u64) {
        if let Self::Plain(words) = self {
            cpu::prefetch(
                words.as_ptr().wrapping_add(scale(hash, words.len() as u64 - 1) as usize),
            );
        }
    }

    pub fn heap_bytes(&self) -> usize {
        match self {
            Self::Plain(words) => size_of_val(&**words),
            Self::Compact(both) => size_of_val(&**both) + both.0.heap_bytes() + both.1.heap_bytes(),
        }
    }

    pub fn write(&self, out: &mut Writer) {
        match self {
            Self::Plain(words) => {
                out.word(0);
                out.array(words);
            }
            Self::Compact(both) => {
                out.word(1);
                both.0.write(out);
                both.1.write(out);
            }
        }
    }

    pub fn read(input: &mut Reader) -> Result<Self, FormatError> {
        if input.at_most(1, "the kind of metadata")? == 0 {
            let words = input.array()?;
            require(words.len() >= 2, "the number of tables")?;
            return Ok(Self::Plain(words));
        }
        let (offsets, seeds) = (PrefixSums::read(input)?, GolombRice::read(input)?);
        require(!seeds.is_empty() && seeds.len() == offsets.terms(), "the number of tables")?;
        Ok(Self::Compact(Box::new((offsets, seeds))))
    }
}

/// Out of line, and with a result that fits two registers, to keep the plain query small.
#[inline(never)]
fn decode((offsets, seeds): &(PrefixSums, GolombRice), hash: u64) -> (u64, u64) {
    let index = scale(hash, seeds.len() as u64) as usize;
    let (offset, cells) = offsets.span(index);
    (offset, seeds.get(index) << 32 | u64::from(cells as u32))
}
