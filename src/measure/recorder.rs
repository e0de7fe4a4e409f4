//! Measuring into a run folder.

use super::pool::Pool;
use super::supervisor::{Supervised, Watch, supervise};
use super::{Job, Limits, Outside, Task};
use crate::analysis::disturbance::was_contested;
use crate::contenders::{Contender, Contenders};
use crate::keys::{KeySet, Keys, SharedFile};
use crate::results::{Case, Failure, Folder, Manifest, Measurement, Metric, Row, Status};
use crate::results::{Machine, Timing, now_unix};
use crate::system::{self, interrupt};
use crate::text::{Progress, console, units};
use anyhow::{Result, bail};
use itertools::Itertools;
use std::collections::HashMap;
use std::path::Path;
use std::time::Duration;

/// A worker's own memory besides its slices of keys: those of the queries, and its runtime.
const WORKER_BYTES: u64 = 18 << 20;

/// After so many mishaps with an empty pool, the run stops.
const TRIES_WITH_ALL_ROOM: usize = 4;

const RIVAL_WARNING: &str = "warning: another process competes for this CPU. Steadied times allow \
    for the time that it takes, but not for the cache that it fills; end it if you can";

/// How long a measurement may take, if that is less than the timeout.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum TimeLimit {
    /// At most its share of a budget. Passing it is recorded as a timeout.
    Share(Duration),
    /// At most until a budget ends. That says nothing of the method, so it leaves no row.
    Deadline(Duration),
}

pub struct Recorder {
    pub folder: Folder,
    pub pool: Pool,
    pub contenders: Contenders,
    pub limits: Limits,
    pub progress: Progress,
    /// Then only a wrong function is told of at once, as the others are counted at the end.
    pub expects_failures: bool,
    /// The indices of each case's rows.
    places: HashMap<Case, Vec<usize>>,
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
        let quick_cores = system::keep_to_quick_cores(limits.most_threads());
        let manifest = Manifest {
            machine: Machine { quick_cores, ..manifest.machine.clone() },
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
        let folder = Folder::open(path, manifest)?;
        Ok(Self {
            places: folder.rows().iter().map(Row::case).zip(0..).into_group_map(),
            folder,
            pool: Pool::new(&limits),
            expects_failures: false,
            contenders,
            limits,
            progress: Progress::new(),
            warned_of_rival: false,
        })
    }

