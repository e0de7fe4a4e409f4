//! Verifying and timing a function's query loops, inside the worker.

use super::callgrind::Counter;
use crate::analysis::statistics::median;
use crate::keys;
use crate::results::{Counts, Failure};
use phfbench_method::{Built, Keys, Mode};
use std::hint::black_box;
use std::time::{Duration, Instant};

/// Keys are looked up in blocks, which stay in the core's own caches with their values.
pub const BLOCK: usize = 2048;
const BLOCK_BYTES: usize = 64 << 10;
const CACHE_LINE: usize = 64;

/// A turn's time is that of the median among this many blocks.
pub const TIMED_BLOCKS: usize = 15;
pub const TIMED_QUERIES: usize = TIMED_BLOCKS * BLOCK;

/// How long queries run before those that are timed, to bring something of this size into the
/// cache. The fastest functions need most: about 16 queries for each cache line.
pub fn warming_time(bytes: u64) -> Duration {
    /// What needs longer fits no cache.
    const LONGEST: Duration = Duration::from_millis(25);
    const NANOSECONDS_PER_BYTE: u64 = 4;
    Duration::from_nanos(NANOSECONDS_PER_BYTE * bytes).min(LONGEST)
}

/// Hands over each key's position and value, from the loop that is timed.
pub fn for_each_answer(
    built: &Built,
    mode: Mode,
    keys: Keys,
    mut take: impl FnMut(usize, u64) -> Result<(), Failure>,
) -> Result<(), Failure> {
    let mut values = [0; BLOCK];
    for (block, first) in keys.chunks(BLOCK).zip((0..).step_by(BLOCK)) {
        built.answer(mode, block, &mut values);
        (first..).zip(&values[..block.len()]).try_for_each(|(at, &value)| take(at, value))?;
    }
    Ok(())
}

/// The queries of an arena, block by block and round and round. It holds only one block, so that
/// an idle worker needs no memory for the others.
pub struct Blocks<'a> {
    all: keys::Records<'a>,
    rest: keys::Records<'a>,
    block_length: usize,
    as_integers: bool,
    slices: Vec<&'a [u8]>,
    integers: Vec<u64>,
    values: Vec<u64>,
}

impl<'a> Blocks<'a> {
    pub fn new(arena: &'a [u8], as_integers: bool) -> Self {
        Self::of(keys::records(arena), keys::mean_length(arena), as_integers)
    }

    /// For each of `count` threads, a part of the arena that no other has.
    pub fn for_threads(arena: &'a [u8], as_integers: bool, count: usize) -> Vec<Self> {
        let mut rest = keys::records(arena);
        let share = rest.len() / count;
        let mut next = || match share {
            0 => keys::records(arena),
            _ => rest.split_off_first(share),
        };
        (0..count).map(|_| Self::of(next(), keys::mean_length(arena), as_integers)).collect()
    }

    fn of(all: keys::Records<'a>, key_bytes: usize, as_integers: bool) -> Self {
        Self {
            block_length: (BLOCK_BYTES / key_bytes.max(1)).clamp(1, BLOCK).min(all.len()),
            rest: all.clone(),
            all,
            as_integers,
            slices: Vec::new(),
            integers: Vec::new(),
            values: vec![0; BLOCK],
        }
    }

    /// The nanoseconds of a query, once `built` and its `bytes` are in the cache.
    pub fn take_turn(&mut self, built: &Built, mode: Mode, bytes: u64) -> f64 {
        let start = Instant::now();
        // However small the function is, its code needs one block.
        self.time_next_block(built, mode);
        while start.elapsed() < warming_time(bytes) {
            self.time_next_block(built, mode);
        }
        median((0..TIMED_BLOCKS).map(|_| self.time_next_block(built, mode)))
    }

    /// A turn of the same loop without a function.
    pub fn time_hashing(&mut self, mode: Mode) -> f64 {
        let like = if self.as_integers { Keys::Integers(&[]) } else { Keys::Bytes(&[]) };
        self.take_turn(&Built::hashing_alone(like), mode, 0)
    }

    /// Counts one pass of independent queries.
    pub fn count(&mut self, built: &Built, counter: &mut Counter) -> anyhow::Result<Counts> {
        let blocks = self.rest.len() / self.block_length;
        for _ in 0..blocks {
            let (keys, values) = self.next_block();
            counter.count(|| built.answer(Mode::Throughput, keys, black_box(values)));
        }
        counter.take(blocks * self.block_length)
    }

    /// The nanoseconds of a query.
    pub fn time_next_block(&mut self, built: &Built, mode: Mode) -> f64 {
        let (keys, values) = self.next_block();
        let start = Instant::now();
        built.answer(mode, keys, black_box(values));
        // A coarse clock may see no time pass.
        start.elapsed().as_nanos().max(1) as f64 / keys.len() as f64
    }

    /// Brings the next keys into the cache, as streaming them would time the machine's memory.
    /// They come with room for their values.
    fn next_block(&mut self) -> (Keys<'_>, &mut [u64]) {
        if self.rest.len() < self.block_length {
            self.rest = self.all.clone();
        }
        let records = self.rest.by_ref().take(self.block_length);
        if self.as_integers {
            self.integers.clear();
            self.integers.extend(records.map(phf_keys::integer));
            return (Keys::Integers(&self.integers), &mut self.values);
        }
        self.slices.clear();
        self.slices.extend(records);
        // Reading its length has fetched a short key.
        for key in self.slices.iter().filter(|key| key.len() > CACHE_LINE - 4) {
            black_box(key.iter().step_by(CACHE_LINE).fold(0, |sum, byte| sum ^ byte));
        }
        black_box(self.slices.last().and_then(|key| key.last()).copied());
        (Keys::Bytes(&self.slices), &mut self.values)
    }
}
