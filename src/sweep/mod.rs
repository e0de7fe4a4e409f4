//! Spending a time budget on the configurations that shape the fronts.

mod allowance;
mod costs;
mod forecast;
mod goals;
mod ladder;
mod plan;
mod planner;
mod repeats;
mod search;
#[cfg(test)]
mod simulation;
mod survey;

pub use plan::Plan;

use crate::keys::Keys;
use crate::measure::{Recorder, TimeLimit};
use crate::results::{LeftOut, Row, Search, Spec};
use allowance::Allowance;
use anyhow::Result;
use planner::{Planner, seconds};
use std::time::{Duration, Instant};
use survey::Survey;

/// Small sets cost about as much as this many keys, in starting workers and in queries.
const FIXED_COST_KEYS: u64 = 50_000;

/// A timeout is tried again if its share of the budget has grown by this factor.
const GROWN: f64 = 1.2;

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
        let for_figures = (1.2 * sets as f64).min(0.3 * total);
        0.995 * total - for_figures - self.start.elapsed().as_secs_f64()
    }
}

/// Sweeps each set of keys with each number of threads. Rows from before a resume count as spent,
/// so the parts of a sweep add up to one budget.
pub fn sweep(
    recorder: &mut Recorder,
    keys: &Keys,
    threads: &[usize],
    plan: &Plan,
    budget: Budget,
) -> Result<()> {
    let (mut parts, mut earlier) = (Vec::new(), Vec::new());
    for set in &keys.sets {
        for &threads in threads {
            recorder.limits.threads = threads;
            earlier.push(spent(recorder, set.n));
            parts.push((set.n, threads));
        }
    }
    let weight = |parts: &[(u64, usize)]| {
        parts.iter().map(|(n, _)| (n + FIXED_COST_KEYS) as f64).sum::<f64>()
    };
    recorder
        .progress
        .expect_to_end_in(budget.seconds_left(parts.len()) - earlier.iter().sum::<f64>());
    for (index, &(n, threads)) in parts.iter().enumerate() {
        let left = budget.seconds_left(parts.len()) - earlier[..index].iter().sum::<f64>();
        let allotted = left * weight(&parts[index..=index]) / weight(&parts[index..]);
        recorder.limits.threads = threads;
        let timeout = recorder.limits.timeout_for(n).as_secs_f64();
        sweep_part(
            recorder,
            keys,
            plan,
            Allowance::new(n, allotted, plan.offers.len(), timeout),
            earlier[index],
        )?;
    }
    Ok(())
}

fn sweep_part(
    recorder: &mut Recorder,
    keys: &Keys,
    plan: &Plan,
    allowance: Allowance,
    spent: f64,
) -> Result<()> {
    let start = Instant::now();
    let left = || allowance.seconds - spent - start.elapsed().as_secs_f64();
    let (n, thread_limit) = (allowance.n, recorder.limits.threads);
    let (set, sample) =
        (keys.set(n)?, allowance.sample.map(|size| keys.sample(n, size)).transpose()?);
    let plan = sampled(plan, recorder, allowance)?;
    let offered = plan.rungs().count();
    let search = Search {
        n,
        thread_limit,
        sample: allowance.sample,
        slow_ns_per_key: allowance.slow_ns.round(),
        offered,
    };
    recorder.describe(search.clone(), Vec::new())?;
    for (spec, reason) in &plan.hopeless {
        recorder.skip(&set, spec, reason)?;
    }
    let mut planner = resumed_planner(recorder, &plan, allowance);
    let result = loop {
        let Some(task) = planner.next(left()).filter(|_| left() > 0.0) else { break Ok(()) };
        let limit = match task.limit {
            Some(limit) if limit < left() => TimeLimit::Share(duration(limit)),
            _ => TimeLimit::Deadline(duration(left())),
        };
        let keys = sample.as_ref().filter(|_| task.on_sample).unwrap_or(&set);
        match recorder.measure(keys, &task.spec, limit) {
            Ok(Some(row)) => planner.observe(row),
            ended => break ended.map(drop),
        }
    };
    let left_out = planner.left_out().into_iter();
    let left_out = left_out.map(|(spec, reason)| LeftOut {
        spec,
        n,
        thread_limit: Some(thread_limit),
        reason,
    });
    result.and(recorder.describe(search, left_out.collect()))
}

/// The settings that would best fill the gaps in each method's own fronts, which a sweep of `budget`
/// leaves for last. Measuring each once takes about `more`, less what was spent beyond the budget.
pub fn knees(
    recorder: &Recorder,
    n: u64,
    plan: &Plan,
    budget: Duration,
    more: Duration,
) -> Result<Vec<Spec>> {
    let timeout = recorder.limits.timeout_for(n).as_secs_f64();
    let allowance = Allowance::new(n, budget.as_secs_f64(), plan.offers.len(), timeout);
    let beyond = duration(spent(recorder, n)).saturating_sub(budget);
    let plan = sampled(plan, recorder, allowance)?;
    let planner = resumed_planner(recorder, &plan, allowance);
    Ok(Survey::new(&planner).knees(more.saturating_sub(beyond).as_secs_f64()))
}

/// One setting for each contender of which a sweep learnt nothing: it has no point, and no try on
/// the sample. On a very slow machine a short budget may end before their turn.
pub fn unreached(recorder: &Recorder, n: u64, plan: &Plan) -> Vec<Spec> {
    let samples = sample_rows(recorder, n);
    let points = recorder.rows(n).filter(|row| row.outcome.is_ok());
    plan.first_rungs_except(&samples.chain(points).map(|row| row.spec.method.as_str()).collect())
}

/// The seconds of all rows with `n` keys, and of those on their sample.
fn spent(recorder: &Recorder, n: u64) -> f64 {
    seconds(sample_rows(recorder, n)) + seconds(recorder.rows(n))
}

/// The rows on the sample of `n` keys, if so many are sampled.
fn sample_rows(recorder: &Recorder, n: u64) -> impl Iterator<Item = &Row> {
    allowance::sample_size(n).into_iter().flat_map(|size| recorder.samples(size))
}

fn sampled(plan: &Plan, recorder: &Recorder, allowance: Allowance) -> Result<Plan> {
    match allowance.sample {
        Some(size) => plan.clone().with_sample(&recorder.contenders, allowance.n, size),
        None => Ok(plan.clone()),
    }
}

/// It knows the earlier rows, but for failures under a limit that has since grown.
fn resumed_planner<'plan>(
    recorder: &Recorder,
    plan: &'plan Plan,
    allowance: Allowance,
) -> Planner<'plan> {
    let stands = |row: &&Row| {
        let limit = || duration(allowance.limit(row.n, plan.patience(&row.spec)) / GROWN);
        row.limit().is_none() || !recorder.is_outgrown(row, limit())
    };
    let samples = sample_rows(recorder, allowance.n);
    let rows = recorder.rows(allowance.n);
    Planner::new(
        plan,
        allowance,
        samples.filter(stands).cloned().collect(),
        rows.filter(stands).cloned().collect(),
    )
}

fn duration(seconds: f64) -> Duration {
    Duration::from_secs_f64(seconds.max(0.0))
}
