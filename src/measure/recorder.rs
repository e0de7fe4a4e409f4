//! Measuring into a run folder.

use super::pool::Pool;
use super::supervisor::{Supervised, Watch, supervise};
use super::turns::Name;
use super::{Job, Limits, Outcome, Outside, Task};
use crate::analysis::disturbance::was_contested;
use crate::contenders::{Contender, Contenders};
use crate::keys::{KeySet, Keys, SharedFile};
use crate::results::Timing;
use crate::results::{Failure, Folder, LeftOut, Manifest, Metric, Row, Spec, Status, SweepRecord};
use crate::results::{Measurement, now_unix};
use crate::system::{self, interrupt};
use crate::text::{Progress, console, units};
use anyhow::Result;
use std::collections::HashSet;
use std::path::Path;
use std::time::Duration;

/// A worker's own memory besides its slices of keys: those of the queries, and its runtime.
const WORKER_BYTES: u64 = 18 << 20;

const RIVAL_WARNING: &str = "warning: another process competes for this CPU. Steadied times allow \
    for the time that it takes, but not for the cache that it fills; end it if you can";

/// How long a measurement may take.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum TimeLimit {
    /// The timeout.
    Usual,
    /// At most its share of a budget. Passing it is recorded as a timeout.
    Share(Duration),
    /// At most until a budget ends. That says nothing of the method, so it leaves no row.
    Deadline(Duration),
}

pub struct Recorder {
    pub(super) folder: Folder,
    pub(super) pool: Pool,
    /// The turns that each function is to have had in the end.
    pub(super) wanted_turns: usize,
    /// The functions whose turns were ended early.
    pub(super) dismissed: HashSet<Name>,
    pub contenders: Contenders,
    pub limits: Limits,
    pub progress: Progress,
    warned_of_rival: bool,
}

impl Recorder {
    /// Starts a run in `path`, or resumes the one that is there.
    pub fn open(
        path: &Path,
        manifest: Manifest,
        keys: &Keys,
        contenders: Contenders,
        limits: Limits,
    ) -> Result<Self> {
        if !system::can_watch_processes() {
            console::warn(
                "this system does not show other processes, so --memory-limit may not stop a \
                 measurement, and what an outside program starts may outlive it",
            );
        }
        let methods = contenders.0.iter().map(|contender| contender.record(keys.format)).collect();
        let manifest = Manifest {
            seed: keys.seed,
            keys: keys.sets.clone(),
            methods,
            queries: limits.queries,
            query_threads: limits.query_threads.clone(),
            warnings: console::warnings(),
            timed_in_turns: !limits.counts,
            table: keys.table,
            ..manifest
        };
        interrupt::defer();
        Ok(Self {
            folder: Folder::open(path, manifest)?,
            pool: Pool::new(limits.memory),
            wanted_turns: limits.turns,
            dismissed: HashSet::new(),
            contenders,
            limits,
            progress: Progress::new(),
            warned_of_rival: false,
        })
    }

    /// The rows so far with `n` keys and this recorder's threads, also those from before a resume.
    pub fn rows(&self, n: u64) -> impl DoubleEndedIterator<Item = &Row> {
        self.own(self.folder.rows(), n)
    }

    /// Likewise, those on a sample of `n` keys.
    pub fn samples(&self, n: u64) -> impl DoubleEndedIterator<Item = &Row> {
        self.own(self.folder.samples(), n)
    }

