//! Building, verifying and timing a built-in method, inside the worker.

use super::callgrind::Counter;
use super::queries::{self, Blocks};
use super::stopwatch::Stopwatch;
use super::table::Lookups;
use super::{Outcome, Task, heap};
use crate::results::{Failure, Measurement, Objective, Queries, Subject};
use crate::{keys, system};
use anyhow::{Context, Result};
use memmap2::Mmap;
use phfbench_method::{Built, Config, Keys, Method, Mode};
use std::fs::File;
use std::path::Path;
use std::time::{Duration, Instant};

pub fn measure(task: &Task) -> Outcome {
    let method = phfbench_competitors::find(&task.spec.method).context("unknown method")?;
    let config =
        method.config(&task.spec.config, task.has_integers).context("bad configuration")?;
    let threads = if method.info().parallel { task.threads } else { 1 };
    // With the calling thread in it, a pool of one starts no thread at all.
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).use_current_thread();
    pool.build_global().context("can't start the threads")?;
    let as_integers = task.has_integers && method.takes_integers();
    let arenas = [map(&task.keys)?, map(&task.queries)?];
    let [keys, queries] = arenas.each_ref().map(|arena| Held::of(arena, as_integers));
    let more = task.absent.iter().flatten().map(|path| map(path)).collect::<Result<Vec<_>>>()?;
    let more: Vec<_> = more.iter().map(|arena| Held::of(arena, as_integers)).collect();
    let lookups = task.table.map(|table| Lookups {
        table,
        queries: Blocks::new(more.first().unwrap_or(&queries).keys()),
        absent: more.get(1).map(Held::keys),
    });
    let trial = Trial { method, config, keys: keys.keys(), threads, lookups };
    let queries = Blocks::new(queries.keys());
    match &task.counts {
        Some(folder) => trial.count(&queries, Counter::new(folder)),
        None => trial.time(&queries, task.modes),
    }
}

fn map(path: &Path) -> Result<Mmap> {
    File::open(path).and_then(|file| keys::map(&file)).context("can't map the keys")
}

/// The keys of an arena, in the form that a method takes.
enum Held<'a> {
    Bytes(Vec<&'a [u8]>),
    Integers(Vec<u64>),
}

impl<'a> Held<'a> {
    fn of(arena: &'a [u8], as_integers: bool) -> Self {
        match as_integers {
            true => Self::Integers(keys::integers(arena)),
            false => Self::Bytes(keys::records(arena).collect()),
        }
    }

    fn keys(&self) -> Keys<'_> {
        match self {
            Self::Bytes(keys) => Keys::Bytes(keys),
            Self::Integers(keys) => Keys::Integers(keys),
        }
    }
}

struct Trial<'a> {
    method: &'a dyn Method,
    config: Config,
    keys: Keys<'a>,
    threads: usize,
    lookups: Option<Lookups<'a>>,
}

