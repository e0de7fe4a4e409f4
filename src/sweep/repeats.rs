//! The repetitions that a verdict may rest on.

use crate::analysis::statistics::median;
use crate::analysis::{self, MIN_REPETITIONS, Objective, Point};
use crate::results::{Row, Spec, Times};
use std::collections::HashMap;

/// A point within this factor of an overall front may turn out to be on it.
const NEAR: f64 = 1.04;

/// A setting that still needs repetitions.
pub struct Due {
    pub spec: Spec,
    pub builds: usize,
    /// For all of them.
    pub seconds: f64,
    /// Its time over that of the overall front, where it comes nearest.
    lag: f64,
    last_start: f64,
}

/// Those that are on their method's front, and near an overall one or of an outside program. The rows are of one size and
/// thread limit.
pub fn due(rows: &[Row], panels: &[f64]) -> Vec<Due> {
    let mut points = analysis::points(rows, Times::Steadied);
    points.retain(|point| point.competes());
    let mut of_spec: HashMap<&Spec, Vec<&Row>> = HashMap::new();
    for row in rows {
        of_spec.entry(&row.spec).or_default().push(row);
    }
    let mut due = Vec::new();
    for point in points.iter().filter(|point| point.measurements.len() < MIN_REPETITIONS) {
        let rows = &of_spec[&point.spec];
        let mut lag = lag(point, &points, panels);
        if phfbench_competitors::find(&point.spec.method).is_none() && lag.is_finite() {
            lag = 1.0;
        }
        let last = rows[rows.len() - 1];
        if lag <= NEAR && last.outcome.is_ok() {
            let builds = MIN_REPETITIONS - point.measurements.len();
            let seconds = builds as f64 * median(rows.iter().map(|row| row.wall_seconds));
            due.push(Due {
                spec: point.spec.clone(),
                builds,
                seconds,
                lag,
                last_start: last.started_unix,
            });
        }
    }
    due
}

fn lag(point: &Point, points: &[Point], panels: &[f64]) -> f64 {
    // It has fewest rivals in the highest panel that it reaches.
    let Some(&panel) = panels.iter().rfind(|&&panel| point.reaches(panel)) else {
        return f64::INFINITY;
    };
    let lag = |time: Objective| {
        let mut lag: f64 = 1.0;
        for rival in points.iter().filter(|rival| rival.reaches(panel) && rival.bits <= point.bits)
        {
            let ratio = point.cost(time) / rival.cost(time);
            if ratio > 1.0 && rival.spec.method == point.spec.method {
                return f64::INFINITY;
            }
            lag = lag.max(ratio);
        }
        lag
    };
    // Turns need no further build.
    let rests_on_builds = |time: &Objective| *time == Objective::Build || point.turns == 0;
    point.times.keys().copied().filter(rests_on_builds).map(lag).fold(f64::INFINITY, f64::min)
}

/// The one that has waited longest, which spreads repetitions over the run. If the time is too short
/// for all, those furthest from a front give way, and then the costliest.
pub fn next(mut due: Vec<Due>, mut seconds_left: f64) -> Option<Spec> {
    due.sort_by(|a, b| a.lag.total_cmp(&b.lag).then(a.seconds.total_cmp(&b.seconds)));
    let mut affordable = Vec::new();
    for setting in due {
        if setting.seconds < seconds_left {
            seconds_left -= setting.seconds;
            affordable.push(setting);
        }
    }
    let longest = affordable.into_iter().min_by(|a, b| a.last_start.total_cmp(&b.last_start));
    longest.map(|setting| setting.spec)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::analysis::simulation::{row, spec};

    #[test]
    fn only_what_is_near_an_overall_front_is_repeated_and_the_cheap_first() {
        let rows = [
            row("wbpm:small", 1.0, 1.5, 900.0),
            row("wbpm:quick", 1.0, 2.0, 100.0),
            row("wbpm:beaten", 1.0, 2.1, 101.0),
            row("fmph:near", 1.0, 2.1, 103.0),
            row("chd:far", 1.0, 2.1, 120.0),
            row("outside:far", 1.0, 2.1, 950.0),
        ];
        let specs: Vec<_> = due(&rows, &[1.0]).into_iter().map(|due| due.spec).collect();
        assert_eq!(specs, ["fmph:near", "outside:far", "wbpm:quick", "wbpm:small"].map(spec));
        assert_eq!(next(due(&rows, &[1.0]), 0.5), Some(spec("wbpm:quick")));
        assert_eq!(next(due(&rows, &[1.0]), 0.3), None);
    }
}
