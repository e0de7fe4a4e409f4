//! All figures of a point in which less is better, by name.

use crate::analysis::{Objective, Point};
use crate::text::units;

pub struct Measure {
    /// Of measurements.csv.
    pub column: String,
    /// Empty if tables leave it out.
    pub heading: String,
    pub unit: &'static str,
    pub value: f64,
    /// Of 95%.
    pub interval: Option<(f64, f64)>,
    /// As tables show it.
    pub text: String,
}

impl Measure {
    fn new(column: &str, heading: &str, unit: &'static str, value: f64, places: usize) -> Self {
        let text = format!("{value:.places$}");
        Self { column: column.into(), heading: heading.into(), unit, value, interval: None, text }
    }
}

pub fn of(point: &Point) -> Vec<Measure> {
    let mut measures =
        vec![Measure::new("bits_per_key", "bits/key", "bits", point.function_bits(), 3)];
    if point.is_table() {
        let bytes = point.space();
        measures.push(Measure::new("table_bytes_per_key", "table B/key", "bytes", bytes, 2));
    }
    for (metric, time) in point.estimates() {
        measures.push(Measure {
            column: metric.column(),
            heading: if metric.subject == point.subject { metric.heading() } else { String::new() },
            unit: "ns",
            value: time.value,
            interval: time.interval(),
            text: units::nanoseconds(time.value),
        });
    }
    for phase in Objective::USUAL {
        for (column, count) in point.counts(phase).iter().flat_map(|counts| counts.columns(phase)) {
            let stem = column.trim_end_matches("_per_key");
            let is_shown = stem.ends_with("instructions") || stem.ends_with("cost");
            let heading = if is_shown { stem.replace('_', " ") } else { String::new() };
            measures.push(Measure::new(&column, &heading, "count", count, 1));
        }
    }
    if let Some(rate) = point.median_of(|measurement| measurement.false_positive_rate) {
        let heading = if rate > 0.0 { "false positives" } else { "" };
        measures.push(Measure::new("false_positive_rate", heading, "share", rate, 6));
    }
    if let Some(peak) = point.median_of(|measurement| measurement.peak_bytes_per_key) {
        measures.push(Measure::new("peak_bytes_per_key", "peak B/key", "bytes", peak, 1));
    }
    measures
}
