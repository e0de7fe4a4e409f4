//! The keys of a run, generated or read, in one flat arena that every worker maps.

mod absent;
mod arena;
mod collector;
mod distinct;
mod draw;
mod generate;
mod inline;
mod shared_file;

pub use arena::{Records, integers, map, mean_length, records};
pub use phf_keys::{Format, MAX_KEY_BYTES, Options};
pub use shared_file::SharedFile;

use crate::results::{KeysRecord, TableRecord};
use crate::system;
use crate::text::units;
use anyhow::{Result, ensure};
use arena::Writer;
use itertools::Itertools;
use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::{Rng, SeedableRng};
use std::ops::RangeInclusive;
use std::path::PathBuf;
use std::rc::Rc;

/// cmph counts keys in 32 bits.
pub const MAX_KEYS: u64 = u32::MAX as u64;

/// The paper's.
pub const DEFAULT_LENGTHS: RangeInclusive<usize> = 10..=50;
pub const DEFAULT_SEED: u64 = 1;

/// Fewer would be too short to time, and more would only take longer.
const QUERIES: RangeInclusive<u64> = 100_000..=1_000_000;
const SAMPLE_QUERIES: u64 = 50_000;
const MAX_QUERY_BYTES: u64 = 256 << 20;

/// Beyond its bytes, a key needs its length, and a place in the table that finds duplicates or
/// in the slice that a method gets.
const OVERHEAD_BYTES: u64 = 4 + 21;

/// Integers need no slices, and their table is seldom that empty.
const INTEGER_OVERHEAD_BYTES: u64 = 4 + 13;

#[derive(Debug, Clone)]
pub enum Source {
    Strings {
        counts: Vec<u64>,
        lengths: RangeInclusive<usize>,
    },
    /// Generated too, in a format whose keys have `width` bytes.
    Records {
        counts: Vec<u64>,
        format: Format,
        width: usize,
        step: Option<u64>,
    },
    Files {
        paths: Vec<PathBuf>,
        options: Options,
        /// Empty for all keys.
        counts: Vec<u64>,
    },
}

/// All keys of a run. Each of its sets is a prefix of them.
pub struct Keys {
    all: Rc<SharedFile>,
    pub format: Format,
    pub seed: u64,
    /// Ascending.
    pub sets: Vec<KeysRecord>,
    pub table: Option<TableRecord>,
    /// Those worth trying beside the table's own. Empty if the user chose that.
    pub other_inline_lengths: Vec<u8>,
    /// Only for a table that is checked.
    absent: Option<Rc<SharedFile>>,
}

/// What is known of keys even before they are generated.
pub struct Outline {
    /// Ascending.
    pub sizes: Vec<u64>,
    /// The memory that is still to be taken by the keys, and by a worker's list of them.
    pub further_bytes: u64,
    /// That which they have taken already.
    pub present_bytes: u64,
}

impl Outline {
    /// Fails if the keys alone need more memory than is free.
    pub fn check_room(&self) -> Result<()> {
        let available = system::available_memory().unwrap_or(u64::MAX);
        ensure!(
            self.further_bytes <= available,
            "the keys do not fit: they need {} of memory, and only {} is available. Give a smaller --n",
            units::bytes(self.further_bytes),
            units::bytes(available)
        );
        Ok(())
    }
}

impl Source {
    /// `None` for files, which tell nothing until they are read.
    pub fn outline(&self) -> Option<Outline> {
        let (counts, format, key_bytes) = match *self {
            Self::Strings { ref counts, ref lengths } => {
                (counts, Format::Lines, (lengths.start() + lengths.end()) / 2)
            }
            Self::Records { ref counts, format, width, .. } => (counts, format, width),
            Self::Files { .. } => return None,
        };
        let sizes: Vec<u64> = counts.iter().copied().sorted().dedup().collect();
        let n = *sizes.last()?;
        let further_bytes = n * (arena::LENGTH_BYTES + key_bytes) as u64 + listing_bytes(n, format);
        Some(Outline { sizes, further_bytes, present_bytes: 0 })
    }
}

/// A method gets an array of integers, or of slices.
fn listing_bytes(n: u64, format: Format) -> u64 {
    n * if format.is_integer() { size_of::<u64>() } else { size_of::<&[u8]>() } as u64
}

