//! The time of a query on an undisturbed machine, from its turns.
//!
//! Neighbours only ever slow a turn down, so the truth lies at the low end. How densely the turns
//! lie there tells whether the function has met enough quiet moments.

use super::Estimate;
use super::statistics::{Margin, quantile};
use crate::results::Times;

/// With fewer turns a function may have met no quiet moment, so no verdict names it.
pub const MIN_TURNS: usize = 30;

/// A function takes so many turns soon after its build, at moments that its rivals may not share.
pub const FIRST_TURNS: usize = 10;

/// The share of the turns that are quicker than the estimate.
const LOW_SHARE: f64 = 0.03;

/// The turns up to this share show how dense the low end is. Those beyond may all be disturbed
/// and still leave the estimate right.
const DENSE_SHARE: f64 = 2.0 * LOW_SHARE;

/// The standard deviation of an estimate's logarithm, for each unit of the low end's width.
const DEVIATION_PER_WIDTH: f64 = 0.4;

/// What no turn can show: a function lies at other addresses in every process.
const LAYOUT_DEVIATION: f64 = 0.005;

/// The width rests on few turns, and so has a t distribution's tails.
const FREEDOM: f64 = 10.0;

/// The turns up to this share stand for the load that a single timing meets.
const LOADED_SHARE: f64 = 0.9;

/// The low end of times that others can only have made longer.
pub fn undisturbed(times: &[f64]) -> f64 {
    quantile(times.iter().copied(), LOW_SHARE)
}

/// A function with few turns may have met only the [`load`]. Raw times are plain medians.
/// The first `early` turns were taken before the last of its rivals was built.
pub fn estimate(turns: &[f64], early: usize, load: f64, times: Times) -> Estimate {
    if times == Times::Raw {
        return Estimate::of_each(&[turns.into()])[0];
    }
    // Quiet moments that its rivals can't have met must not make a function's lead look sure.
    let early =
        if early + FIRST_TURNS <= turns.len() { early.max(FIRST_TURNS) } else { FIRST_TURNS };
    let in_rounds = if turns.len() > early { &turns[early..] } else { turns };
    let least = quantile(turns.iter().copied(), 0.0);
    let width = (quantile(in_rounds.iter().copied(), DENSE_SHARE) / least).ln();
    let variance = LAYOUT_DEVIATION.powi(2) + (DEVIATION_PER_WIDTH * width).powi(2);
    let margin = (turns.len() > 1).then_some(Margin { variance, freedom: FREEDOM });
    let inflation = if turns.len() < MIN_TURNS { load } else { 1.0 };
    Estimate { inflation, ..Estimate::new(undisturbed(turns), margin) }
}

/// By which factor the machine's load can have slowed a time that was taken at a few moments.
/// It is what the load did to the functions of these series, leaving out the worst tenth.
pub fn load(all_series: &[Vec<f64>]) -> f64 {
    let slowdown =
        |turns: &Vec<f64>| quantile(turns.iter().copied(), LOADED_SHARE) / undisturbed(turns);
    quantile(all_series.iter().filter(|turns| turns.len() > 1).map(slowdown), LOADED_SHARE).max(1.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The relative width of the interval, if these of 100 turns met no neighbour.
    fn width(quiet: std::ops::Range<usize>, early: usize) -> f64 {
        let level = |turn: usize| if quiet.contains(&turn) { 10.0 } else { 15.0 };
        let turns: Vec<_> = (0..100).map(|turn| level(turn) + 0.002 * turn as f64).collect();
        let (low, high) = estimate(&turns, early, 1.5, Times::Steadied).interval().unwrap();
        high / low - 1.0
    }

    #[test]
    fn an_interval_is_narrow_only_with_enough_quiet_turns_in_the_rounds() {
        assert!(width(50..60, 0) < 0.04);
        assert!(width(50..52, 0) > 0.5);
        assert!(width(0..FIRST_TURNS, 0) > 0.5);
        assert!(width(0..MIN_TURNS, 0) < 0.04 && width(0..MIN_TURNS, MIN_TURNS) > 0.5);
    }
}
