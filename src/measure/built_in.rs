//! Building, verifying and timing a built-in method, inside the worker.

use super::callgrind::Counter;
use super::harness::Harness;
use super::queries::Blocks;
use super::stopwatch::Stopwatch;
use super::verify::verify;
use super::{Outcome, Task, heap, lookups, together};
use crate::results::{Failure, Measurement, Objective, Series, Subject, TableRecord, Waste};
use crate::{keys, system};
use anyhow::{Context, Result};
use memmap2::Mmap;
use phfbench_method::{Built, Config, Keys, Method, Mode};
use std::collections::BTreeMap;
use std::fs::File;
use std::path::Path;
use std::time::{Duration, Instant};
use xxhash_rust::xxh3::xxh3_64;

/// Answers with the measurement, and then with a turn whenever the harness asks for one.
pub fn serve(task: &Task, harness: &Harness) -> Result<(), Failure> {
    let trial = Trial::new(task).map_err(Failure::mishap)?;
    let arena = map(&task.keys)?;
    let held = Held::of(&arena, trial.config.is_for_integers());
    if let Some(folder) = &task.counts {
        return harness.answer(&trial.count(held.keys(), Counter::new(folder))?);
    }
    let (function, mut measurement) = trial.time_construction(held.keys())?;
    let function = match function.into_owned() {
        Ok(function) => function,
        Err(borrowing) => {
            let table = trial.examine(&borrowing, held.keys(), &mut measurement)?;
            return trial.take_turns(&borrowing, table.as_ref(), measurement, harness);
        }
    };
    let table = trial.examine(&function, held.keys(), &mut measurement)?;
    // An idle worker holds little more than its function.
    drop(held);
    drop(arena);
    system::release_free_memory();
    trial.take_turns(&function, table.as_ref(), measurement, harness)
}

fn map(path: &Path) -> Result<Mmap, Failure> {
    let mapped = File::open(path).and_then(|file| keys::map(&file));
    mapped.context("can't map the keys").map_err(Failure::mishap)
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

/// One configuration on the keys of a task.
struct Trial<'a> {
    task: &'a Task,
    method: &'a dyn Method,
    config: Config,
    threads: usize,
}

