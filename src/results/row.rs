//! One row of `measurements.csv`.

use super::{Counts, Metric, Objective, Series, Spec, Subject, Timing, Turn};
use crate::text::quoting::one_line;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::fmt;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Status {
    Ok,
    Wrong,
    Crashed,
    Failed,
    OutOfMemory,
    Timeout,
    Skipped,
}

impl Status {
    pub const ALL: [Self; 7] = [
        Self::Ok,
        Self::Wrong,
        Self::Crashed,
        Self::Failed,
        Self::OutOfMemory,
        Self::Timeout,
        Self::Skipped,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::Ok => "ok",
            Self::Wrong => "wrong",
            Self::Crashed => "crashed",
            Self::Failed => "failed",
            Self::OutOfMemory => "out_of_memory",
            Self::Timeout => "timeout",
            Self::Skipped => "skipped",
        }
    }
}

impl fmt::Display for Status {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(self.name())
    }
}

/// The bits and the range for each key that are bad luck.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Waste {
    pub bits: f64,
    pub range: f64,
}

/// The figures of one verified function.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Measurement {
    /// Those that construction really used.
    pub threads: usize,
    pub load_factor: f64,
    pub bits_per_key: f64,
    pub retained_bits_per_key: Option<f64>,
    /// If the method tells of any.
    pub waste: Option<Waste>,
    /// Has construction and independent queries, unless they were counted.
    pub times: BTreeMap<Metric, Timing>,
    /// The turns that this build took, in their order. They are stored in `turns.csv`.
    pub turns: BTreeMap<Metric, Vec<Turn>>,
    /// Likewise those in which several threads queried it, by their number.
    pub shared_turns: BTreeMap<usize, BTreeMap<Metric, Vec<Turn>>>,
    pub counts: BTreeMap<Objective, Counts>,
    /// The time of hashing alone, in each query loop.
    pub hashing: BTreeMap<Objective, f64>,
    /// Whether its batches went through an interface for them, rather than the plain loop.
    pub batch_interface: Option<bool>,
    pub peak_bytes_per_key: Option<f64>,
    /// All of a whole table, with its function.
    pub table_bytes_per_key: Option<f64>,
    /// The share of absent keys that got a value.
    pub false_positive_rate: Option<f64>,
    /// The share of the measurement in which it queued for a CPU behind other processes.
    pub contested: Option<f64>,
    /// Nanoseconds per key in each part of construction.
    pub phases: Vec<(String, f64)>,
    /// Of the function's bytes, if its library can save it. It is not stored.
    pub checksum: Option<u64>,
}

impl Measurement {
    /// The turns that it has taken in every one of its series.
    pub fn whole_turns(&self) -> usize {
        self.turns.values().map(Vec::len).min().unwrap_or(0)
    }

    pub fn add_turn(&mut self, Series { metric, threads }: Series, turn: Turn) {
        let turns = match threads {
            1 => &mut self.turns,
            _ => self.shared_turns.entry(threads).or_default(),
        };
        turns.entry(metric).or_default().push(turn);
    }

    /// Its turns with any number of threads.
    pub fn all_turns(&self) -> Vec<(Series, &[Turn])> {
        let mut all = Vec::new();
        for (&threads, turns) in [(&1, &self.turns)].into_iter().chain(&self.shared_turns) {
            for (&metric, turns) in turns {
                all.push((Series { metric, threads }, &turns[..]));
            }
        }
        all
    }

    /// The same build, with only those query times that so many threads had together.
    pub fn queried_by(&self, threads: usize) -> Self {
        let mut view = Self { shared_turns: BTreeMap::new(), ..self.clone() };
        if threads > 1 {
            view.turns = self.shared_turns.get(&threads).cloned().unwrap_or_default();
            view.times.retain(|metric, _| metric.objective == Objective::Build);
            view.hashing.clear();
        }
        view
    }

    /// What the row competes as.
    pub fn subject(&self) -> Subject {
        if self.table_bytes_per_key.is_some() { Subject::Table } else { Subject::Function }
    }

    /// The bits per key of its subject.
    pub fn space(&self) -> f64 {
        self.table_bytes_per_key.map_or(self.bits_per_key, |bytes| 8.0 * bytes)
    }

    /// The wall time in which its subject was built, for each key.
    pub fn build_ns(&self) -> Option<f64> {
        Some(self.times.get(&Objective::Build.of(self.subject()))?.wall_ns)
    }
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Failure {
    pub status: Status,
    pub message: String,
    /// The seconds or bytes that it passed.
    pub limit: Option<f64>,
    /// Whether it came from the machine or from our own code. No row ever has such a failure.
    pub is_mishap: bool,
}

impl Failure {
    pub fn new(status: Status, message: impl AsRef<str>) -> Self {
        Self { status, message: one_line(message.as_ref(), 400), limit: None, is_mishap: false }
    }

    pub fn mishap(cause: impl fmt::Display) -> Self {
        Self { is_mishap: true, ..Self::new(Status::Failed, format!("{cause:#}")) }
    }

    pub fn at_limit(self, limit: f64) -> Self {
        Self { limit: Some(limit), ..self }
    }
}

impl From<anyhow::Error> for Failure {
    fn from(error: anyhow::Error) -> Self {
        Self::new(Status::Failed, format!("{error:#}"))
    }
}

#[derive(Debug, Clone, PartialEq)]
pub struct Row {
    pub spec: Spec,
    pub n: u64,
    /// The threads that the run allowed. Rows are compared when this and `n` are equal.
    pub thread_limit: usize,
    pub repetition: u32,
    pub outcome: Result<Measurement, Failure>,
    pub wall_seconds: f64,
    pub started_unix: f64,
}

/// What the repetitions of one measurement have in common.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Case {
    pub spec: Spec,
    pub n: u64,
    pub thread_limit: usize,
}

impl Row {
    pub fn case(&self) -> Case {
        Case { spec: self.spec.clone(), n: self.n, thread_limit: self.thread_limit }
    }

    /// Whether a later try takes its place, and its repetition: it met a limit, or was no try at all.
    pub fn may_be_replaced(&self) -> bool {
        self.limit().is_some() || self.status() == Status::Skipped
    }

    pub fn status(&self) -> Status {
        self.outcome.as_ref().map_or_else(|failure| failure.status, |_| Status::Ok)
    }

    /// The limit that ended it.
    pub fn limit(&self) -> Option<f64> {
        self.outcome.as_ref().err()?.limit
    }
}
