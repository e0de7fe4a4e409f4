//! Writing the rows of `measurements.csv`.

use super::columns;
use super::metric::{Metric, Objective, Subject};
use super::row::{Measurement, Row};
use super::spec::Spec;
use crate::text::csv;
use crate::text::units::rounded;
use itertools::Itertools;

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
    csv::line(&Cells::of(&any).columns)
}

pub fn line(row: &Row) -> Vec<u8> {
    csv::line(&Cells::of(row).texts)
}

/// What is equal for two copies of one measurement, also if a merge has renumbered them.
pub fn identity(row: &Row) -> Vec<u8> {
    line(&Row { repetition: 0, ..row.clone() })
}

/// The cells of one row, each with the name of its column.
struct Cells<'a> {
    measurement: Option<&'a Measurement>,
    columns: Vec<String>,
    texts: Vec<String>,
}

impl<'a> Cells<'a> {
    /// Columns are only ever added at the end.
    fn of(row: &'a Row) -> Self {
        let measurement = row.outcome.as_ref().ok();
        let failure = row.outcome.as_ref().err();
        let mut cells = Self { measurement, columns: Vec::new(), texts: Vec::new() };
        cells.text(columns::METHOD, &row.spec.method);
        cells.text(columns::CONFIG, &row.spec.config);
        cells.text(columns::N, row.n);
        cells.text(columns::THREADS, measurement.map_or(row.thread_limit, |ok| ok.threads));
        cells.text(columns::REPETITION, row.repetition);
        cells.text(columns::STATUS, row.status());
        cells.figure(columns::LOAD_FACTOR, 6, |ok| Some(below_one_stays_so(ok.load_factor)));
        cells.figure(columns::BITS_PER_KEY, 6, |ok| Some(ok.bits_per_key));
        cells.figure(columns::RETAINED_BITS_PER_KEY, 6, |ok| ok.retained_bits_per_key);
        cells.times(Objective::USUAL.map(Objective::of_function));
        cells.figure(columns::PEAK_BYTES_PER_KEY, 2, |ok| ok.peak_bytes_per_key);
        cells.text(columns::MESSAGE, failure.map_or("", |failure| &failure.message));
        cells.text(columns::PHASES, measurement.map(phases).unwrap_or_default());
        cells.text(columns::THREAD_LIMIT, row.thread_limit);
        cells.number(columns::WALL_SECONDS, 4, Some(row.wall_seconds));
        cells.number(columns::STARTED_UNIX, 3, Some(row.started_unix));
        cells.figure(columns::CONTESTED, 4, |ok| ok.contested);
        cells.number(columns::LIMIT, 3, row.limit());
        cells.flag(columns::BATCH_INTERFACE, measurement.and_then(|ok| ok.batch_interface));
        cells.figure(columns::WASTE_BITS_PER_KEY, 6, |ok| Some(ok.waste?.bits));
        cells.figure(columns::WASTE_RANGE_PER_KEY, 6, |ok| Some(ok.waste?.range));
        cells.times(Objective::OPTIONAL.map(Objective::of_function));
        for (query, ..) in Objective::QUERIES {
            cells.figure(&columns::hashing(query), 3, |ok| ok.hashing.get(&query).copied());
        }
        cells.disturbances(Subject::Function);
        cells.figure(columns::TABLE_BYTES_PER_KEY, 6, |ok| ok.table_bytes_per_key);
        cells.figure(columns::FALSE_POSITIVE_RATE, 9, |ok| ok.false_positive_rate);
        cells.times(Subject::Table.times());
        cells.disturbances(Subject::Table);
        cells.counts();
        cells
    }

    fn text(&mut self, column: &str, text: impl ToString) {
        self.columns.push(column.into());
        self.texts.push(text.to_string());
    }

    fn flag(&mut self, column: &str, value: Option<bool>) {
        self.text(column, value.map_or(String::new(), |value| value.to_string()));
    }

    fn number(&mut self, column: &str, places: i32, value: Option<f64>) {
        self.text(column, value.map_or(String::new(), |value| rounded(value, places)));
    }

    fn figure(&mut self, column: &str, places: i32, of: impl Fn(&Measurement) -> Option<f64>) {
        self.number(column, places, self.measurement.and_then(of));
    }

    fn times(&mut self, metrics: impl IntoIterator<Item = Metric>) {
        for metric in metrics {
            self.figure(&metric.column(), 3, |ok| Some(ok.times.get(&metric)?.wall_ns));
        }
    }

    fn disturbances(&mut self, subject: Subject) {
        for metric in subject.times() {
            let [lost, core, clock] = columns::disturbance(metric);
            self.figure(&lost, 4, |ok| ok.times.get(&metric)?.lost);
            self.figure(&core, 0, |ok| Some(ok.times.get(&metric)?.gauges?.core_ns));
            self.figure(&clock, 0, |ok| Some(ok.times.get(&metric)?.gauges?.clock_ns));
        }
    }

    fn counts(&mut self) {
        for phase in Objective::USUAL {
            let counts = self.measurement.and_then(|ok| ok.counts.get(&phase));
            for (column, count) in counts.copied().unwrap_or_default().columns(phase) {
                self.number(&column, 5, counts.map(|_| count));
            }
        }
    }
}

fn phases(measurement: &Measurement) -> String {
    measurement.phases.iter().map(|(name, time)| format!("{name}={time:.2}")).join(" ")
}

/// Only a minimal function may be written with a load factor of 1.
fn below_one_stays_so(load_factor: f64) -> f64 {
    if load_factor < 1.0 { load_factor.min(0.999_999) } else { load_factor }
}