    fn own<'a>(
        &self,
        rows: &'a [Row],
        n: u64,
    ) -> impl DoubleEndedIterator<Item = &'a Row> + use<'a> {
        let threads = self.limits.threads;
        rows.iter().filter(move |row| row.n == n && row.thread_limit == threads)
    }

    /// Whether `row` failed under a smaller limit than it would have now, with at most `time`.
    pub fn is_outgrown(&self, row: &Row, time: Duration) -> bool {
        let now = match row.status() {
            Status::Timeout => time.min(self.limits.timeout_for(row.n)).as_secs_f64(),
            _ => self.limits.memory as f64,
        };
        // Stored limits are rounded.
        row.limit().is_some_and(|then| now > then + 0.001)
    }

    /// Measures `spec` once more, and records the row.
    pub fn measure(&mut self, set: &KeySet, spec: &Spec, limit: TimeLimit) -> Result<Option<Row>> {
        interrupt::check()?;
        let timeout = self.limits.timeout_for(set.n);
        let time = match limit {
            TimeLimit::Usual => timeout,
            TimeLimit::Share(most) | TimeLimit::Deadline(most) => most.min(timeout),
        };
        self.progress.begin(spec.short());
        let Supervised { mut outcome, wall, worker } = self.in_worker(set, spec, time)?;
        if let Err(Failure { status: Status::Timeout, message, .. }) = &mut outcome {
            message.push_str(match limit {
                _ if time == timeout => " (--timeout)",
                TimeLimit::Deadline(_) => return Ok(None),
                _ => ", its share of the budget",
            });
        }
        // Only one build of a function takes turns, or repetitions would add to its chances.
        let takes_turns = outcome.is_ok() && !set.is_sample && self.lacks_turns(spec, set.n);
        let worker = takes_turns.then_some(worker);
        if let (Ok(measurement), None) = (&mut outcome, &worker) {
            measurement.turns.clear();
            measurement.shared_turns.clear();
        }
        let row = self.record(set, spec, outcome, wall)?;
        if let Some(worker) = worker {
            self.keep(worker);
        }
        self.tend_pool()?;
        Ok(Some(row))
    }

    fn in_worker(
        &self,
        set: &KeySet,
        spec: &Spec,
        time: Duration,
    ) -> Result<Supervised<Measurement>> {
        let program = match self.contenders.get(&spec.method)? {
            Contender::BuiltIn(_) => None,
            Contender::External(program, listing) => {
                Some(Outside { command: program.command.clone(), takes_turns: listing.takes_turns })
            }
        };
        let values = SharedFile::new()?;
        let counts = self.limits.counts.then(tempfile::tempdir).transpose()?;
        let [keys, queries, values_path] =
            [&set.keys, &set.queries, &values].map(|file| file.path().into());
        let task = Task {
            spec: spec.clone(),
            n: set.n,
            threads: self.limits.threads,
            has_integers: set.format.is_integer(),
            key_format: set.format.as_stored(),
            modes: self.limits.queries,
            query_threads: self.limits.query_threads.clone(),
            keys,
            queries,
            values: values_path,
            table: set.table,
            absent: set
                .absent
                .as_ref()
                .map(|absent| [&absent.lookups, &absent.keys].map(|file| file.path().into())),
            counts: counts.as_ref().map(|folder| folder.path().into()),
        };
        let mapped =
            if system::COUNTS_MAPPED_FILES { set.keys.size() + set.queries.size() } else { 0 };
        let watch = Watch {
            time,
            memory: self.limits.memory,
            allowance: size_of::<&[u8]>() as u64 * set.n + mapped + WORKER_BYTES,
            values: Some(&values),
            tick: &|| self.progress.tick(),
        };
        let job = Job::Measure { program, task: Box::new(task) };
        let mut supervised: Supervised<Measurement> = supervise(&job, &watch)?;
        // A program that stays for its turns may still have the file open.
        values.file().set_len(0)?;
        // A peak can come and go between two looks.
        let peak = supervised.outcome.as_ref().ok().and_then(|build| build.peak_bytes_per_key);
        if peak.unwrap_or(0.0) * set.n as f64 > self.limits.memory as f64 {
            supervised.outcome = Err(watch.out_of_memory());
        }
        Ok(supervised)
    }

    /// Records that `spec` is not tried, unless it has a row.
    pub fn skip(&mut self, set: &KeySet, spec: &Spec, reason: &str) -> Result<()> {
        if !self.rows(set.n).any(|row| row.spec == *spec) {
            self.record(set, spec, Err(Failure::new(Status::Skipped, reason)), Duration::ZERO)?;
        }
        Ok(())
    }

    fn record(
        &mut self,
        set: &KeySet,
        spec: &Spec,
        outcome: Outcome,
        wall: Duration,
    ) -> Result<Row> {
        let row = Row {
            spec: spec.clone(),
            n: set.n,
            thread_limit: self.limits.threads,
            repetition: 1,
            outcome,
            wall_seconds: wall.as_secs_f64(),
            started_unix: now_unix() - wall.as_secs_f64(),
        };
        self.store(row, set.is_sample)
    }

    /// Gives the row its repetition, stores it, and tells of it.
    pub(super) fn store(&mut self, mut row: Row, is_sample: bool) -> Result<Row> {
        let earlier = if is_sample { self.folder.samples() } else { self.folder.rows() };
        let is_same = |other: &&Row| {
            (other.n, other.thread_limit, &other.spec) == (row.n, row.thread_limit, &row.spec)
        };
        let last = earlier.iter().rfind(is_same);
        row.repetition = last.map_or(1, |last| last.repetition + u32::from(last.limit().is_none()));
        match is_sample {
            true => self.folder.append_sample(row.clone())?,
            false => self.folder.append(row.clone())?,
        }
        if was_contested(&row) && !std::mem::replace(&mut self.warned_of_rival, true) {
            self.progress.finish(RIVAL_WARNING, true);
        }
        let result = match &row.outcome {
            Ok(measurement) => {
                let time = |(metric, timing): (&Metric, &Timing)| {
                    format!(", {} {} ns", metric.name(), units::nanoseconds(timing.wall_ns))
                };
                let times: String = measurement.times.iter().map(time).collect();
                format!("{:.3} bits/key{times}", measurement.bits_per_key)
            }
            Err(failure) => format!("{}: {}", failure.status, failure.message),
        };
        let line =
            format!("{} n={} #{}: {result}", row.spec.short(), units::count(row.n), row.repetition);
        // A sweep is meant to find where a method fails, and counts those rows at its end.
        let is_sweep = !self.folder.manifest.searches.is_empty();
        let is_expected = match row.status() {
            Status::Ok | Status::Skipped => true,
            status => is_sweep && status != Status::Wrong,
        };
        self.progress.finish(line, !is_expected);
        Ok(row)
    }

    /// Replaces what an earlier part of the run said of this size and thread limit.
    pub fn describe(&mut self, search: SweepRecord, left_out: Vec<LeftOut>) -> Result<()> {
        let manifest = &mut self.folder.manifest;
        let part = (search.n, search.thread_limit);
        manifest
            .left_out
            .retain(|earlier| (earlier.n, earlier.thread_limit.unwrap_or(part.1)) != part);
        manifest.left_out.extend(left_out);
        manifest.searches.retain(|earlier| (earlier.n, earlier.thread_limit) != part);
        manifest.searches.push(search);
        self.folder.save_manifest()
    }

    /// Ends the run after `measuring`. The folder stays locked while the caller keeps it.
    pub fn close(mut self, measuring: Result<()>) -> (Folder, Result<()>) {
        self.end_turns();
        let result = self.folder.conclude(measuring);
        (self.folder, result)
    }
}
