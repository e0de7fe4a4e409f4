//! What one method's rows say of its configurations.

use super::plan::{Entrant, Step};
use crate::analysis::{self, MIN_REPETITIONS, Objective, Point};
use crate::results::Row;
use crate::results::Spec;
use std::collections::HashMap;

/// How many times its front's time a configuration may take and still be repeated, or have its
/// neighbours tried.
pub const NEAR: f64 = 1.1;
pub const PROMISING: f64 = 1.5;

/// Up to this many neighbours on a front form a block. They are repeated one after another, so
/// that they meet the same noise and keep their order.
const BLOCK: usize = 12;

/// A guess at how much slower each rung is than the one before.
const GROWTH: f64 = 1.25;

#[derive(Default)]
pub struct Standing<'plan> {
    pub spent: f64,
    /// Untried configurations with their guessed seconds, in the order to try them.
    pub untried: Vec<(&'plan Step, f64)>,
    pub tried: Vec<Tried<'plan>>,
    /// Those that will not be tried, and why.
    pub dropped: Vec<(&'plan Spec, &'static str)>,
}

/// A configuration whose rows are all `ok`.
#[derive(Clone, Copy)]
pub struct Tried<'plan> {
    pub spec: &'plan Spec,
    /// The load factor of its ladder.
    load_factor: f64,
    pub bits: f64,
    pub block: usize,
    pub repetitions: usize,
    pub seconds: f64,
    pub last_start: f64,
    /// The time of its last repetition over that of its first.
    pub slowness: f64,
    /// Its time over that of the method's front at its space, in its best panel and objective.
    pub lag: f64,
}

impl Tried<'_> {
    pub fn seconds_to_reach(&self, repetitions: usize) -> f64 {
        self.seconds * repetitions.saturating_sub(self.repetitions) as f64
    }
}

impl<'plan> Standing<'plan> {
    pub fn new(entrant: &'plan Entrant, rows: &[Row], panels: &[f64]) -> Self {
        let mut by_spec: HashMap<&Spec, Vec<&Row>> = HashMap::new();
        rows.iter().for_each(|row| by_spec.entry(&row.spec).or_default().push(row));
        let points = analysis::points(rows, crate::results::Times::Steadied);
        let lags = lags(&points, panels);
        let usual_seconds = analysis::statistics::median(rows.iter().map(|row| row.wall_seconds));
        let tried = |Step { spec, load_factor, .. }: &'plan Step| {
            let rows =
                by_spec.get(spec).filter(|rows| rows.iter().all(|row| row.outcome.is_ok()))?;
            Some(Tried {
                spec,
                load_factor: *load_factor,
                bits: rows.last()?.outcome.as_ref().ok()?.bits_per_key,
                block: 0,
                repetitions: rows.len(),
                seconds: rows.iter().map(|row| row.wall_seconds).sum::<f64>() / rows.len() as f64,
                last_start: rows.last()?.started_unix,
                slowness: rows.last()?.wall_seconds / rows.first()?.wall_seconds,
                lag: lags.get(spec).copied().unwrap_or(f64::INFINITY),
            })
        };
        let mut standing =
            Self { spent: rows.iter().map(|row| row.wall_seconds).sum(), ..Self::default() };
        for ladder in &entrant.ladders {
            let results = Vec::from_iter(ladder.iter().map(tried));
            let mut stopped = false;
            for (index, step) in ladder.iter().enumerate() {
                if by_spec.contains_key(&step.spec) {
                    stopped |= results[index].is_none();
                    standing.tried.extend(results[index]);
                    continue;
                }
                let below = results[..index]
                    .iter()
                    .rev()
                    .zip(1..)
                    .find_map(|(t, steps)| Some(((*t)?, steps)));
                let above = results[index..].iter().flatten().next();
                let far = below
                    .zip(above)
                    .is_some_and(|((below, _), above)| below.lag.min(above.lag) > PROMISING);
                if stopped {
                    standing.dropped.push((&step.spec, "an easier rung of its ladder failed"));
                } else if far {
                    standing.dropped.push((&step.spec, "its neighbours are far from the front"));
                } else {
                    let grown = below.map(|(below, steps)| below.seconds * GROWTH.powi(steps));
                    let guess =
                        grown.into_iter().chain(above.map(|above| above.seconds)).reduce(f64::min);
                    standing.untried.push((step, guess.unwrap_or(usual_seconds)));
                }
            }
        }
        form_blocks(&mut standing.tried);
        // Load factors take turns, the highest first, as its functions count in every panel.
        let mut turns: HashMap<u64, usize> = HashMap::new();
        for step in entrant.ladders.iter().flatten().filter(|s| by_spec.contains_key(&s.spec)) {
            *turns.entry(step.load_factor.to_bits()).or_default() += 1;
        }
        let rank = |step: &Step| {
            let panel = step.load_factor.to_bits();
            (step.pass, turns.get(&panel).copied(), std::cmp::Reverse(panel))
        };
        standing.untried.sort_by(|a, b| rank(a.0).cmp(&rank(b.0)).then(a.1.total_cmp(&b.1)));
        standing
    }

    /// The seconds that its points near the front still need.
    pub fn owed(&self) -> f64 {
        let near = self.tried.iter().filter(|tried| tried.lag <= NEAR);
        near.map(|tried| tried.seconds_to_reach(MIN_REPETITIONS)).sum()
    }
}

fn form_blocks(tried: &mut [Tried]) {
    tried.sort_by(|a, b| a.load_factor.total_cmp(&b.load_factor).then(a.bits.total_cmp(&b.bits)));
    let fronts = tried.chunk_by_mut(|a, b| a.load_factor == b.load_factor);
    for (number, block) in fronts.flat_map(|front| front.chunks_mut(BLOCK)).enumerate() {
        block.iter_mut().for_each(|tried| tried.block = number);
    }
}

fn lags<'a>(points: &'a [Point], panels: &[f64]) -> HashMap<&'a Spec, f64> {
    let mut by_space = Vec::from_iter(points);
    by_space.sort_by(|a, b| a.bits.total_cmp(&b.bits));
    let mut lags = HashMap::new();
    for (&panel, objective) in
        panels.iter().flat_map(|panel| Objective::TIMES.map(|time| (panel, time)))
    {
        let mut best = f64::INFINITY;
        for point in by_space.iter().filter(|point| point.reaches(panel)) {
            best = best.min(point.cost(objective));
            let lag = lags.entry(&point.spec).or_insert(f64::INFINITY);
            *lag = lag.min(point.cost(objective) / best);
        }
    }
    lags
}
