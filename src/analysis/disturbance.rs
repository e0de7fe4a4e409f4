//! How disturbed the machine was during a run.

use super::Estimate;
use super::statistics::{median, quantile};
use super::turns::undisturbed;
use crate::results::{Measurement, Row, Timing, Turn};

/// From this share of a measurement in a queue for the CPU, another process competed for it.
const CONTESTED: f64 = 0.15;

/// A shorter measurement can meet that by chance.
const TELLING_SECONDS: f64 = 0.05;

#[derive(Debug, PartialEq)]
pub struct Disturbance {
    /// The share of all timed work in which others had the CPU.
    pub lost: f64,
    /// By which share the core was slower in its slow tenth of the timings than in its fast tenth.
    pub swing: f64,
    /// The median half-width of the intervals, as a share.
    pub half_width: Option<f64>,
    /// By which share a typical turn was slower than an undisturbed one. `None` without turns.
    pub slowdown_of_turns: Option<f64>,
}

impl Disturbance {
    /// `None` if the rows recorded none.
    pub fn of(rows: &[Row], points: &[super::Point]) -> Option<Self> {
        let measurements = rows.iter().flat_map(|row| &row.outcome);
        let timings: Vec<&Timing> =
            measurements.flat_map(|measurement| measurement.times.values()).collect();
        timings.iter().find(|timing| timing.lost.is_some())?;
        let total = |time: fn(&Timing) -> f64| timings.iter().map(|t| time(t)).sum::<f64>();
        let cores = || timings.iter().filter_map(|timing| Some(timing.gauges?.core_ns));
        let intervals =
            points.iter().flat_map(|point| point.times.values().map(Estimate::interval));
        let widths: Vec<_> =
            intervals.flatten().map(|(low, high)| (high / low).sqrt() - 1.0).collect();
        let series =
            rows.iter().flat_map(|row| &row.outcome).flat_map(|build| build.turns.values());
        let slowdown = |turns: &Vec<Turn>| {
            let times: Vec<f64> = turns.iter().map(|turn| turn.ns).collect();
            median(times.iter().copied()) / undisturbed(&times) - 1.0
        };
        let slowdowns: Vec<f64> = series.map(slowdown).collect();
        Some(Self {
            slowdown_of_turns: (!slowdowns.is_empty()).then(|| median(slowdowns)),
            lost: 1.0 - total(Timing::kept_ns) / total(|timing| timing.wall_ns),
            swing: (quantile(cores(), 0.9) / quantile(cores(), 0.1)).max(1.0) - 1.0,
            half_width: (!widths.is_empty()).then(|| median(widths)),
        })
    }
}

pub fn was_contested(row: &Row) -> bool {
    let queued =
        |measurement: &Measurement| measurement.contested.is_some_and(|share| share > CONTESTED);
    row.wall_seconds > TELLING_SECONDS && row.outcome.as_ref().is_ok_and(queued)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::analysis::simulation::Machine;

    #[test]
    fn a_quiet_and_a_noisy_machine_are_told_apart() {
        let of = |mut machine: Machine| Disturbance::of(&machine.rows(&[1.0; 50], 3), &[]).unwrap();
        assert_eq!(
            of(Machine::quiet()),
            Disturbance { lost: 0.0, swing: 0.0, half_width: None, slowdown_of_turns: None }
        );
        let noisy = of(Machine::noisy(0.7));
        assert!(
            (0.07..0.13).contains(&noisy.lost) && (0.6..0.85).contains(&noisy.swing),
            "{noisy:?}"
        );
    }
}
