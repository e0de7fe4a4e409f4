//! Which configuration to measure next. It depends only on the rows so far and the time left, so
//! a resumed sweep carries on where it was.
//!
//! New configurations are tried for as long as the time suffices to repeat all that are near
//! their method's front. The repetitions follow in passes, which spreads them over the run.

use super::plan::{Entrant, Plan, Step};
use crate::analysis::{self, MIN_REPETITIONS, Objective, Point};
use crate::field::Spec;
use crate::results::{LeftOut, Row};
use std::collections::HashMap;

/// How many times its front's time a configuration may take and still be repeated, or have its
/// neighbours tried.
const NEAR: f64 = 1.1;
const PROMISING: f64 = 1.5;

/// With time to spare, points near a front get this many repetitions.
const AMPLE_REPETITIONS: usize = 5;

/// A guess at how much slower each rung is than the one before.
const GROWTH: f64 = 1.25;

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

/// Where one method stands.
#[derive(Default)]
struct Standing<'plan> {
    spent: f64,
    /// Untried configurations with their guessed seconds, in the order to try them.
    untried: Vec<(&'plan Step, f64)>,
    tried: Vec<Tried<'plan>>,
    /// Those that will not be tried, and why.
    dropped: Vec<(&'plan Spec, &'static str)>,
}

/// A configuration whose rows are all `ok`.
#[derive(Clone, Copy)]
struct Tried<'plan> {
    spec: &'plan Spec,
    repetitions: usize,
    seconds: f64,
    first_start: f64,
    /// Its time over that of the method's front at its space, in its best panel and objective.
    lag: f64,
}

impl Tried<'_> {
    fn seconds_to_reach(&self, repetitions: usize) -> f64 {
        self.seconds * repetitions.saturating_sub(self.repetitions) as f64
    }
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
        let spare = seconds_left - self.standings.iter().map(Standing::owed).sum::<f64>();
        let repeat = |lag, repetitions| self.next_repetition(lag, repetitions, seconds_left);
        let explored = self.next_untried(spare).map(|spec| (spec, Purpose::Explore));
        explored.or_else(|| {
            let spec = repeat(NEAR, MIN_REPETITIONS)
                .or_else(|| repeat(PROMISING, MIN_REPETITIONS))
                .or_else(|| repeat(NEAR, AMPLE_REPETITIONS));
            spec.map(|spec| (spec, Purpose::Repeat))
        })
    }

    /// The coarse pass of every method comes first. After it the turn is that method's which
    /// would then have had the least time for its weight.
    fn next_untried(&self, spare: f64) -> Option<&'plan Spec> {
        let offers =
            self.standings.iter().zip(&self.plan.entrants).filter_map(|(standing, entrant)| {
                let cost = |seconds: f64| MIN_REPETITIONS as f64 * seconds;
                let &(step, seconds) =
                    standing.untried.iter().find(|(_, seconds)| cost(*seconds) < spare)?;
                let share = (standing.spent + standing.owed() + cost(seconds)) / entrant.weight;
                Some((step.pass > 0, share, &step.spec))
            });
        offers.min_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1))).map(|(.., spec)| spec)
    }

    /// Among the least repeated, the one that was tried first.
    fn next_repetition(
        &self,
        lag: f64,
        repetitions: usize,
        seconds_left: f64,
    ) -> Option<&'plan Spec> {
        let first_near = |standing: &Standing<'plan>| {
            standing.tried.iter().find(|tried| tried.lag <= lag).map(|tried| tried.spec)
        };
        let firsts = Vec::from_iter(self.standings.iter().filter_map(first_near));
        let mut due = Vec::from_iter(self.standings.iter().flat_map(|standing| &standing.tried));
        due.retain(|tried| tried.lag <= lag && tried.repetitions < repetitions);
        // If the time is too short for all, each method keeps a point and the costly ones give way.
        let is_further = |tried: &Tried| !firsts.contains(&tried.spec);
        due.sort_by(|a, b| is_further(a).cmp(&is_further(b)).then(a.seconds.total_cmp(&b.seconds)));
        let mut committed = 0.0;
        due.retain(|tried| {
            let needed = tried.seconds_to_reach(MIN_REPETITIONS).max(tried.seconds);
            let fits = committed + needed < seconds_left;
            committed += if fits { needed } else { 0.0 };
            fits
        });
        let next = due.into_iter().min_by(|a, b| {
            a.repetitions.cmp(&b.repetitions).then(a.first_start.total_cmp(&b.first_start))
        });
        next.map(|tried| tried.spec)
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

