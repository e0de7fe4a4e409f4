//! Each table's place in the output range, and its seed.

use crate::packed::{Fields, Packed, Table};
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
    /// 10 to 20 bits per table, and slower queries: a little with tables of some thousand keys,
    /// and up to three times with smaller ones.
    Compact,
}

/// Invariant, checked by `read`: there is at least one table.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) enum Tables {
    /// `offset << 16 | seed` for each table, and once more for the end.
    Plain(Words),
    Compact(Box<Compact>),
}

/// Packed fields are taken if they cost at most a bit more for this many keys.
const KEYS_PER_EXTRA_BIT: usize = 500;

/// It is saved in its coded form.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) enum Compact {
    Coded(Coded),
    Packed(Packed),
}

/// Elias-Fano offsets and Golomb-Rice seeds.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Coded {
    offsets: PrefixSums,
    seeds: GolombRice,
}

impl Coded {
    fn new(tables: impl ExactSizeIterator<Item = (u32, u16)> + Clone) -> Self {
        let seeds = GolombRice::new(&Vec::from_iter(tables.clone().map(|(_, seed)| seed)));
        Self { offsets: PrefixSums::new(tables.map(|(size, _)| size.into())), seeds }
    }

    fn packed_if_cheap(self, keys: usize) -> Compact {
        let count = self.seeds.len();
        // A field is always a few bits longer than the codes.
        if count > keys / KEYS_PER_EXTRA_BIT {
            return Compact::Coded(self);
        }
        let table = |index| (self.offsets.span(index).1 as u32, self.seeds.get(index) as u16);
        let most_bytes = self.heap_bytes() + keys / KEYS_PER_EXTRA_BIT / 8;
        match Fields::fitting((0..count).map(table)).filter(|it| it.heap_bytes() <= most_bytes) {
            Some(fields) => Compact::Packed(Packed::new(fields, (0..count).map(table))),
            None => Compact::Coded(self),
        }
    }

    #[inline(never)]
    fn of(&self, hash: u64) -> (u64, u64) {
        let index = scale(hash, self.seeds.len() as u64) as usize;
        let (offset, cells) = self.offsets.span(index);
        (offset, self.seeds.get(index) << 32 | u64::from(cells as u32))
    }

    fn heap_bytes(&self) -> usize {
        self.offsets.heap_bytes() + self.seeds.heap_bytes()
    }

    fn write(&self, out: &mut Writer) {
        self.offsets.write(out);
        self.seeds.write(out);
    }
}

impl Tables {
    pub fn new(metadata: Metadata, sizes: &[u32], seeds: &[u16], keys: usize) -> Self {
        assert!(!sizes.is_empty() && sizes.len() == seeds.len());
        if metadata == Metadata::Compact {
            let coded = Coded::new(sizes.iter().copied().zip(seeds.iter().copied()));
            return Self::Compact(Box::new(coded.packed_if_cheap(keys)));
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
            Self::Compact(compact) => match &**compact {
                Compact::Coded(coded) => size_of::<Compact>() + coded.heap_bytes(),
                Compact::Packed(packed) => size_of::<Compact>() + packed.heap_bytes(),
            },
        }
    }

    pub fn write(&self, out: &mut Writer) {
        match self {
            Self::Plain(words) => {
                out.word(0);
                out.array(words);
            }
            Self::Compact(compact) => {
                out.word(1);
                match &**compact {
                    Compact::Coded(coded) => coded.write(out),
                    Compact::Packed(packed) => Coded::new(packed.tables()).write(out),
                }
            }
        }
    }

    pub fn read(input: &mut Reader, keys: usize) -> Result<Self, FormatError> {
        if input.at_most(1, "the kind of metadata")? == 0 {
            let words = input.array()?;
            require(words.len() >= 2, "the number of tables")?;
            return Ok(Self::Plain(words));
        }
        let (offsets, seeds) = (PrefixSums::read(input)?, GolombRice::read(input)?);
        require(!seeds.is_empty() && seeds.len() == offsets.terms(), "the number of tables")?;
        Ok(Self::Compact(Box::new(Coded { offsets, seeds }.packed_if_cheap(keys))))
    }
}

/// Out of line, and with a result that fits two registers, to keep the plain query small.
#[inline(never)]
fn decode(compact: &Compact, hash: u64) -> (u64, u64) {
    match compact {
        Compact::Coded(coded) => coded.of(hash),
        Compact::Packed(packed) => {
            let table = packed.of(hash);
            (table.offset, table.seed << 32 | u64::from(table.cells))
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Builder, SicHash};

    #[test]
    fn only_large_tables_are_packed_and_both_kinds_are_saved() {
        let keys = Vec::from_iter(0..200_000u32);
        for (bucket_size, is_packed) in [(5000, true), (500, false)] {
            let builder = Builder::new().bucket_size(bucket_size);
            let plain = builder.build(&keys).unwrap();
            let function = builder.metadata(Metadata::Compact).build(&keys).unwrap();
            let Tables::Compact(compact) = &function.tables else { panic!("it is plain") };
            assert_eq!(matches!(**compact, Compact::Packed(_)), is_packed);
            assert!(keys.iter().all(|key| function.get(key) == plain.get(key)));
            assert_eq!(SicHash::from_bytes(&function.to_bytes()), Ok(function));
        }
    }
}
