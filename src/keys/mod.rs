//! The keys of a run, generated or read, in one flat arena that every worker maps.

mod arena;
mod file;
mod generate;

pub use arena::{SharedFile, map, records};

use crate::results::KeysRecord;
use crate::{system, units};
use anyhow::{Context, Result, ensure};
use arena::Writer;
use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::{Rng, SeedableRng};
use std::ops::RangeInclusive;
use std::path::PathBuf;
use std::rc::Rc;

/// cmph counts keys in 32 bits.
pub const MAX_KEYS: u64 = u32::MAX as u64;
pub const MAX_KEY_BYTES: usize = 1 << 20;

/// The paper's.
pub const DEFAULT_LENGTHS: RangeInclusive<usize> = 10..=50;
pub const DEFAULT_SEED: u64 = 1;

/// Fewer would be too short to time, and more would only take longer.
const QUERIES: RangeInclusive<u64> = 100_000..=1_000_000;
const MAX_QUERY_BYTES: u64 = 256 << 20;

/// Beyond its bytes, a key needs its length, and a place in the table that finds duplicates or
/// in the slice that a method gets.
const OVERHEAD_BYTES: u64 = 4 + 21;

#[derive(Debug, Clone)]
pub enum Source {
    Generated { counts: Vec<u64>, lengths: RangeInclusive<usize> },
    File { path: PathBuf, column: Option<String> },
}

/// All keys of a run. Each of its sets is a prefix of them.
pub struct Keys {
    all: Rc<SharedFile>,
    pub seed: u64,
    /// Ascending.
    pub sets: Vec<KeysRecord>,
}

/// One set of keys and its queries, as files of [`records`].
pub struct KeySet {
    pub n: u64,
    pub keys: Rc<SharedFile>,
    pub queries: SharedFile,
}

impl Keys {
    pub fn load(source: &Source, seed: u64) -> Result<Self> {
        let (all, mut counts, record) = match source {
            Source::Generated { counts, lengths } => {
                let most = counts.iter().copied().max().unwrap_or(0);
                let key_length = Some([*lengths.start(), *lengths.end()]);
                let record =
                    KeysRecord { source: "generated".into(), key_length, ..Default::default() };
                (generate::generate(most, lengths, seed)?, counts.clone(), record)
            }
            Source::File { path, column } => {
                let (all, n) = file::read(path, column.as_deref())
                    .with_context(|| format!("can't take keys from `{}`", path.display()))?;
                let source = path.to_string_lossy().into();
                (all, vec![n], KeysRecord { source, column: column.clone(), ..Default::default() })
            }
        };
        counts.sort_unstable();
        counts.dedup();
        let bytes = map(all.file())?;
        let describe = |n| {
            let checksum = format!("{:032x}", xxhash_rust::xxh3::xxh3_128(arena::first(&bytes, n)));
            KeysRecord { n, checksum, ..record.clone() }
        };
        Ok(Self { sets: counts.into_iter().map(describe).collect(), all: Rc::new(all), seed })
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
        Ok(KeySet { n, keys, queries: queries(&bytes, n, self.seed)? })
    }
}

/// Copies of random keys, one after another, so that fetching a key is not what is timed.
fn queries(bytes: &[u8], n: u64, seed: u64) -> Result<SharedFile> {
    let affordable = MAX_QUERY_BYTES / (arena::first(bytes, n).len() as u64 / n);
    let count = n.clamp(*QUERIES.start(), *QUERIES.end()).min(affordable);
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
struct Room(Option<u64>);

impl Room {
    fn now() -> Self {
        Self(system::available_memory())
    }

    fn admit(&self, keys: u64, key_bytes: u64) -> Result<()> {
        ensure!(keys <= MAX_KEYS, "there are more than {MAX_KEYS} keys, which is the limit");
        let (needed, available) = (key_bytes + keys * OVERHEAD_BYTES, self.0.unwrap_or(u64::MAX));
        ensure!(
            needed <= available,
            "{keys} keys need {} of memory, and only {} is available",
            units::bytes(needed),
            units::bytes(available)
        );
        Ok(())
    }
}
