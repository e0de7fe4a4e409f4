//! One row of `measurements.csv`.

use super::{Counts, Objective, Spec, Timing};
use crate::text::csv;
use crate::text::quoting::one_line;
use crate::text::units::rounded;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::fmt;

pub const WASTE_COLUMNS: [&str; 2] = ["waste_bits_per_key", "waste_range_per_key"];

/// The header line.
pub fn header() -> Vec<u8> {
    let any = Row {
        spec: Spec::default(),
        n: 0,
        thread_limit: 0,
        repetition: 0,
        outcome: Ok(Measurement::default()),
        wall_seconds: 0.0,
        started_unix: 0.0,
    };
    csv::line(&Vec::from_iter(any.cells().into_iter().map(|(column, _)| column)))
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
pub struct Measurement {
    /// Those that construction really used.
    pub threads: usize,
    pub load_factor: f64,
    pub bits_per_key: f64,
    pub retained_bits_per_key: Option<f64>,
    /// The bits and the range for each key that are bad luck, if the method tells of any.
    pub waste: Option<[f64; 2]>,
    /// Has construction and independent queries, unless they were counted.
    pub times: BTreeMap<Objective, Timing>,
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
}

impl Measurement {
    /// The bits per key that it competes with: those of its whole table, if it has one.
    pub fn space(&self) -> f64 {
        self.table_bytes_per_key.map_or(self.bits_per_key, |bytes| 8.0 * bytes)
    }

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
    pub outcome: Result<Measurement, Failure>,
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
        csv::line(&Vec::from_iter(self.cells().into_iter().map(|(_, text)| text)))
    }

    /// Each column's name and text. Those of the first release come first.
    fn cells(&self) -> Vec<(String, String)> {
        let measurement = self.outcome.as_ref().ok();
        let number =
            |value: Option<f64>, places| value.map_or(String::new(), |it| rounded(it, places));
        let figure =
            |of: fn(&Measurement) -> Option<f64>, places| number(measurement.and_then(of), places);
        let time = |time: Objective| {
            (time.words().column, number(measurement.and_then(|it| it.cost(time)), 3))
        };
        let phases = measurement.iter().flat_map(|measurement| &measurement.phases);
        let phases = Vec::from_iter(phases.map(|(name, time)| format!("{name}={time:.2}")));
        let has_batches = measurement.and_then(|measurement| measurement.batch_interface);
        let fixed = [
            ("method", self.spec.method.clone()),
            ("config", self.spec.config.clone()),
            ("n", self.n.to_string()),
            (
                "threads",
                measurement
                    .map_or(self.thread_limit, |measurement| measurement.threads)
                    .to_string(),
            ),
            ("repetition", self.repetition.to_string()),
            ("status", self.status().to_string()),
            ("load_factor", figure(|it| Some(below_one_stays_so(it.load_factor)), 6)),
            ("bits_per_key", figure(|it| Some(it.bits_per_key), 6)),
            ("retained_bits_per_key", figure(|it| it.retained_bits_per_key, 6)),
            time(Objective::Build),
            time(Objective::Query),
            ("peak_bytes_per_key", figure(|it| it.peak_bytes_per_key, 2)),
            ("message", self.outcome.as_ref().err().map_or(String::new(), |it| it.message.clone())),
            ("phases", phases.join(" ")),
            ("thread_limit", self.thread_limit.to_string()),
            ("wall_seconds", rounded(self.wall_seconds, 4)),
            ("started_unix", rounded(self.started_unix, 3)),
            ("contested", figure(|it| it.contested, 4)),
            ("limit", number(self.limit(), 3)),
            ("batch_interface", has_batches.map_or(String::new(), |has| has.to_string())),
            (WASTE_COLUMNS[0], figure(|it| Some(it.waste?[0]), 6)),
            (WASTE_COLUMNS[1], figure(|it| Some(it.waste?[1]), 6)),
        ];
        let named = fixed.into_iter().chain(Objective::optional().map(time));
        let mut cells = Vec::from_iter(named.map(|(column, text)| (column.to_owned(), text)));
        for (query, ..) in Objective::QUERIES {
            let hashing =
                measurement.and_then(|measurement| measurement.hashing.get(&query).copied());
            cells.push((hashing_column(query), number(hashing, 3)));
        }
        let disturbance = |cells: &mut Vec<_>, objective| {
            let timing = measurement.and_then(|measurement| measurement.times.get(&objective));
            let gauges = timing.and_then(|timing| timing.gauges);
            let [lost, core, clock] = Timing::disturbance_columns(objective);
            cells.push((lost, number(timing.and_then(|timing| timing.lost), 4)));
            cells.push((core, number(gauges.map(|it| it.core_ns), 0)));
            cells.push((clock, number(gauges.map(|it| it.clock_ns), 0)));
        };
        Objective::TIMES.into_iter().for_each(|time| disturbance(&mut cells, time));
        let of_table = [
            ("table_bytes_per_key", figure(|it| it.table_bytes_per_key, 6)),
            ("false_positive_rate", figure(|it| it.false_positive_rate, 9)),
        ];
        let of_table = of_table.into_iter().chain(Objective::TABLE_TIMES.map(time));
        cells.extend(of_table.map(|(column, text)| (column.to_owned(), text)));
        Objective::TABLE_TIMES.into_iter().for_each(|time| disturbance(&mut cells, time));
        for phase in Objective::USUAL {
            let counts = measurement.and_then(|measurement| measurement.counts.get(&phase));
            for (column, count) in counts.copied().unwrap_or_default().columns(phase) {
                cells.push((column, number(counts.map(|_| count), 5)));
            }
        }
        cells
    }
}

/// Only a minimal function may be written with a load factor of 1.
fn below_one_stays_so(load_factor: f64) -> f64 {
    if load_factor < 1.0 { load_factor.min(0.999_999) } else { load_factor }
}