/// One set of keys and its queries, as files of [`records`].
pub struct KeySet {
    pub n: u64,
    pub format: Format,
    pub is_sample: bool,
    pub keys: Rc<SharedFile>,
    pub queries: SharedFile,
    pub table: Option<TableRecord>,
    /// Only for a table that is checked.
    pub absent: Option<Absent>,
}

pub struct Absent {
    pub keys: Rc<SharedFile>,
    /// The queries, with the table's share of those keys.
    pub lookups: SharedFile,
}

impl Keys {
    pub fn load(source: &Source, seed: u64) -> Result<Self> {
        Self::for_table(source, seed, None)
    }

    pub fn for_table(source: &Source, seed: u64, mut table: Option<TableRecord>) -> Result<Self> {
        let is_checked = table.is_some_and(|table| table.is_checked());
        let mut absent_keys = 0;
        // Absent keys follow the others, which so are those of a run without a table.
        let mut to_generate = |counts: &[u64], possible: f64| -> Result<u64> {
            let most = counts.iter().copied().max().unwrap_or(0);
            if is_checked && most as f64 <= possible {
                absent_keys = absent::to_generate(possible - most as f64)?;
            }
            Ok(most + absent_keys)
        };
        let mut record = KeysRecord { source: "generated".into(), ..Default::default() };
        let (mut all, mut counts, format) = match source {
            Source::Strings { counts, lengths } => {
                record.key_length = Some([*lengths.start(), *lengths.end()]);
                let count = to_generate(counts, generate::possible_strings(lengths))?;
                (generate::strings(count, lengths, seed)?, counts.clone(), Format::Lines)
            }
            &Source::Records { ref counts, format, width, step } => {
                (record.key_length, record.step) = (Some([width; 2]), step);
                let count = to_generate(counts, generate::possible_records(width, step) as f64)?;
                (generate::records(count, format, width, step, seed)?, counts.clone(), format)
            }
            Source::Files { paths, options, counts } => {
                let (mut all, n, format) = collector::read(paths, options)?;
                if let Some(&most) = counts.iter().max() {
                    all = draw::draw(&map(all.file())?, most, seed)?;
                    record.drawn_from = Some(n);
                }
                record.more_sources =
                    paths.iter().map(|path| path.to_string_lossy().into()).collect();
                record.source = record.more_sources.remove(0);
                record.column = options.column.clone();
                record.delimiter = options.delimiter.map(|delimiter| delimiter.to_string());
                record.skip_bytes = options.skip_bytes;
                record.takes_any_lines = options.takes_any_lines;
                record.header = options.header;
                record.no_quotes = options.no_quotes;
                record.comment = options.comment.clone();
                (all, if counts.is_empty() { vec![n] } else { counts.clone() }, format)
            }
        };
        record.format = (format != Format::Lines).then(|| format.to_string());
        counts.sort_unstable();
        counts.dedup();
        let mut absent = None;
        if absent_keys > 0 {
            let [present, others] = absent::split(&map(all.file())?, absent_keys)?;
            all = present;
            absent = Some(Rc::new(others));
        } else if is_checked {
            absent = Some(Rc::new(absent::derive(&map(all.file())?, format, seed)?));
        }
        let bytes = map(all.file())?;
        let mut other_inline_lengths = Vec::new();
        let is_open =
            |table: &&mut TableRecord| table.inline_key_bytes.is_none() && !format.is_integer();
        if let Some(table) = table.as_mut().filter(is_open) {
            let lengths = inline::Lengths::of(&bytes);
            table.inline_key_bytes = Some(lengths.usual());
            other_inline_lengths = lengths.others();
        }
        let describe = |n| {
            let checksum = format!("{:032x}", xxhash_rust::xxh3::xxh3_128(arena::first(&bytes, n)));
            KeysRecord { n, checksum, ..record.clone() }
        };
        Ok(Self {
            sets: counts.into_iter().map(describe).collect(),
            all: Rc::new(all),
            format,
            seed,
            table,
            other_inline_lengths,
            absent,
        })
    }

    pub fn outline(&self) -> Outline {
        let sizes: Vec<u64> = self.sets.iter().map(|set| set.n).collect();
        let further_bytes = listing_bytes(sizes[sizes.len() - 1], self.format);
        Outline { sizes, further_bytes, present_bytes: self.all.size() }
    }

