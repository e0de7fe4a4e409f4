//! Which configuration to measure next. It depends only on the rows so far and the time left, so
//! a resumed sweep carries on where it was.
//!
//! New configurations are tried for as long as the time suffices to repeat all that are near
//! their method's front. The repetitions follow in passes, which spreads them over the run.

use super::plan::{Entrant, Plan};
use super::standing::{NEAR, PROMISING, Standing, Tried};
use crate::analysis::MIN_REPETITIONS;
use crate::analysis::statistics::median;
use crate::results::Spec;
use crate::results::{LeftOut, Row};
use std::collections::HashMap;

/// With time to spare, points near a front get this many repetitions.
const AMPLE_REPETITIONS: usize = 5;

/// Refining must leave time for repetitions that take this many times as long as so far.
const SLOWDOWN: f64 = 1.2;

/// After this share of the budget, refining waits until nothing is left to repeat. A later point's
/// repetitions would lie too close together.
const REFINING_SHARE: f64 = 0.6;

/// This many repetitions tell how fast the machine is now.
const RECENT: usize = 15;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    Explore,
    Repeat,
}

pub struct Planner<'plan> {
    plan: &'plan Plan,
    /// For each entrant.
    rows: Vec<Vec<Row>>,
    standings: Vec<Standing<'plan>>,
}

