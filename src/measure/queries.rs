//! Verifying and timing a function's query loops.

use super::callgrind::Counter;
use super::stopwatch::Stopwatch;
use super::verify::Verifier;
use crate::results::{Counts, Failure, Timing};
use phfbench_method::{Built, Keys, Mode};
use std::hint::black_box;
use std::time::Duration;

/// Keys are looked up in blocks, which stay in the core's own caches with their values.
const BLOCK: usize = 2048;
const BLOCK_BYTES: usize = 64 << 10;
const CACHE_LINE: usize = 64;

/// Fewer passes are made once they have taken [`ENOUGH`].
const PASSES: usize = 3;
const ENOUGH: Duration = Duration::from_millis(100);

/// Passes go on for this long for each key, which is a fraction of any construction. So a function
/// that needs the shared cache is timed for long enough to meet its neighbours' changing load.
const TIME_PER_KEY: Duration = Duration::from_nanos(20);
const LONGEST: Duration = Duration::from_secs(1);

/// Hashing alone is timed on this many blocks.
const HASHED_BLOCKS: usize = 32;

pub fn verify(built: &Built, mode: Mode, keys: Keys) -> Result<(), Failure> {
    let mut verifier = Verifier::new(keys.len() as u64, built.range);
    for_each_answer(built, mode, keys, |_, value| verifier.check(value))
}

/// With each key's position, through the loop that is timed.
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

/// The queries, in blocks.
pub struct Blocks<'a>(Vec<Keys<'a>>);

impl<'a> Blocks<'a> {
    pub fn new(queries: Keys<'a>) -> Self {
        let key_bytes = match queries {
            Keys::Bytes(keys) => keys.iter().map(|key| key.len()).sum::<usize>() / keys.len(),
            Keys::Integers(_) => size_of::<u64>(),
        };
        Self(queries.chunks((BLOCK_BYTES / key_bytes.max(1)).clamp(1, BLOCK)).collect())
    }

    /// For a function of `n` keys.
    pub fn time(&self, built: &Built, mode: Mode, n: usize) -> Timing {
        let least = LONGEST.min(TIME_PER_KEY * n as u32);
        let mut stopwatch = Stopwatch::start();
        let mut passes = 0;
        let mut queries = 0;
        while stopwatch.wall() < if passes < PASSES { ENOUGH.max(least) } else { least } {
            queries += pass(&self.0, built, mode, &mut stopwatch);
            passes += 1;
        }
        stopwatch.timing(queries)
    }

    /// One pass of independent queries.
    pub fn count(&self, built: &Built, counter: &mut Counter) -> anyhow::Result<Counts> {
        let mut values = [0; BLOCK];
        for &block in &self.0 {
            fetch(block);
            counter.count(|| built.answer(Mode::Throughput, block, black_box(&mut values)));
        }
        counter.take(self.0.iter().map(Keys::len).sum())
    }

    /// Nanoseconds for each key in the same loop, without a function.
    pub fn time_hashing(&self, mode: Mode) -> f64 {
        let hashing = Built::hashing_alone(self.0[0]);
        let blocks = &self.0[..self.0.len().min(HASHED_BLOCKS)];
        let mut stopwatch = Stopwatch::start();
        let queries = pass(blocks, &hashing, mode, &mut stopwatch);
        stopwatch.timing(queries).kept_ns()
    }
}

/// Returns the number of queries.
fn pass(blocks: &[Keys], built: &Built, mode: Mode, stopwatch: &mut Stopwatch) -> usize {
    let mut values = [0; BLOCK];
    for &block in blocks {
        stopwatch.leave_out(|| fetch(block));
        built.answer(mode, block, black_box(&mut values));
        stopwatch.lap_if_due();
    }
    stopwatch.lap();
    blocks.iter().map(Keys::len).sum()
}

/// Brings keys into the cache. Streaming them from memory would time the machine's neighbours.
fn fetch(block: Keys) {
    match block {
        Keys::Bytes(keys) => {
            let mut sum = 0;
            for key in keys {
                sum ^= key[key.len() - 1];
                for byte in key.iter().step_by(CACHE_LINE) {
                    sum ^= byte;
                }
            }
            black_box(sum);
        }
        Keys::Integers(keys) => {
            black_box(
                keys.iter().step_by(CACHE_LINE / size_of::<u64>()).fold(0, |sum, key| sum ^ key),
            );
        }
    }
}