impl<'a> Trial<'a> {
    fn new(task: &'a Task) -> Result<Self> {
        let method = phfbench_competitors::find(&task.spec.method).context("unknown method")?;
        let config = method.config(&task.spec.config, task.has_integers)?;
        let threads = if method.info().parallel { task.threads } else { 1 };
        // With the calling thread in it, a pool of one starts no thread at all.
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).use_current_thread();
        pool.build_global().context("can't start the threads")?;
        Ok(Self { task, method, config, threads })
    }

    fn build<'keys>(&self, keys: Keys<'keys>) -> Result<Built<'keys>> {
        match keys {
            Keys::Bytes(keys) => self.method.build(&self.config, keys, self.threads),
            Keys::Integers(keys) => {
                self.method.build_from_integers(&self.config, keys, self.threads)
            }
        }
    }

    fn time_construction<'keys>(&self, keys: Keys<'keys>) -> Result<(Built<'keys>, Measurement)> {
        let resident = system::resident_memory();
        let start = Instant::now();
        let (function, stopwatch) = Stopwatch::time(|| self.build(keys));
        // The library's own clocks also counted the stopwatch's readings.
        let without_readings = stopwatch.wall().div_duration_f64(start.elapsed());
        let mut function = function?;
        let mut timing = stopwatch.timing(keys.len());
        // Its other threads may share the core, and that is no disturbance.
        timing.gauges = timing.gauges.filter(|_| self.threads == 1);
        let growth = system::resident_memory().zip(resident);
        let growth = growth.map(|(after, before)| after.peak.saturating_sub(before.now));
        let phase = |(name, time): (&str, Duration)| {
            (name.into(), without_readings * self.per_key(time.as_nanos() as u64))
        };
        let measurement = Measurement {
            times: [(Objective::Build.of_function(), timing)].into(),
            peak_bytes_per_key: growth.map(|bytes| self.per_key(bytes)),
            phases: std::mem::take(&mut function.phases).into_iter().map(phase).collect(),
            ..Measurement::default()
        };
        Ok((function, measurement))
    }

    /// Verifies and sizes the function. Returns its table if the task has one.
    fn examine<'function>(
        &self,
        function: &'function Built,
        keys: Keys,
        measurement: &mut Measurement,
    ) -> Result<Option<Built<'function>>, Failure> {
        measurement.checksum = function.saved().map(|bytes| xxh3_64(&bytes));
        let is_known = measurement.checksum.is_some() && measurement.checksum == self.task.verified;
        for (_, _, mode) in self.task.modes.each() {
            if !is_known {
                verify(function, mode, keys)?;
            }
            if mode == Mode::Batch {
                measurement.batch_interface = Some(function.has_batch());
            }
        }
        // The heap is what dropping the function frees, and this one must stay.
        let heap = system::consume_a_copy(function, heap::bytes_held_by);
        let heap = heap.context("can't weigh the function").map_err(Failure::mishap)?;
        self.add_space(measurement, Size::of(function), heap);
        let record = self.task.table.map(|record| record.for_config(&self.config));
        let table = record.map(|record| self.fill_table(function, record, keys, measurement));
        let schedule = system::schedule_of_this_thread().filter(|_| self.threads == 1);
        measurement.contested = schedule.map(|schedule| schedule.queued_share());
        table.transpose()
    }

    fn fill_table<'function>(
        &self,
        function: &'function Built,
        record: TableRecord,
        keys: Keys,
        measurement: &mut Measurement,
    ) -> Result<Built<'function>, Failure> {
        let own_table = self.method.info().own_table;
        let (table, stopwatch) = Stopwatch::time(|| match own_table {
            Some(build) => build(&self.config, keys, record.layout()),
            None => function.with_table(keys, record.layout()),
        });
        let table = table?;
        let mut timing = stopwatch.timing(keys.len());
        let mut bits_per_key = self.per_key(table.bits.unwrap_or(0));
        if own_table.is_none() {
            timing = measurement.times[&Objective::Build.of_function()].then(timing);
            bits_per_key += measurement.bits_per_key;
        }
        measurement.times.insert(Objective::Build.of(Subject::Table), timing);
        measurement.table_bytes_per_key = Some(bits_per_key / 8.0);
        if let Some([_, absent]) = &self.task.absent {
            let arena = map(absent)?;
            let absent = Held::of(&arena, self.config.is_for_integers());
            let share = lookups::false_positives(&table, record, absent.keys())?;
            measurement.false_positive_rate = Some(share);
        }
        lookups::verify(&table, record, keys)?;
        Ok(table)
    }

    fn take_turns(
        &self,
        function: &Built,
        table: Option<&Built>,
        mut measurement: Measurement,
        harness: &Harness,
    ) -> Result<(), Failure> {
        harness.announce_turn()?;
        let query_arena = map(&self.task.queries)?;
        let lookup_arena =
            self.task.absent.as_ref().map(|[lookups, _]| map(lookups)).transpose()?;
        let as_integers = self.config.is_for_integers();
        let mut queries = Blocks::new(&query_arena, as_integers);
        let lookup_arena = lookup_arena.as_ref().unwrap_or(&query_arena);
        let mut lookups = Blocks::new(lookup_arena, as_integers);
        let mut metrics = Vec::new();
        for (objective, _, mode) in self.task.modes.each() {
            measurement.hashing.insert(objective, queries.time_hashing(mode));
            metrics.push(objective.of_function());
        }
        metrics.extend(table.iter().flat_map(|_| Subject::Table.queries()));
        let mut all_series: Vec<_> = metrics.iter().copied().map(Series::alone).collect();
        let shared = table.unwrap_or(function).shared();
        let mut readers = BTreeMap::new();
        for &threads in self.task.query_threads.iter().filter(|_| shared.is_some()) {
            readers.insert(threads, Blocks::for_threads(lookup_arena, as_integers, threads));
            let competing = metrics.iter().filter(|metric| metric.subject == measurement.subject());
            all_series.extend(competing.map(|&metric| Series { metric, threads }));
        }
        let bytes = |bits_per_key: f64| (bits_per_key * self.task.n as f64 / 8.0) as u64;
        let function_bytes = bytes(measurement.bits_per_key);
        let subject_bytes = bytes(measurement.space());
        harness.offer_turns(measurement, &all_series, |Series { metric, threads }| {
            let mode = metric.objective.mode();
            if let Some((readers, shared)) = readers.get_mut(&threads).zip(shared) {
                return Ok(together::take_turn(readers, shared, mode, subject_bytes));
            }
            Ok(match table.filter(|_| metric.subject == Subject::Table) {
                Some(table) => lookups.take_turn(table, mode, subject_bytes),
                None => queries.take_turn(function, mode, function_bytes),
            })
        })
    }

    fn count(&self, keys: Keys, mut counter: Counter) -> Outcome {
        let mut function = counter.count(|| self.build(keys))?;
        let build = counter.take(keys.len()).map_err(Failure::mishap)?;
        verify(&function, Mode::Throughput, keys)?;
        let arena = map(&self.task.queries)?;
        let query = Blocks::new(&arena, self.config.is_for_integers())
            .count(&function, &mut counter)
            .map_err(Failure::mishap)?;
        let counts = [(Objective::Build, build), (Objective::Query, query)].into();
        let mut measurement = Measurement { counts, ..Measurement::default() };
        function.phases = Vec::new();
        self.add_space(&mut measurement, Size::of(&function), heap::bytes_held_by(function));
        Ok(measurement)
    }

    fn add_space(&self, measurement: &mut Measurement, size: Size, heap_bytes: u64) {
        let retained = 8 * heap_bytes.saturating_sub(size.spare_bytes as u64);
        let waste =
            Waste { bits: self.per_key(size.waste.bits), range: self.per_key(size.waste.range) };
        measurement.threads = self.threads;
        measurement.load_factor = self.task.n as f64 / size.range as f64;
        measurement.bits_per_key = self.per_key(size.bits.unwrap_or(retained));
        measurement.retained_bits_per_key =
            self.method.info().rust_heap.then(|| self.per_key(retained));
        measurement.waste = (size.waste.bits > 0).then_some(waste);
    }

    fn per_key(&self, total: u64) -> f64 {
        total as f64 / self.task.n as f64
    }
}

