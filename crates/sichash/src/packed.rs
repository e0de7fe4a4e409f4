//! Offsets and seeds in fields of one width, so that a query finds its table with one read.

use phf_blocks::bits::{self, BitWriter};
use phf_blocks::mix::scale;

/// What a query needs to know of one cuckoo table.
pub(crate) struct Table {
    pub offset: u64,
    pub cells: u32,
    pub seed: u64,
}

/// Two fields must fit one [`bits::glimpse`].
const WIDEST_FIELD: u32 = 28;

/// An offset is stored as its distance from a straight line.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Fields {
    tables: usize,
    /// The line runs this far below the first offset, and rises by `slope` with each table.
    below: u64,
    slope: u64,
    seed_bits: u32,
    width: u32,
}

impl Fields {
    /// For tables of these sizes and seeds. `None` if they differ too much.
    pub fn fitting(tables: impl ExactSizeIterator<Item = (u32, u16)> + Clone) -> Option<Self> {
        let count = u32::try_from(tables.len()).ok()?;
        let cells: u64 = tables.clone().map(|(size, _)| u64::from(size)).sum();
        let slope = (cells + u64::from(count / 2)) / u64::from(count);
        let (mut distance, mut least, mut most, mut seeds) = (0i128, 0, 0, 0);
        for (size, seed) in tables {
            distance += i128::from(size) - i128::from(slope);
            (least, most, seeds) = (distance.min(least), distance.max(most), seeds | seed);
        }
        let seed_bits = u16::BITS - seeds.leading_zeros();
        let width = seed_bits + i128::BITS - (most - least).leading_zeros();
        let (tables, below) = (count as usize, least.unsigned_abs() as u64);
        (width <= WIDEST_FIELD).then_some(Self { tables, below, slope, seed_bits, width })
    }

    pub fn heap_bytes(&self) -> usize {
        8 * bits::padded_words((self.tables + 1) * self.width as usize)
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Packed {
    fields: Fields,
    /// `distance << seed_bits | seed` for each table, and once more for the end.
    words: Box<[u64]>,
}

impl Packed {
    /// `fields` must fit `tables`.
    pub fn new(fields: Fields, tables: impl Iterator<Item = (u32, u16)>) -> Self {
        let (mut words, mut distance) = (BitWriter::default(), fields.below);
        for (size, seed) in tables.chain([(0, 0)]) {
            words.push(distance << fields.seed_bits | u64::from(seed), fields.width);
            distance = (distance + u64::from(size)).wrapping_sub(fields.slope);
        }
        Self { fields, words: words.finish() }
    }

    #[inline(always)]
    pub fn of(&self, hash: u64) -> Table {
        self.at(scale(hash, self.fields.tables as u64) as usize)
    }

    #[inline(always)]
    fn at(&self, index: usize) -> Table {
        let Fields { below, slope, seed_bits, width, .. } = self.fields;
        let both = bits::glimpse(&self.words, index * width as usize);
        let lowest = |bits: u64, count: u32| bits & !(u64::MAX << count);
        let distance = lowest(both, width) >> seed_bits;
        let next = lowest(both >> width, width) >> seed_bits;
        Table {
            offset: index as u64 * slope + distance - below,
            cells: (slope + next - distance) as u32,
            seed: lowest(both, seed_bits),
        }
    }

    /// Each table's size and seed.
    pub fn tables(&self) -> impl ExactSizeIterator<Item = (u32, u16)> + Clone {
        let tables = (0..self.fields.tables).map(|index| self.at(index));
        tables.map(|table| (table.cells, table.seed as u16))
    }

    pub fn heap_bytes(&self) -> usize {
        self.fields.heap_bytes()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_table_comes_back_or_the_fields_are_refused() {
        for tables in [&[(7, 0)][..], &[(0, 65535), (900, 0), (0, 3)], &[(5, 1), (5, 0), (6, 2)]] {
            let all = || tables.iter().copied();
            let packed = Packed::new(Fields::fitting(all()).unwrap(), all());
            assert!(packed.tables().eq(all()));
            let before_last: u32 = all().rev().skip(1).map(|(size, _)| size).sum();
            assert_eq!(packed.of(u64::MAX).offset, u64::from(before_last));
        }
        assert_eq!(Fields::fitting([(u32::MAX, 0), (0, 0)].into_iter()), None);
    }
}
