//! Building, verifying and timing a built-in method, inside the worker.

use super::queries::{self, Blocks};
use super::stopwatch::Stopwatch;
use super::{Outcome, Task, heap};
use crate::results::{Measurement, Objective, Queries};
use crate::{keys, system};
use anyhow::Context;
use phfbench_competitors::{Keys, Method, Mode};
use std::collections::BTreeMap;
use std::fs::File;
use std::time::{Duration, Instant};

pub fn measure(task: &Task) -> Outcome {
    let method = phfbench_competitors::find(&task.spec.method).context("unknown method")?;
    let threads = if method.info().parallel { task.threads } else { 1 };
    // With the calling thread in it, a pool of one starts no thread at all.
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).use_current_thread();
    pool.build_global().context("can't start the threads")?;
    let map =
        |path| File::open(path).and_then(|file| keys::map(&file)).context("can't map the keys");
    let (keys, queries) = (map(&task.keys)?, map(&task.queries)?);
    let (config, modes) = (&task.spec.config, task.modes);
    if task.has_integers && method.takes_integers() {
        let [keys, queries] = [keys, queries].map(|arena| keys::integers(&arena));
        return build_and_time(
            method,
            config,
            Keys::Integers(&keys),
            Keys::Integers(&queries),
            modes,
            threads,
        );
    }
    let [keys, queries] = [&keys, &queries].map(|arena| Vec::from_iter(keys::records(arena)));
    build_and_time(method, config, Keys::Bytes(&keys), Keys::Bytes(&queries), modes, threads)
}

fn build_and_time(
    method: &dyn Method,
    config: &str,
    keys: Keys,
    queries: Keys,
    modes: Queries,
    threads: usize,
) -> Outcome {
    let config = method.config(config).context("bad configuration")?;
    let resident = system::resident_memory();
    let start = Instant::now();
    let (built, stopwatch) = Stopwatch::time(|| match keys {
        Keys::Bytes(keys) => method.build(&config, keys, threads),
        Keys::Integers(keys) => method.build_from_integers(&config, keys, threads),
        _ => unreachable!("the harness has no other keys"),
    });
    // The library's own clocks also counted the stopwatch's readings.
    let without_readings = stopwatch.wall().div_duration_f64(start.elapsed());
    let mut built = built?;
    let mut build = stopwatch.timing(keys.len());
    // Its other threads may share the core, and that is no disturbance.
    build.gauges = build.gauges.filter(|_| threads == 1);
    let peak = system::resident_memory()
        .zip(resident)
        .map(|(after, before)| after.peak.saturating_sub(before.now));

    let blocks = Blocks::new(queries);
    let (mut times, mut hashing) = (BTreeMap::from([(Objective::Build, build)]), BTreeMap::new());
    let mut batch_interface = None;
    for (objective, _, mode) in modes.each() {
        queries::verify(&built, mode, keys)?;
        times.insert(objective, blocks.time(&built, mode, keys.len()));
        hashing.insert(objective, blocks.time_hashing(mode));
        if mode == Mode::Batch {
            batch_interface = Some(built.has_batch());
        }
    }

    let per_key = |total: u64| total as f64 / keys.len() as f64;
    let ns_per_key = |time: Duration| without_readings * per_key(time.as_nanos() as u64);
    let (range, bits, phases) = (built.range, built.bits, std::mem::take(&mut built.phases));
    let waste = (built.waste.bits > 0).then(|| [built.waste.bits, built.waste.range].map(per_key));
    let spare = built.spare_bytes as u64;
    let retained = 8 * heap::bytes_held_by(built).saturating_sub(spare);
    Ok(Measurement {
        threads,
        load_factor: keys.len() as f64 / range as f64,
        bits_per_key: per_key(bits.unwrap_or(retained)),
        retained_bits_per_key: method.info().rust_heap.then(|| per_key(retained)),
        waste,
        times,
        hashing,
        batch_interface,
        peak_bytes_per_key: peak.map(per_key),
        contested: system::schedule_of_this_thread()
            .filter(|_| threads == 1)
            .map(|s| s.queued_share()),
        phases: phases.into_iter().map(|(name, time)| (name.into(), ns_per_key(time))).collect(),
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::results::Status;
    use phfbench_competitors::{Built, Config, Info, Ladder, Request};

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
        build_and_time(
            &Table(values),
            "",
            Keys::Bytes(&keys),
            Keys::Bytes(&keys),
            Queries::default(),
            1,
        )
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
        let measurement = measure([3, 0, 1]).unwrap();
        assert_eq!(measurement.load_factor, 0.75);
        assert_eq!(measurement.bits_per_key, 8.0 * (1000 + size_of::<Vec<u8>>()) as f64 / 3.0);
    }
}