/// What a function says of its size.
struct Size {
    range: u64,
    bits: Option<u64>,
    spare_bytes: usize,
    waste: phfbench_method::Waste,
}

impl Size {
    fn of(&Built { range, bits, spare_bytes, waste, .. }: &Built) -> Self {
        Self { range, bits, spare_bytes, waste }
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
        let task = &Task { n: 3, ..Task::default() };
        let trial = Trial { task, method, config: method.config("", false).unwrap(), threads: 1 };
        let (function, mut measurement) = trial.time_construction(keys)?;
        trial.examine(&function, keys, &mut measurement)?;
        Ok(measurement)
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
    fn only_a_function_with_the_bytes_of_a_verified_one_is_not_verified() {
        let method = phfbench_competitors::find("fmph").unwrap();
        let keys: Vec<u64> = (0..500).collect();
        let examine = |built_from: &[u64], asked: &[u64], verified| {
            let task = &Task { n: 500, verified, ..Task::default() };
            let trial =
                Trial { task, method, config: method.config("", true).unwrap(), threads: 1 };
            let (function, mut measurement) =
                trial.time_construction(Keys::Integers(built_from))?;
            trial.examine(&function, Keys::Integers(asked), &mut measurement)?;
            Ok::<_, Failure>(measurement.checksum)
        };
        let checksum = examine(&keys, &keys, None).unwrap();
        // Equal keys collide, so they show whether any key was looked up.
        assert_eq!(examine(&keys, &[7, 7], checksum), Ok(checksum));
        assert_eq!(examine(&keys[1..], &[7, 7], checksum).unwrap_err().status, Status::Wrong);
    }

    #[test]
    fn a_function_without_a_size_is_charged_its_heap() {
        let measurement = measure([3, 0, 1]).unwrap();
        assert_eq!(measurement.load_factor, 0.75);
        assert_eq!(measurement.bits_per_key, 8.0 * (1000 + size_of::<Vec<u8>>()) as f64 / 3.0);
    }
}