impl<'a> Trial<'a> {
    fn build(&self) -> Result<Built<'a>> {
        match self.keys {
            Keys::Bytes(keys) => self.method.build(&self.config, keys, self.threads),
            Keys::Integers(keys) => {
                self.method.build_from_integers(&self.config, keys, self.threads)
            }
        }
    }

    fn time(&self, queries: &Blocks, modes: Queries) -> Outcome {
        let n = self.keys.len();
        let is_alone = self.threads == 1;
        let resident = system::resident_memory();
        let start = Instant::now();
        let (built, stopwatch) = Stopwatch::time(|| self.build());
        // The library's own clocks also counted the stopwatch's readings.
        let without_readings = stopwatch.wall().div_duration_f64(start.elapsed());
        let mut built = built?;
        let mut build = stopwatch.timing(n);
        // Its other threads may share the core, and that is no disturbance.
        build.gauges = build.gauges.filter(|_| is_alone);
        let peak = system::resident_memory().zip(resident);
        let peak = peak.map(|(after, before)| after.peak.saturating_sub(before.now));
        let phase = |(name, time): (&str, Duration)| {
            (name.into(), without_readings * self.per_key(time.as_nanos() as u64))
        };
        let mut measurement = Measurement {
            times: [(Objective::Build.of_function(), build)].into(),
            peak_bytes_per_key: peak.map(|peak| self.per_key(peak)),
            phases: std::mem::take(&mut built.phases).into_iter().map(phase).collect(),
            ..Measurement::default()
        };
        for (objective, _, mode) in modes.each() {
            queries::verify(&built, mode, self.keys)?;
            measurement.times.insert(objective.of_function(), queries.time(&built, mode, n));
            measurement.hashing.insert(objective, queries.time_hashing(mode));
            if mode == Mode::Batch {
                measurement.batch_interface = Some(built.has_batch());
            }
        }
        let mut has_function = false;
        if let Some(lookups) = &self.lookups {
            has_function = self.time_table(&built, lookups, &mut measurement)?;
        }
        let schedule = system::schedule_of_this_thread().filter(|_| is_alone);
        measurement.contested = schedule.map(|schedule| schedule.queued_share());
        let mut measurement = self.with_space(measurement, built);
        if let Some(bytes) = measurement.table_bytes_per_key.as_mut().filter(|_| has_function) {
            *bytes += measurement.bits_per_key / 8.0;
        }
        Ok(measurement)
    }

    /// Returns whether the table uses the function.
    fn time_table(
        &self,
        function: &Built,
        lookups: &Lookups,
        into: &mut Measurement,
    ) -> Result<bool, Failure> {
        let layout = lookups.table.layout();
        let own_table = self.method.info().own_table;
        let has_function = own_table.is_none();
        let (table, stopwatch) = Stopwatch::time(|| match own_table {
            Some(build) => build(&self.config, self.keys, layout),
            None => function.with_table(self.keys, layout),
        });
        let filling = stopwatch.timing(self.keys.len());
        let whole = if has_function {
            into.times[&Objective::Build.of_function()].then(filling)
        } else {
            filling
        };
        into.times.insert(Objective::Build.of(Subject::Table), whole);
        lookups.measure(&table?, self.keys, into)?;
        Ok(has_function)
    }

    fn count(&self, queries: &Blocks, mut counter: Counter) -> Outcome {
        // PtrHash draws from this thread's generator, whose usual seed is the time.
        fastrand::seed(0);
        let mut built = counter.count(|| self.build())?;
        let build = counter.take(self.keys.len())?;
        queries::verify(&built, Mode::Throughput, self.keys)?;
        let query = queries.count(&built, &mut counter)?;
        let counts = [(Objective::Build, build), (Objective::Query, query)].into();
        built.phases = Vec::new();
        Ok(self.with_space(Measurement { counts, ..Measurement::default() }, built))
    }

    fn with_space(&self, measurement: Measurement, built: Built) -> Measurement {
        let Built { range, bits, waste, spare_bytes, .. } = built;
        let retained = 8 * heap::bytes_held_by(built).saturating_sub(spare_bytes as u64);
        Measurement {
            threads: self.threads,
            load_factor: self.keys.len() as f64 / range as f64,
            bits_per_key: self.per_key(bits.unwrap_or(retained)),
            retained_bits_per_key: self.method.info().rust_heap.then(|| self.per_key(retained)),
            waste: (waste.bits > 0)
                .then(|| [waste.bits, waste.range].map(|total| self.per_key(total))),
            ..measurement
        }
    }

    fn per_key(&self, total: u64) -> f64 {
        total as f64 / self.keys.len() as f64
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::results::Status;
    use phfbench_method::{Info, Ladder, Request};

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
        let keys = Keys::Bytes(&[&[0], &[1], &[2]]);
        let method = &Table(values);
        let trial = Trial {
            method,
            config: method.config("", false).unwrap(),
            keys,
            threads: 1,
            lookups: None,
        };
        trial.time(&Blocks::new(keys), Queries::default())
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
