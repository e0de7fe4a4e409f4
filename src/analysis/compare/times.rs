//! Comparing times, which are noisy.

use super::{Finding, Pair, Verdict, finding};
use crate::analysis::statistics::{Ratio, median};
use crate::analysis::steady::{self, Usual};
use crate::results::{Metric, Times};
use crate::text::units;

pub const THRESHOLD: f64 = 0.1;

/// Each time gets an equal part of the `risk` that any interval misses.
pub fn findings(pairs: &[Pair], times: Times, threshold: f64, risk: f64) -> Vec<Finding> {
    let timings = |pair: &Pair, metric| pair.series(|s| s.times.get(&metric).copied());
    let all =
        pairs.iter().flat_map(|pair| Metric::all_times().map(move |time| timings(pair, time)));
    let risk = risk / all.flatten().count() as f64;
    let mut findings = Vec::new();
    for metric in Metric::all_times() {
        let timed = |pair| Some((pair, timings(pair, metric)?));
        let (pairs, series): (Vec<&Pair>, Vec<_>) = pairs.iter().filter_map(timed).unzip();
        let series = series.into_flattened();
        // Both runs are moved to one state of the machine, which only works if both recorded it.
        let recorded =
            |side| series.iter().skip(side).step_by(2).flatten().any(|t| t.lost.is_some());
        let times = if recorded(0) && recorded(1) { times } else { Times::Raw };
        let values = steady::values(&series, Usual::of(series.iter().flatten()), times);
        for (pair, [old, new]) in pairs.into_iter().zip(values.as_chunks().0) {
            let ratio = match pair.was_in_turn() && old.len() == new.len() {
                true => Ratio::paired(old, new, risk),
                false => Ratio::unpaired(old, new, risk),
            };
            let medians = [old, new].map(|values| median(values.iter().copied()));
            findings.push(finding(pair, metric.name(), medians, ratio, threshold));
        }
    }
    findings
}

/// Counts the undecided times, if at one a regression is neither ruled out, nor would have been seen.
pub fn blind_spots(findings: &[Finding], threshold: f64) -> Option<String> {
    let undecided = || findings.iter().filter(|finding| finding.verdict == Verdict::TooNoisy);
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
