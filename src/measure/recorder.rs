//! Measuring into a run folder.

use super::supervisor::{Watch, supervise};
use super::{Job, Limits, Outcome, Task};
use crate::analysis::disturbance::was_contested;
use crate::contenders::{Contender, Contenders};
use crate::keys::{KeySet, Keys, SharedFile};
use crate::results::Timing;
use crate::results::{Failure, Folder, LeftOut, Manifest, Metric, Row, Spec, Status, SweepRecord};
use crate::system::pause::Clock;
use crate::system::{self, interrupt};
use crate::text::{Progress, units};
use anyhow::Result;
use std::path::Path;
use std::time::{Duration, SystemTime};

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
    folder: Folder,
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
        let methods = contenders.0.iter().map(|contender| contender.record(keys.format)).collect();
        let manifest = Manifest {
            seed: keys.seed,
            keys: keys.sets.clone(),
            methods,
            queries: limits.queries,
            table: keys.table,
            ..manifest
        };
        interrupt::defer();
        Ok(Self {
            folder: Folder::open(path, manifest)?,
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
        let refusal = self.contenders.get(&spec.method)?.refuses_absent_keys(spec, set.format);
        if let Some(reason) = refusal.filter(|_| set.absent.is_some()) {
            let skipped = Err(Failure::new(Status::Skipped, reason));
            return self.record(set, spec, skipped, Duration::ZERO).map(Some);
        }
        let timeout = self.limits.timeout_for(set.n);
        let time = match limit {
            TimeLimit::Usual => timeout,
            TimeLimit::Share(most) | TimeLimit::Deadline(most) => most.min(timeout),
        };
        self.progress.begin(spec.short());
        let (mut outcome, wall) = self.in_worker(set, spec, time)?;
        if let Err(Failure { status: Status::Timeout, message, .. }) = &mut outcome {
            message.push_str(match limit {
                _ if time == timeout => " (--timeout)",
                TimeLimit::Deadline(_) => return Ok(None),
                _ => ", its share of the budget",
            });
        }
        self.record(set, spec, outcome, wall).map(Some)
    }

    fn in_worker(&self, set: &KeySet, spec: &Spec, time: Duration) -> Result<(Outcome, Duration)> {
        let command = match self.contenders.get(&spec.method)? {
            Contender::BuiltIn(_) => None,
            Contender::External(program, _) => Some(program.command.clone()),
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
        let job = Job::Measure { command, task: Box::new(task) };
        let (outcome, wall): (Outcome, _) = supervise(&job, &watch)?;
        // A peak can come and go between two looks.
        let peak = outcome
            .as_ref()
            .ok()
            .and_then(|measurement| measurement.peak_bytes_per_key)
            .unwrap_or(0.0);
        let is_over = peak * set.n as f64 > self.limits.memory as f64;
        Ok((if is_over { Err(watch.out_of_memory()) } else { outcome }, wall))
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
        let now = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default();
        let n = set.n;
        let earlier = if set.is_sample { self.folder.samples() } else { self.folder.rows() };
        let last = self.own(earlier, n).rfind(|row| row.spec == *spec);
        let row = Row {
            spec: spec.clone(),
            n,
            thread_limit: self.limits.threads,
            repetition: last.map_or(1, |row| row.repetition + u32::from(row.limit().is_none())),
            outcome,
            wall_seconds: wall.as_secs_f64(),
            started_unix: now.saturating_sub(wall).as_secs_f64(),
        };
        match set.is_sample {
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
        let line = format!("{} n={} #{}: {result}", spec.short(), units::count(n), row.repetition);
        // A sweep is meant to find where a method fails, and counts those rows at its end.
        let is_sweep = !self.folder.manifest.searches.is_empty();
        let is_expected = match row.status() {
            Status::Ok | Status::Skipped => true,
            status => is_sweep && status != Status::Wrong,
        };
        self.progress.finish(line, !is_expected);
        Ok(row)
    }

    /// Brings each of `specs` to `repetitions(n)` rows with each set of n keys and each number of
    /// `threads`, in passes, so that its repetitions are spread over the run. One that fails is not
    /// repeated.
    pub fn repeat(
        &mut self,
        keys: &Keys,
        specs: &[Spec],
        threads: &[usize],
        repetitions: impl Fn(u64) -> u32,
    ) -> Result<()> {
        let mut pass = Vec::new();
        for set in &keys.sets {
            for spec in specs {
                pass.extend(threads.iter().map(|&threads| (set.n, spec, threads)));
            }
        }
        let mut current: Option<KeySet> = None;
        let start = Clock::start();
        let mut done = 0.0;
        let mut left: f64 = pass.iter().map(|&(n, ..)| n as f64 * f64::from(repetitions(n))).sum();
        let passes = keys.sets.iter().map(|set| repetitions(set.n)).max().unwrap_or(0);
        for repetition in 1..=passes {
            for &(n, spec, threads) in pass.iter().filter(|(n, ..)| repetition <= repetitions(*n)) {
                self.limits.threads = threads;
                let is_due = |last: &Row| match last.outcome {
                    Ok(_) => last.repetition < repetition,
                    Err(_) => self.is_outgrown(last, Duration::MAX),
                };
                if self.rows(n).rfind(|row| row.spec == *spec).is_none_or(is_due) {
                    let set =
                        current.take().filter(|set| set.n == n).map_or_else(|| keys.set(n), Ok)?;
                    self.progress.expect_to_end_in(start.seconds() * left / done);
                    self.measure(&set, spec, TimeLimit::Usual)?;
                    (current, done) = (Some(set), done + n as f64);
                }
                left -= n as f64;
            }
        }
        Ok(())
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
        let result = self.folder.conclude(measuring);
        (self.folder, result)
    }
}
