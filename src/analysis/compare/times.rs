//! Comparing times, which are noisy.

use super::{Change, Finding, Pair, finding};
use crate::analysis::statistics::{Ratio, median};
use crate::analysis::steady::{self, Usual};
use crate::analysis::turns;
use crate::results::{Measurement, Metric, Objective, Times, Timing};
use crate::text::units;
use itertools::Itertools;

pub const THRESHOLD: f64 = 0.1;

/// With this many builds that took turns, as in a duel, their scatter gives the interval.
const ENOUGH_SERIES: usize = 4;

/// How the times of two runs are compared.
#[derive(Clone, Copy)]
pub struct Timed {
    pub times: Times,
    pub threshold: f64,
    /// That any interval misses. Each time gets an equal part of it.
    pub risk: f64,
    /// False if only one run took turns. Its gauges then read differently too.
    pub is_alike: bool,
}

pub fn findings(pairs: &[Pair], rules: Timed) -> Vec<Finding> {
    let is_comparable = |metric: &Metric| rules.is_alike || metric.objective == Objective::Build;
    let metrics: Vec<Metric> = Metric::all_times().filter(is_comparable).collect();
    let cases = pairs.iter().cartesian_product(&metrics);
    let count = cases.filter_map(|(pair, &metric)| timings(pair, metric)).count();
    let rules = Timed { risk: rules.risk / count as f64, ..rules };
    let mut findings = Vec::new();
    for metric in metrics {
        let mut repeated = Vec::new();
        for pair in pairs {
            match of_turns(pair, metric, rules) {
                Some(finding) => findings.push(finding),
                None => repeated.extend(timings(pair, metric).map(|series| (pair, series))),
            }
        }
        findings.extend(of_repetitions(repeated, metric, rules));
    }
    findings
}

fn timings(pair: &Pair, metric: Metric) -> Option<[Vec<Timing>; 2]> {
    pair.series(|build| build.times.get(&metric).copied())
}

fn of_repetitions(
    timed: Vec<(&Pair, [Vec<Timing>; 2])>,
    metric: Metric,
    rules: Timed,
) -> Vec<Finding> {
    let (pairs, series): (Vec<&Pair>, Vec<_>) = timed.into_iter().unzip();
    let mut series = series.into_flattened();
    for timing in series.iter_mut().flatten().filter(|_| !rules.is_alike) {
        timing.gauges = None;
    }
    // Both runs are moved to one state of the machine, which only works if both recorded it.
    let has_recorded =
        |side| series.iter().skip(side).step_by(2).flatten().any(|timing| timing.lost.is_some());
    let times = if has_recorded(0) && has_recorded(1) { rules.times } else { Times::Raw };
    let values = steady::values(&series, Usual::of(series.iter().flatten()), times);
    let judge =
        |(pair, [old, new]): (&Pair, &[Vec<f64>; 2])| of_values(pair, metric, old, new, rules);
    pairs.into_iter().zip(values.as_chunks().0).map(judge).collect()
}

fn of_values(pair: &Pair, metric: Metric, old: &[f64], new: &[f64], rules: Timed) -> Finding {
    let ratio = match pair.was_in_turn() && old.len() == new.len() {
        true => Ratio::paired(old, new, rules.risk),
        false => Ratio::unpaired(old, new, rules.risk),
    };
    let medians = [old, new].map(|values| median(values.iter().copied()));
    finding(pair, metric.name(), medians, ratio, rules.threshold)
}

/// `None` unless both runs have turns.
fn of_turns(pair: &Pair, metric: Metric, rules: Timed) -> Option<Finding> {
    let of_build =
        |build: &Measurement| Some(build.turns.get(&metric)?.iter().map(|turn| turn.ns).collect());
    let sides: [Vec<Vec<f64>>; 2] = pair.series(of_build)?;
    if sides.iter().all(|builds| builds.len() >= ENOUGH_SERIES) {
        let time = |turns: &Vec<f64>| turns::estimate(turns, 0, 1.0, rules.times).value;
        let [old, new] = sides.map(|builds| builds.iter().map(time).collect::<Vec<_>>());
        return Some(of_values(pair, metric, &old, &new, rules));
    }
    let sides = sides.map(|builds| builds.concat());
    let load = turns::load(&sides);
    let [mut old, mut new] = sides.map(|side| turns::estimate(&side, 0, load, rules.times));
    // A run may have met no quiet moment at all. The gauges of its builds then tell.
    let busier = busier_core(pair).unwrap_or(1.0);
    new.inflation *= busier.max(1.0);
    old.inflation /= busier.min(1.0);
    let ratio = Ratio { estimate: new.value / old.value, interval: new.ratio_to(&old, rules.risk) };
    Some(finding(pair, metric.name(), [old.value, new.value], ratio, rules.threshold))
}

/// How many times as slow the core was in the new run as in the old, during its quietest build.
fn busier_core(pair: &Pair) -> Option<f64> {
    let gauge = |build: &Measurement| {
        Some(build.times.get(&Objective::Build.of_function())?.gauges?.core_ns)
    };
    let [old, new] =
        pair.series(gauge)?.map(|readings| readings.into_iter().fold(f64::MAX, f64::min));
    Some(new / old)
}

/// Counts the undecided times, if at one a regression is neither ruled out, nor would have been seen.
pub fn blind_spots(findings: &[Finding], threshold: f64) -> Option<String> {
    let undecided = || findings.iter().filter(|finding| finding.verdict == Change::TooNoisy);
    let unrepeated = undecided().filter(|finding| finding.interval.is_none()).count();
    let is_too_wide = |&(low, high): &(f64, f64)| {
        high > threshold && ((1.0 + high) / (1.0 + low)).sqrt() - 1.0 > threshold
    };
    let too_wide = undecided().filter_map(|finding| finding.interval).filter(is_too_wide).count();
    let cause = match (unrepeated, too_wide) {
        (0, 0) => return None,
        (0, _) => "too much noise",
        _ => "too few repetitions",
    };
    let percent = units::rounded(100.0 * threshold, 2);
    Some(format!("{cause} to judge {} at {percent}%", units::plural(undecided().count(), "time")))
}
