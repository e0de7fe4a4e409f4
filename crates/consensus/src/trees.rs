//! Halving full buckets down to single keys, or to leaves.

use crate::Instructions;
use crate::fields::{Fields, Layout, Level};
use crate::search::{Group, Search, Splits};
use crate::sides::{even_picks, goes_right, salt};
use phf_blocks::bits::{self, BitWriter};
use phf_blocks::codec::{FormatError, Reader, Writer, require};
use phf_blocks::partition::move_to_front;
use phf_blocks::words::Words;
use phf_blocks::{cpu, parallel};
use std::hint::select_unpredictable;

/// The seeds of all splits.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Trees {
    fields: Fields,
    /// The strings, from the last bit to the first.
    words: Words,
    bits: usize,
}

impl Trees {
    /// `hashes` are those of one full bucket after another. `None` if two in a bucket are equal.
    pub fn new(
        fields: Fields,
        hashes: &mut [u64],
        threads: usize,
        instructions: Instructions,
    ) -> Option<Self> {
        let groups = hashes.chunks_mut(fields.buckets_per_group() * fields.bucket_size());
        let strings = parallel::try_map(groups.collect(), threads, |search, group, hashes| {
            instructions.run(
                #[inline(always)]
                || strings_of_group(&fields, group, hashes, search).ok_or(()),
            )
        });
        let (strings, mut all) = (strings.ok()?, BitWriter::default());
        for string in (0..strings.first().map_or(0, Vec::len)).rev() {
            strings.iter().rev().for_each(|group| all.append(&group[string]));
        }
        Some(Self { fields, bits: all.len(), words: all.finish().into() })
    }

    /// The part of its bucket that `hash` lies in.
    #[inline(always)]
    pub fn place(&self, bucket: usize, hash: u64) -> usize {
        let (origin, mut split) = (self.bits - self.fields.roots_before(bucket), 0);
        let side = |level: &Level, split: usize| {
            let seed = bits::glimpse(&self.words, origin - level.end(bucket, split));
            usize::from(goes_right(hash, seed))
        };
        for level in &self.fields.levels {
            cpu::prefetch(
                self.words.as_ptr().wrapping_byte_add((origin - level.end(bucket, 0)) / 8),
            );
        }
        let (pairs, last) = self.fields.levels.as_chunks::<2>();
        // Trying both children at once halves the chain of reads that wait for each other.
        for [upper, lower] in pairs {
            let first = side(upper, split);
            let (left, right) = (side(lower, 2 * split), side(lower, 2 * split + 1));
            split = 4 * split + 2 * first + select_unpredictable(first == 1, right, left);
        }
        if let [level] = last {
            split = 2 * split + side(level, split);
        }
        split
    }

    #[inline(always)]
    pub fn fields(&self) -> &Fields {
        &self.fields
    }

    pub fn write(&self, out: &mut Writer) {
        self.fields.write(out);
        out.word(self.bits as u64);
        out.array(&self.words);
    }

    pub fn read(input: &mut Reader, keys: usize) -> Result<Self, FormatError> {
        let fields = Fields::read(input, keys)?;
        let (bits, words) = (input.at_most(u64::MAX, "the seeds")?, input.array()?);
        let last_bucket = (keys / fields.bucket_size()).checked_sub(1);
        let is_enough = last_bucket.is_none_or(|last| fields.bits_through(last) <= bits);
        require(is_enough && words.len() == bits::padded_words(bits), "the seeds")?;
        Ok(Self { fields, words, bits })
    }

    pub fn heap_bytes(&self) -> usize {
        size_of_val(&*self.words) + size_of_val(&*self.fields.levels)
    }
}

#[inline(always)]
fn strings_of_group(
    fields: &Fields,
    group: usize,
    hashes: &mut [u64],
    search: &mut Search,
) -> Option<Vec<BitWriter>> {
    let (first, bucket_size) = (group * fields.buckets_per_group(), fields.bucket_size());
    let buckets = first..first + hashes.len() / bucket_size;
    let mut group = Group::new(hashes);
    if fields.layout == Layout::Query {
        fields.widths(buckets, 0..fields.levels.len(), &mut search.widths);
        let splits = fields.parts() - 1;
        search.run(&mut WholeBuckets { group: &mut group, bucket_size, splits })?;
        return Some(vec![search.string()]);
    }
    let mut strings = Vec::new();
    for level in 0..fields.levels.len() {
        fields.widths(buckets.clone(), level..level + 1, &mut search.widths);
        // With a constant size the loop is compiled for it.
        match bucket_size >> level {
            2 => halve_level(&mut group, 2, search),
            4 => halve_level(&mut group, 4, search),
            8 => halve_level(&mut group, 8, search),
            size => halve_level(&mut group, size, search),
        }?;
        strings.push(search.string());
    }
    Some(strings)
}

#[inline(always)]
fn halve_level(group: &mut Group, size: usize, search: &mut Search) -> Option<()> {
    search.run(&mut OneLevel { group, size })?;
    for (hashes, seed) in group.hashes.chunks_exact_mut(size).zip(search.seeds()) {
        halve(hashes, seed);
    }
    Some(())
}

#[inline(always)]
fn halve(hashes: &mut [u64], seed: u64) {
    // No later split needs the order of a pair.
    if hashes.len() > 2 {
        move_to_front(hashes, |hash| !goes_right(hash, seed));
    }
}

struct OneLevel<'a, 'b> {
    group: &'a mut Group<'b>,
    size: usize,
}

impl Splits for OneLevel<'_, '_> {
    #[inline(always)]
    fn working_picks(&self, split: usize, seed: u64) -> u32 {
        even_picks(&self.group.hashes[split * self.size..][..self.size], salt(seed))
    }

    #[inline(always)]
    fn accept(&mut self, _: usize, _: u64) {}

    #[inline(always)]
    fn has_equal_hashes(&mut self) -> bool {
        self.group.has_equal_hashes()
    }
}

/// Bucket by bucket, and within each level by level.
struct WholeBuckets<'a, 'b> {
    group: &'a mut Group<'b>,
    bucket_size: usize,
    /// Of each bucket.
    splits: usize,
}

impl WholeBuckets<'_, '_> {
    #[inline(always)]
    fn keys_of(&self, split: usize) -> std::ops::Range<usize> {
        let (split, splits) = (split as u32, self.splits as u32);
        let (bucket, number) = ((split / splits) as usize, (split % splits) as usize + 1);
        let size = self.bucket_size >> number.ilog2();
        let start = bucket * self.bucket_size + number * size - self.bucket_size;
        start..start + size
    }
}

impl Splits for WholeBuckets<'_, '_> {
    #[inline(always)]
    fn working_picks(&self, split: usize, seed: u64) -> u32 {
        even_picks(&self.group.hashes[self.keys_of(split)], salt(seed))
    }

    /// It needs no undoing, as a split's set of keys depends on its ancestors alone.
    #[inline(always)]
    fn accept(&mut self, split: usize, seed: u64) {
        let keys = self.keys_of(split);
        halve(&mut self.group.hashes[keys], seed);
    }

    #[inline(always)]
    fn has_equal_hashes(&mut self) -> bool {
        self.group.has_equal_hashes()
    }
}