    /// The first `n` keys, and random queries among them.
    pub fn set(&self, n: u64) -> Result<KeySet> {
        let bytes = map(self.all.file())?;
        let is_all = self.sets.last().is_some_and(|all| all.n == n);
        let keys = if is_all {
            self.all.clone()
        } else {
            Rc::new(Writer::copy(records(&bytes).take(n as usize))?)
        };
        let queries = queries(&bytes, n, n.clamp(*QUERIES.start(), *QUERIES.end()), self.seed)?;
        let mut absent = None;
        if let Some((table, keys)) = self.table.zip(self.absent.clone()) {
            let lookups = absent::lookups(
                &map(queries.file())?,
                &map(keys.file())?,
                table.absent,
                self.seed,
            )?;
            absent = Some(Absent { keys, lookups });
        }
        Ok(KeySet {
            n,
            format: self.format,
            is_sample: false,
            keys,
            queries,
            table: self.table,
            absent,
        })
    }

    /// `size` of the first `n` keys, at random: a file's start may be unlike its rest.
    pub fn sample(&self, n: u64, size: u64) -> Result<KeySet> {
        let bytes = map(self.all.file())?;
        let mut writer = Writer::new()?;
        let mut random = Xoshiro256PlusPlus::seed_from_u64(self.seed);
        random.long_jump();
        for (left, key) in (1..=n).rev().zip(records(&bytes)) {
            if below(&mut random, left) < size - writer.count {
                writer.push(key)?;
            }
        }
        let keys = Rc::new(writer.finish()?);
        let queries = queries(&map(keys.file())?, size, SAMPLE_QUERIES, self.seed)?;
        Ok(KeySet {
            n: size,
            format: self.format,
            is_sample: true,
            keys,
            queries,
            table: None,
            absent: None,
        })
    }
}

/// Copies of random keys, one after another, so that fetching a key is not what is timed.
fn queries(bytes: &[u8], n: u64, count: u64, seed: u64) -> Result<SharedFile> {
    let count = count.min(MAX_QUERY_BYTES / (arena::first(bytes, n).len() as u64 / n));
    let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
    random.jump();
    // Sorted by key, one pass finds them all, and no index of the keys is needed.
    let mut wanted: Vec<(u64, usize)> =
        (0..count as usize).map(|query| (below(&mut random, n), query)).collect();
    wanted.sort_unstable();
    let mut chosen: Vec<&[u8]> = vec![&[]; wanted.len()];
    let mut wanted = wanted.into_iter().peekable();
    for (index, key) in (0..n).zip(records(bytes)) {
        while let Some((_, query)) = wanted.next_if(|&(wanted, _)| wanted == index) {
            chosen[query] = key;
        }
    }
    Writer::copy(chosen.into_iter())
}

fn below(random: &mut Xoshiro256PlusPlus, bound: u64) -> u64 {
    ((u128::from(random.next_u64()) * u128::from(bound)) >> 64) as u64
}

/// The memory that was available before any key was stored.
struct Room {
    available: u64,
    overhead: u64,
}

impl Room {
    fn now(format: Format) -> Self {
        Self {
            available: system::available_memory().unwrap_or(u64::MAX),
            overhead: if format.is_integer() { INTEGER_OVERHEAD_BYTES } else { OVERHEAD_BYTES },
        }
    }

    fn admit(&self, keys: u64, key_bytes: u64) -> Result<()> {
        ensure!(keys <= MAX_KEYS, "there are more than {MAX_KEYS} keys, which is the limit");
        let needed = key_bytes + keys * self.overhead;
        let available = self.available;
        ensure!(
            needed <= available,
            "{keys} keys need {} of memory, and only {} is available",
            units::bytes(needed),
            units::bytes(available)
        );
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_sample_has_its_size_and_is_spread_over_the_keys() {
        let source =
            Source::Records { counts: vec![10_000], format: Format::U64, width: 8, step: Some(1) };
        let sample = Keys::load(&source, 1).unwrap().sample(10_000, 1000).unwrap();
        let keys = integers(&map(sample.keys.file()).unwrap());
        assert!(keys.len() == 1000 && keys.is_sorted_by(|a, b| a < b));
        assert!((450..550).contains(&keys.partition_point(|&key| key < 5000)));
    }
}
