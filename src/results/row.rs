//! One row of `measurements.csv`.

use super::Spec;
use super::{Objective, Timing};
use crate::quoting::one_line;
use crate::table::csv_line;
use crate::units::rounded;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::fmt;

/// Those of the first release; later ones follow them.
const FIRST_COLUMNS: [&str; 17] = [
    "method",
    "config",
    "n",
    "threads",
    "repetition",
    "status",
    "load_factor",
    "bits_per_key",
    "retained_bits_per_key",
    "build_ns_per_key",
    "query_ns",
    "peak_bytes_per_key",
    "message",
    "phases",
    "thread_limit",
    "wall_seconds",
    "started_unix",
];

pub const WASTE_COLUMNS: [&str; 2] = ["waste_bits_per_key", "waste_range_per_key"];

/// The header line.
pub fn header() -> Vec<u8> {
    let mut columns = Vec::from(FIRST_COLUMNS.map(String::from));
    columns.extend(["contested", "limit", "batch_interface"].map(String::from));
    columns.extend(WASTE_COLUMNS.map(String::from));
    columns.extend(Objective::optional().map(|time| time.words().column.into()));
    columns.extend(Objective::QUERIES.map(|(time, ..)| hashing_column(time)));
    for objective in Objective::TIMES {
        columns.extend(Timing::disturbance_columns(objective));
    }
    csv_line(&columns)
}

pub fn hashing_column(query: Objective) -> String {
    format!("{}_hash_ns", query.name())
}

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

/// The figures of one verified function.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Sample {
    /// Those that construction really used.
    pub threads: usize,
    pub load_factor: f64,
    pub bits_per_key: f64,
    pub retained_bits_per_key: Option<f64>,
    /// The bits and the range for each key that are bad luck, if the method tells of any.
    pub waste: Option<[f64; 2]>,
    /// Always has construction and independent queries.
    pub times: BTreeMap<Objective, Timing>,
    /// The time of hashing alone, in each query loop.
    pub hashing: BTreeMap<Objective, f64>,
    /// Whether its batches went through an interface for them, rather than the plain loop.
    pub batch_interface: Option<bool>,
    pub peak_bytes_per_key: Option<f64>,
    /// The share of the measurement in which it queued for a CPU behind other processes.
    pub contested: Option<f64>,
    /// Nanoseconds per key in each part of construction.
    pub phases: Vec<(String, f64)>,
}

impl Sample {
    /// What was observed: bits per key, or wall time.
    pub fn cost(&self, objective: Objective) -> Option<f64> {
        match objective {
            Objective::Space => Some(self.bits_per_key),
            time => Some(self.times.get(&time)?.wall_ns),
        }
    }
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Failure {
    pub status: Status,
    pub message: String,
    /// The seconds or bytes that it passed.
    pub limit: Option<f64>,
}

impl Failure {
    pub fn new(status: Status, message: impl AsRef<str>) -> Self {
        Self { status, message: one_line(message.as_ref(), 400), limit: None }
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
    pub outcome: Result<Sample, Failure>,
    pub wall_seconds: f64,
    pub started_unix: f64,
}

impl Row {
    pub fn status(&self) -> Status {
        self.outcome.as_ref().map_or_else(|failure| failure.status, |_| Status::Ok)
    }

    /// The limit that ended it.
    pub fn limit(&self) -> Option<f64> {
        self.outcome.as_ref().err()?.limit
    }

    pub fn csv(&self) -> Vec<u8> {
        let sample = self.outcome.as_ref().ok();
        let figure = |of: fn(&Sample) -> Option<f64>, places| {
            sample.and_then(of).map_or(String::new(), |value| rounded(value, places))
        };
        let phases = sample.iter().flat_map(|sample| &sample.phases);
        let phases: Vec<String> = phases.map(|(name, time)| format!("{name}={time:.2}")).collect();
        let first: [String; FIRST_COLUMNS.len()] = [
            self.spec.method.clone(),
            self.spec.config.clone(),
            self.n.to_string(),
            sample.map_or(self.thread_limit, |sample| sample.threads).to_string(),
            self.repetition.to_string(),
            self.status().to_string(),
            figure(|sample| Some(below_one_stays_so(sample.load_factor)), 6),
            figure(|sample| Some(sample.bits_per_key), 6),
            figure(|sample| sample.retained_bits_per_key, 6),
            figure(|sample| sample.cost(Objective::Build), 3),
            figure(|sample| sample.cost(Objective::Query), 3),
            figure(|sample| sample.peak_bytes_per_key, 2),
            self.outcome.as_ref().err().map_or(String::new(), |failure| failure.message.clone()),
            phases.join(" "),
            self.thread_limit.to_string(),
            rounded(self.wall_seconds, 4),
            rounded(self.started_unix, 3),
        ];
        let mut cells = Vec::from(first);
        cells.push(figure(|sample| sample.contested, 4));
        let number = |value: Option<f64>| value.map_or(String::new(), |value| rounded(value, 3));
        cells.push(number(self.limit()));
        cells.push(
            sample.and_then(|s| s.batch_interface).map_or(String::new(), |has| has.to_string()),
        );
        cells.extend([
            figure(|sample| Some(sample.waste?[0]), 6),
            figure(|sample| Some(sample.waste?[1]), 6),
        ]);
        cells.extend(Objective::optional().map(|time| number(sample.and_then(|s| s.cost(time)))));
        for (query, ..) in Objective::QUERIES {
            cells.push(number(sample.and_then(|sample| sample.hashing.get(&query).copied())));
        }
        for objective in Objective::TIMES {
            let timing = sample.and_then(|sample| sample.times.get(&objective));
            let figures = timing.map_or([None; 3], Timing::disturbance);
            for (figure, places) in figures.into_iter().zip([4, 0, 0]) {
                cells.push(figure.map_or(String::new(), |value| rounded(value, places)));
            }
        }
        csv_line(&cells)
    }
}

/// Only a minimal function may be written with a load factor of 1.
fn below_one_stays_so(load_factor: f64) -> f64 {
    if load_factor < 1.0 { load_factor.min(0.999_999) } else { load_factor }
}