    /// Those so far, also from before a resume.
    pub fn rows_of(&self, case: &Case) -> impl DoubleEndedIterator<Item = &Row> + use<'_> {
        let places = self.places.get(case).into_iter().flatten();
        places.map(|&index| &self.folder.rows()[index])
    }

    pub fn last_row(&self, case: &Case) -> Option<&Row> {
        self.rows_of(case).next_back()
    }

    /// Whether `row` was not tried, or failed under a smaller limit than it would have now, with
    /// at most `time`.
    pub fn is_outgrown(&self, row: &Row, time: Duration) -> bool {
        let now = match row.status() {
            Status::Skipped => return true,
            Status::Timeout => time.min(self.limits.timeout_for(row.n)).as_secs_f64(),
            _ => self.limits.memory as f64,
        };
        // Stored limits are rounded.
        row.limit().is_some_and(|then| now > then + 0.001)
    }

    /// Builds `case` once more, and records the row. The function stays in the pool if its case has
    /// had under `turns`, and has no other there: repetitions must not add to its chances.
    pub fn measure(
        &mut self,
        set: &KeySet,
        case: &Case,
        limit: TimeLimit,
        turns: usize,
    ) -> Result<Option<Row>> {
        interrupt::check()?;
        let timeout = self.limits.timeout_for(set.n);
        let (TimeLimit::Share(most) | TimeLimit::Deadline(most)) = limit;
        self.progress.begin(case.spec.short());
        let Supervised { mut outcome, wall, worker } =
            self.without_mishap(set, case, most.min(timeout))?;
        if let Err(Failure { status: Status::Timeout, message, .. }) = &mut outcome {
            message.push_str(match limit {
                _ if timeout <= most => " (--timeout)",
                TimeLimit::Deadline(_) => return Ok(None),
                TimeLimit::Share(_) => ", its share of the budget",
            });
        }
        let takes_turns = outcome.is_ok() && !set.is_sample && self.lacks_function(case, turns);
        let worker = worker.filter(|_| takes_turns);
        if let (Ok(measurement), None) = (&mut outcome, &worker) {
            measurement.turns.clear();
            measurement.shared_turns.clear();
        }
        let row = self.store(new_row(case, outcome, wall), set.is_sample)?;
        if let Some(worker) = worker {
            self.keep(worker, turns);
        }
        Ok(Some(row))
    }

    /// Tries again after what is not the method's doing, and makes room if that keeps happening.
    fn without_mishap(
        &mut self,
        set: &KeySet,
        case: &Case,
        time: Duration,
    ) -> Result<Supervised<Measurement>> {
        let mut tries_left = TRIES_WITH_ALL_ROOM;
        for attempt in 1.. {
            let supervised = self.in_worker(set, case, time)?;
            let cause = match &supervised.outcome {
                Err(failure) if failure.is_mishap => &failure.message,
                _ => return Ok(supervised),
            };
            tries_left -= usize::from(self.pool.members.is_empty());
            if tries_left == 0 {
                bail!("can't measure {}, which is not its fault: {cause}", case.spec.short());
            }
            if attempt > 1 && !self.pool.members.is_empty() {
                self.pool.halve();
            }
        }
        unreachable!("the pool gets empty")
    }

    fn in_worker(
        &self,
        set: &KeySet,
        case: &Case,
        time: Duration,
    ) -> Result<Supervised<Measurement>> {
        let Case { spec, thread_limit, .. } = case;
        let mut builds = self.rows_of(case).flat_map(|row| &row.outcome);
        let verified = builds.next_back().and_then(|build| build.checksum);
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
            threads: *thread_limit,
            has_integers: set.format.is_integer(),
            key_format: set.format.as_stored(),
            modes: self.limits.queries,
            query_threads: self.limits.query_threads.clone(),
            keys,
            queries,
            values: values_path,
            table: set.table,
            verified: verified.filter(|_| !set.is_sample),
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

    /// Records that `case` is not tried, unless it has a row.
    pub fn skip(&mut self, case: &Case, reason: &str) -> Result<()> {
        if self.last_row(case).is_none() {
            let outcome = Err(Failure::new(Status::Skipped, reason));
            self.store(new_row(case, outcome, Duration::ZERO), false)?;
        }
        Ok(())
    }

    /// Gives the row its repetition, stores it, and tells of it.
    pub(super) fn store(&mut self, mut row: Row, is_sample: bool) -> Result<Row> {
        if is_sample {
            self.folder.append_sample(row.clone())?;
        } else {
            if let Some(last) = self.last_row(&row.case()) {
                row.repetition = last.repetition + u32::from(!last.may_be_replaced());
            }
            self.folder.append(row.clone())?;
            self.places.entry(row.case()).or_default().push(self.folder.rows().len() - 1);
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
        let is_expected = match row.status() {
            Status::Ok | Status::Skipped => true,
            status => self.expects_failures && status != Status::Wrong,
        };
        self.progress.finish(line, !is_expected);
        Ok(row)
    }

    /// Ends the run after `measuring`. The folder stays locked while the caller keeps it.
    pub fn close(mut self, measuring: Result<()>) -> (Folder, Result<()>) {
        self.pool.members.clear();
        let result = self.folder.conclude(measuring);
        (self.folder, result)
    }
}

fn new_row(case: &Case, outcome: Result<Measurement, Failure>, wall: Duration) -> Row {
    Row {
        spec: case.spec.clone(),
        n: case.n,
        thread_limit: case.thread_limit,
        repetition: 1,
        outcome,
        wall_seconds: wall.as_secs_f64(),
        started_unix: now_unix() - wall.as_secs_f64(),
    }
}
