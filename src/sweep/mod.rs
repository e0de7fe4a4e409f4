//! Spending a time budget on the configurations that shape the fronts.

mod plan;
mod planner;
mod standing;

pub use plan::Plan;

use crate::keys::Keys;
use crate::measure::{Recorder, TimeLimit};
use anyhow::Result;
use planner::{Planner, Purpose};
use std::time::{Duration, Instant};

/// Small sets cost about as much as this many keys, in starting workers and in queries.
const FIXED_COST_KEYS: u64 = 50_000;

/// A first try may take this much of a method's even share, so that one slow library can't eat
/// the budget.
const FIRST_TRY_SHARE: f64 = 0.4;

/// The time for all of a sweep, from the command's start to its last figure.
#[derive(Debug, Clone, Copy)]
pub struct Budget {
    pub start: Instant,
    pub total: Duration,
}

impl Budget {
    /// What is left for measuring.
    fn seconds_left(&self, sets: usize) -> f64 {
        let total = self.total.as_secs_f64();
        let for_figures = (0.7 * sets as f64).min(0.3 * total);
        0.98 * total - for_figures - self.start.elapsed().as_secs_f64()
    }
}

/// Rows from before a resume count as spent, so the parts of a sweep add up to one budget.
pub fn sweep(recorder: &mut Recorder, keys: &Keys, plan: &Plan, budget: Budget) -> Result<()> {
    let sizes = Vec::from_iter(keys.sets.iter().map(|set| set.n));
    let spent_before = |n| recorder.rows(n).map(|row| row.wall_seconds).sum::<f64>();
    let earlier = Vec::from_iter(sizes.iter().map(|&n| spent_before(n)));
    let weight = |sizes: &[u64]| sizes.iter().map(|n| (n + FIXED_COST_KEYS) as f64).sum::<f64>();
    recorder
        .progress
        .expect_to_end_in(budget.seconds_left(sizes.len()) - earlier.iter().sum::<f64>());
    for (index, &n) in sizes.iter().enumerate() {
        let left = budget.seconds_left(sizes.len()) - earlier[..index].iter().sum::<f64>();
        let allotted = left * weight(&[n]) / weight(&sizes[index..]);
        sweep_one(recorder, keys, n, plan, allotted, earlier[index])?;
    }
    Ok(())
}

fn sweep_one(
    recorder: &mut Recorder,
    keys: &Keys,
    n: u64,
    plan: &Plan,
    allotted: f64,
    spent: f64,
) -> Result<()> {
    let start = Instant::now();
    let left = || allotted - spent - start.elapsed().as_secs_f64();
    let duration = |seconds: f64| Duration::from_secs_f64(seconds.max(0.0));
    for (spec, reason) in &plan.hopeless {
        recorder.skip(n, spec, reason)?;
    }
    let set = keys.set(n)?;
    let mut planner = Planner::new(plan, recorder.rows(n));
    let first_try = (FIRST_TRY_SHARE * allotted / plan.entrants.len().max(2) as f64).max(0.5);
    let result = loop {
        let Some((spec, purpose)) = planner.next(left()) else { break Ok(()) };
        let limit = match purpose {
            Purpose::Explore if first_try < left() => TimeLimit::Share(duration(first_try)),
            _ => TimeLimit::Deadline(duration(left())),
        };
        match recorder.measure(&set, spec, limit) {
            Ok(Some(row)) => planner.observe(&row),
            ended => break ended.map(drop),
        }
    };
    recorder.leave_out(n, planner.left_out(n));
    result
}