impl<'plan> Planner<'plan> {
    pub fn new<'a>(plan: &'plan Plan, earlier: impl Iterator<Item = &'a Row>) -> Self {
        let mut rows = vec![Vec::new(); plan.entrants.len()];
        for row in earlier {
            plan.entrant_of(&row.spec).into_iter().for_each(|index| rows[index].push(row.clone()));
        }
        let standing = |(entrant, rows): (_, &Vec<Row>)| Standing::new(entrant, rows, &plan.panels);
        Self { plan, standings: plan.entrants.iter().zip(&rows).map(standing).collect(), rows }
    }

    pub fn observe(&mut self, row: &Row) {
        if let Some(index) = self.plan.entrant_of(&row.spec) {
            self.rows[index].push(row.clone());
            self.standings[index] =
                Standing::new(&self.plan.entrants[index], &self.rows[index], &self.plan.panels);
        }
    }

    pub fn next(&self, seconds_left: f64) -> Option<(&'plan Spec, Purpose)> {
        let spent: f64 = self.standings.iter().map(|standing| standing.spent).sum();
        let explore = |refine| Some((self.next_untried(refine, seconds_left)?, Purpose::Explore));
        let repeat = |lag, repetitions| {
            let seconds = seconds_left / self.slowness();
            Some((self.next_repetition(lag, repetitions, seconds)?, Purpose::Repeat))
        };
        explore(spent < REFINING_SHARE * (spent + seconds_left))
            .or_else(|| repeat(NEAR, MIN_REPETITIONS))
            .or_else(|| repeat(PROMISING, MIN_REPETITIONS))
            .or_else(|| repeat(NEAR, AMPLE_REPETITIONS))
            .or_else(|| explore(true))
    }

    /// How many times as long the latest repetitions took as the first ones; at least 1.
    fn slowness(&self) -> f64 {
        let tried = self.standings.iter().flat_map(|standing| &standing.tried);
        let mut repeated = Vec::from_iter(tried.filter(|tried| tried.repetitions > 1));
        repeated.sort_by(|a, b| b.last_start.total_cmp(&a.last_start));
        median(repeated.iter().take(RECENT).map(|tried| tried.slowness)).max(1.0)
    }

    /// The coarse pass of every method comes first. After it the turn is that method's which
    /// would then have had the least time for its weight.
    fn next_untried(&self, refine: bool, seconds_left: f64) -> Option<&'plan Spec> {
        let owed: f64 = self.standings.iter().map(Standing::owed).sum();
        let offer = |(standing, entrant): (&Standing<'plan>, &Entrant)| {
            let mut costs =
                standing.untried.iter().map(|&(step, once)| (step, MIN_REPETITIONS as f64 * once));
            let (step, cost) = costs
                .find(|(step, cost)| (refine || step.pass == 0) && owed + cost < seconds_left)?;
            Some((step, cost, (standing.spent + standing.owed() + cost) / entrant.weight))
        };
        let offers = self.standings.iter().zip(&self.plan.entrants).filter_map(offer);
        let (step, cost, _) =
            offers.min_by(|a, b| (a.0.pass > 0).cmp(&(b.0.pass > 0)).then(a.2.total_cmp(&b.2)))?;
        // Its turn waits for repetitions to free the time, which cheaper methods would else take.
        (step.pass == 0 || SLOWDOWN * owed + cost < seconds_left).then_some(&step.spec)
    }

    /// Among those that can still be finished, one of the block that has waited longest.
    fn next_repetition(
        &self,
        lag: f64,
        repetitions: usize,
        seconds_left: f64,
    ) -> Option<&'plan Spec> {
        let needed = |tried: &Tried| tried.seconds_to_reach(MIN_REPETITIONS).max(tried.seconds);
        // If the time is too short for all, every method gives up the same share of its points:
        // first those behind its front, then the costliest.
        let mut due = Vec::new();
        for standing in &self.standings {
            let mut own = Vec::from_iter(standing.tried.iter().filter(|tried| tried.lag <= lag));
            let is_due = |tried: &Tried| tried.repetitions < repetitions;
            own.sort_by(|a, b| {
                let by_worth = a.lag.total_cmp(&b.lag).then(needed(a).total_cmp(&needed(b)));
                is_due(a).cmp(&is_due(b)).then(by_worth)
            });
            let count = own.len() as f64;
            let ranked = own.into_iter().zip(0..).map(|(tried, i)| (f64::from(i) / count, tried));
            due.extend(ranked.filter(|(_, tried)| is_due(tried)));
        }
        due.sort_by(|a, b| a.0.total_cmp(&b.0).then(needed(a.1).total_cmp(&needed(b.1))));
        let mut committed = 0.0;
        due.retain(|(_, tried)| {
            let fits = committed + needed(tried) < seconds_left;
            committed += if fits { needed(tried) } else { 0.0 };
            fits
        });
        let block = |tried: &Tried<'plan>| (&tried.spec.method, tried.block, tried.repetitions);
        let mut latest = HashMap::new();
        for (_, tried) in &due {
            let start = latest.entry(block(tried)).or_insert(tried.last_start);
            *start = start.max(tried.last_start);
        }
        let waited = due.into_iter().map(|(_, tried)| (latest[&block(tried)], tried));
        let next = waited.min_by(|a, b| a.0.total_cmp(&b.0).then(a.1.bits.total_cmp(&b.1.bits)));
        next.map(|(_, tried)| tried.spec)
    }

    pub fn left_out(&self, n: u64) -> Vec<LeftOut> {
        let of_method = |standing: &Standing<'plan>| {
            let untried =
                standing.untried.iter().map(|(step, _)| (&step.spec, "no time to try it"));
            let owed =
                standing.tried.iter().filter(|t| t.lag <= NEAR && t.repetitions < MIN_REPETITIONS);
            let unrepeated = owed.map(|tried| (tried.spec, "no time to repeat it"));
            Vec::from_iter(untried.chain(unrepeated).chain(standing.dropped.iter().copied()))
        };
        let all = self.standings.iter().flat_map(of_method);
        all.map(|(spec, reason)| LeftOut { spec: spec.clone(), n, reason: reason.into() }).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::analysis;
    use crate::results::{Failure, Sample, Status, Timing};
    use crate::sweep::plan::Step;

    /// Runs a sweep of imaginary methods, whose rung `i` takes `seconds(method, i, clock)`.
    fn simulate(budget: f64, seconds: impl Fn(&str, usize, f64) -> Option<f64>) -> Vec<Row> {
        let step = |method: &str, rung: usize| Step {
            spec: Spec { method: method.into(), config: rung.to_string() },
            pass: (rung > 0).into(),
            load_factor: 1.0,
        };
        let entrant = |method| Entrant {
            ladders: vec![(0..200).map(|rung| step(method, rung)).collect()],
            weight: 1.0,
        };
        let plan = Plan {
            panels: vec![1.0],
            entrants: ["a", "b"].map(entrant).into(),
            hopeless: Vec::new(),
        };
        let (mut planner, mut rows, mut clock) = (Planner::new(&plan, [].iter()), Vec::new(), 0.0);
        while let Some((spec, _)) = planner.next(budget - clock) {
            let rung = spec.config.parse().unwrap();
            let time = seconds(&spec.method, rung, clock);
            let sample = |time| Sample {
                load_factor: 1.0,
                bits_per_key: 3.0 - rung as f64 / 200.0,
                times: [
                    (analysis::Objective::Build, Timing::plain(time)),
                    (analysis::Objective::Query, Timing::plain(1.0)),
                ]
                .into(),
                ..Sample::default()
            };
            let outcome = time.map(sample).ok_or(Failure::new(Status::Timeout, ""));
            let wall_seconds = time.unwrap_or(5.0);
            let row = Row {
                spec: spec.clone(),
                n: 1,
                thread_limit: 1,
                repetition: 1,
                outcome,
                wall_seconds,
                started_unix: clock,
            };
            clock += wall_seconds;
            planner.observe(&row);
            rows.push(row);
        }
        rows
    }

    fn spent(rows: &[Row], method: &str) -> f64 {
        rows.iter().filter(|row| row.spec.method == method).map(|row| row.wall_seconds).sum()
    }

    #[test]
    fn methods_share_the_budget_and_repetitions_are_spread() {
        let rows = simulate(300.0, |method, _, _| Some(if method == "a" { 1.0 } else { 4.0 }));
        let (a, b) = (spent(&rows, "a"), spent(&rows, "b"));
        assert!((285.0..=300.0).contains(&(a + b)) && (a - b).abs() < 30.0, "{a} and {b}");
        for point in analysis::points(&rows, crate::results::Times::Raw) {
            let starts = Vec::from_iter(
                rows.iter().filter(|row| row.spec == point.spec).map(|row| row.started_unix),
            );
            assert!(starts.len() >= 3 && starts[2] - starts[0] > 100.0, "{starts:?}");
        }
    }

    #[test]
    fn a_slowdown_costs_a_slow_method_no_larger_share_of_its_points() {
        for (start, factor) in [(350.0, 3.0), (220.0, 2.0)] {
            let rows = simulate(600.0, |method, _, clock| {
                Some(
                    if method == "a" { 1.0 } else { 4.0 }
                        * if clock < start { 1.0 } else { factor },
                )
            });
            let points = analysis::points(&rows, crate::results::Times::Raw);
            let [a, b] = ["a", "b"].map(|method| {
                let own = Vec::from_iter(points.iter().filter(|point| point.spec.method == method));
                own.iter().filter(|point| point.samples.len() >= 3).count() as f64
                    / own.len() as f64
            });
            assert!(a < 0.9 && b > 0.2 && (a - b).abs() < 0.15, "{a} and {b}");
        }
    }

    #[test]
    fn a_short_sweep_serves_every_load_factor_in_turn_from_the_highest() {
        let field = crate::contenders::Contenders::built_in().only(|name| name == "sichash");
        let load_factors = vec![0.8, 0.9, 1.0];
        let request = phfbench_competitors::Request { load_factors, ..Default::default() };
        let plan = Plan::new(&field, &request, None).unwrap();
        let mut planner = Planner::new(&plan, [].iter());
        for alpha in ["0.97", "0.9", "0.8", "0.97", "0.9", "0.8"] {
            let spec = planner.next(100.0).unwrap().0.clone();
            assert_eq!(spec.parameter("alpha"), Some(alpha), "{spec}");
            planner.observe(&Row {
                spec,
                n: 1,
                thread_limit: 1,
                repetition: 1,
                outcome: Ok(Sample::default()),
                wall_seconds: 0.0,
                started_unix: 0.0,
            });
        }
    }

    #[test]
    fn a_ladder_stops_at_its_first_timeout_and_others_inherit_the_time() {
        let rows = simulate(300.0, |method, rung, _| (method == "a" || rung < 2).then_some(1.0));
        assert_eq!(rows.iter().filter(|row| row.outcome.is_err()).count(), 1);
        assert!(spent(&rows, "a") > 270.0);
    }
}
