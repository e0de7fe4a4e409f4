//! Building, verifying and timing a built-in method, inside the worker.

use super::stopwatch::Stopwatch;
use super::verify::Verifier;
use super::{Outcome, Task, heap};
use crate::results::{Failure, Objective, Sample, Timing};
use crate::system::Schedule;
use crate::{keys, system};
use anyhow::Context;
use phfbench_competitors::{Built, Method};
use std::fs::File;
use std::hint::black_box;
use std::time::{Duration, Instant};

/// Values are written to a buffer of this many, which stays in the L1 cache.
const BLOCK: usize = 512;

/// The stopwatch is offered a lap after this many queries.
const STRETCH: usize = 16 * BLOCK;

/// Fewer passes are made once they have taken [`ENOUGH`].
const QUERY_PASSES: usize = 3;
const ENOUGH: Duration = Duration::from_millis(100);

/// Passes go on for this long for each key, up to [`ENOUGH`]. That is a fraction of any construction.
const QUERY_TIME_PER_KEY: Duration = Duration::from_nanos(20);

pub fn measure(task: &Task) -> Outcome {
    let method = phfbench_competitors::find(&task.spec.method).context("unknown method")?;
    let threads = if method.info().parallel { task.threads } else { 1 };
    // With the calling thread in it, a pool of one starts no thread at all.
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).use_current_thread();
    pool.build_global().context("can't start the threads")?;
    let map =
        |path| File::open(path).and_then(|file| keys::map(&file)).context("can't map the keys");
    let (keys, queries) = (map(&task.keys)?, map(&task.queries)?);
    let [keys, queries] = [&keys, &queries].map(|arena| Vec::from_iter(keys::records(arena)));
    sample(method, &task.spec.config, &keys, &queries, threads)
}

fn sample(
    method: &dyn Method,
    config: &str,
    keys: &[&[u8]],
    queries: &[&[u8]],
    threads: usize,
) -> Outcome {
    let config = method.config(config).context("bad configuration")?;
    let memory = |name| system::size_field("/proc/self/status", name);
    let resident = memory("VmRSS");
    let start = Instant::now();
    let (built, stopwatch) = Stopwatch::time(|| method.build(&config, keys, threads));
    // The library's own clocks also counted the stopwatch's readings.
    let without_readings = stopwatch.wall().div_duration_f64(start.elapsed());
    let mut built = built?;
    let mut build = stopwatch.timing(keys.len());
    // Its other threads may share the core, and that is no disturbance.
    build.gauges = build.gauges.filter(|_| threads == 1);
    let peak = memory("VmHWM").zip(resident).map(|(peak, before)| peak.saturating_sub(before));

    verify(&built, keys)?;
    let query = time_queries(&built, queries, keys.len());

    let per_key = |total: u64| total as f64 / keys.len() as f64;
    let ns_per_key = |time: Duration| without_readings * per_key(time.as_nanos() as u64);
    let (range, bits, phases) = (built.range, built.bits, std::mem::take(&mut built.phases));
    let retained = 8 * heap::bytes_held_by(built);
    Ok(Sample {
        threads,
        load_factor: keys.len() as f64 / range as f64,
        bits_per_key: per_key(bits.unwrap_or(retained)),
        retained_bits_per_key: method.info().rust_heap.then(|| per_key(retained)),
        times: [(Objective::Build, build), (Objective::Query, query)].into(),
        peak_bytes_per_key: peak.map(per_key),
        contested: Schedule::of("thread-self").filter(|_| threads == 1).map(|s| s.queued_share()),
        phases: phases.into_iter().map(|(name, time)| (name.into(), ns_per_key(time))).collect(),
    })
}

fn verify(built: &Built, keys: &[&[u8]]) -> Result<(), Failure> {
    let mut verifier = Verifier::new(keys.len() as u64, built.range);
    let mut values = [0; BLOCK];
    keys.chunks(BLOCK).try_for_each(|block| {
        built.look_up(block, &mut values);
        values[..block.len()].iter().try_for_each(|&value| verifier.check(value))
    })
}

fn time_queries(built: &Built, queries: &[&[u8]], keys: usize) -> Timing {
    // So that the first pass finds the keys where the later ones do.
    black_box(queries.iter().fold(0, |sum, key| sum ^ key[0]));
    let least = ENOUGH.min(QUERY_TIME_PER_KEY * keys as u32);
    let (mut values, mut passes) = ([0; BLOCK], 0);
    let mut stopwatch = Stopwatch::start();
    while stopwatch.wall() < if passes < QUERY_PASSES { ENOUGH } else { least } {
        for stretch in queries.chunks(STRETCH) {
            for block in stretch.chunks(BLOCK) {
                built.look_up(block, black_box(&mut values));
            }
            stopwatch.lap_if_due();
        }
        stopwatch.lap();
        passes += 1;
    }
    stopwatch.timing(passes * queries.len())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::results::Status;
    use phfbench_competitors::{Config, Info, Ladder, Request};

    /// Looks a key's only byte up in a table of 1000 bytes.
    struct Table([u8; 3]);

    impl Method for Table {
        fn info(&self) -> Info {
            Info::USUAL
        }

        fn ladders(&self, _: &Request) -> Vec<Ladder> {
            Vec::new()
        }

        fn build<'keys>(
            &self,
            _: &Config,
            _: &'keys [&'keys [u8]],
            _: usize,
        ) -> anyhow::Result<Built<'keys>> {
            let mut table = vec![0; 1000];
            table[..3].copy_from_slice(&self.0);
            Ok(Built::new(4, None, move |key| table[usize::from(key[0])].into()))
        }
    }

    fn measure(values: [u8; 3]) -> Outcome {
        let keys: [&[u8]; 3] = [&[0], &[1], &[2]];
        sample(&Table(values), "", &keys, &keys, 1)
    }

    #[test]
    fn a_collision_or_a_value_out_of_range_is_wrong() {
        for (values, fault) in [([1, 3, 1], "key 3 collides"), ([0, 4, 1], "key 2 is outside")] {
            let failure = measure(values).unwrap_err();
            assert_eq!(failure.status, Status::Wrong);
            assert!(failure.message.contains(fault), "{}", failure.message);
        }
    }

    #[test]
    fn a_function_without_a_size_is_charged_its_heap() {
        let sample = measure([3, 0, 1]).unwrap();
        assert_eq!(sample.load_factor, 0.75);
        assert_eq!(sample.bits_per_key, 8.0 * (1000 + size_of::<Vec<u8>>()) as f64 / 3.0);
    }
}