impl<'plan> Standing<'plan> {
    fn new(entrant: &'plan Entrant, rows: &[Row], panels: &[f64]) -> Self {
        let mut by_spec: HashMap<&Spec, Vec<&Row>> = HashMap::new();
        rows.iter().for_each(|row| by_spec.entry(&row.spec).or_default().push(row));
        let points = analysis::points(rows);
        let lags = lags(&points, panels);
        let usual_seconds = analysis::statistics::median(rows.iter().map(|row| row.wall_seconds));
        let tried = |spec: &'plan Spec| {
            let rows =
                by_spec.get(spec).filter(|rows| rows.iter().all(|row| row.outcome.is_ok()))?;
            Some(Tried {
                spec,
                repetitions: rows.len(),
                seconds: rows.iter().map(|row| row.wall_seconds).sum::<f64>() / rows.len() as f64,
                first_start: rows.first()?.started_unix,
                lag: lags.get(spec).copied().unwrap_or(f64::INFINITY),
            })
        };
        let mut standing =
            Self { spent: rows.iter().map(|row| row.wall_seconds).sum(), ..Self::default() };
        for ladder in &entrant.ladders {
            let results = Vec::from_iter(ladder.iter().map(|step| tried(&step.spec)));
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
    fn owed(&self) -> f64 {
        let near = self.tried.iter().filter(|tried| tried.lag <= NEAR);
        near.map(|tried| tried.seconds_to_reach(MIN_REPETITIONS)).sum()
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::results::{Failure, Sample, Status};

    /// Runs a sweep of imaginary methods, whose rung `i` takes `seconds(method, i)`.
    fn simulate(budget: f64, seconds: fn(&str, usize) -> Option<f64>) -> Vec<Row> {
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
            let time = seconds(&spec.method, rung);
            let sample = |time| Sample {
                load_factor: 1.0,
                bits_per_key: 3.0 - rung as f64 / 200.0,
                build_ns_per_key: time,
                query_ns: 1.0,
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
        let rows = simulate(300.0, |method, _| Some(if method == "a" { 1.0 } else { 4.0 }));
        let (a, b) = (spent(&rows, "a"), spent(&rows, "b"));
        assert!((285.0..=300.0).contains(&(a + b)) && (a - b).abs() < 30.0, "{a} and {b}");
        for point in analysis::points(&rows) {
            let starts = Vec::from_iter(
                rows.iter().filter(|row| row.spec == point.spec).map(|row| row.started_unix),
            );
            assert!(starts.len() >= 3 && starts[2] - starts[0] > 100.0, "{starts:?}");
        }
    }

    #[test]
    fn a_short_sweep_serves_every_load_factor_in_turn_from_the_highest() {
        let field = crate::field::Field::built_in().only(|name| name == "sichash");
        let load_factors = vec![0.8, 0.9, 1.0];
        let request = phfbench_competitors::Request { load_factors, ..Default::default() };
        let plan = Plan::new(&field, &request, None).unwrap();
        let mut planner = Planner::new(&plan, [].iter());
        for alpha in ["0.96", "0.9", "0.8", "0.96", "0.9", "0.8"] {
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
        let rows = simulate(300.0, |method, rung| (method == "a" || rung < 2).then_some(1.0));
        assert_eq!(rows.iter().filter(|row| row.outcome.is_err()).count(), 1);
        assert!(spent(&rows, "a") > 270.0);
    }
}
