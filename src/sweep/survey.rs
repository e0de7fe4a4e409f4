//! How all contenders stand at full size, and what the time left can pay for.

use super::allowance::Patience;
use super::costs::{Costs, Fronts};
use super::forecast::{self, Forecast};
use super::goals::{Goal, Standing};
use super::ladder::{Outcomes, Tries, Try};
use super::plan::Rung;
use super::planner::{Planner, Task, seconds};
use super::repeats::{Measured, Quota};
use crate::analysis::statistics::median;
use crate::analysis::{self, MIN_REPETITIONS};
use crate::results::{Row, Spec, Status, Times};
use std::collections::{BTreeMap, HashMap};

/// Points this near an overall front may turn out to be on it.
pub const VERDICTS: Quota = Quota { lag: 0.04, repetitions: MIN_REPETITIONS };

/// No one notices waiting this long for a measurement.
pub const BRIEF_SECONDS: f64 = 2.0;

/// Repetitions may take longer than so far, and bring other points onto a front.
const RESERVE: f64 = 1.15;

pub struct Survey<'a> {
    planner: &'a Planner<'a>,
    /// These two are for each offer.
    standings: Vec<Standing<'a>>,
    spent: Vec<f64>,
    overall: Fronts,
    measured: Vec<Measured<'a>>,
}

impl<'a> Survey<'a> {
    pub fn new(planner: &'a Planner<'a>) -> Self {
        let Planner { plan, allowance, rows, searches } = planner;
        let points = analysis::points(rows, Times::Steadied);
        let [outcomes, typical] =
            [Costs::of, Costs::typical_of].map(|costs| Outcomes::new(rows, &points, costs));
        let (mut standings, mut spent, mut competing, mut repeatable) =
            (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        for (index, (offer, search)) in plan.offers.iter().zip(searches).enumerate() {
            let own = Vec::from_iter(rows.iter().filter(|row| row.spec.method == offer.method));
            let built = built(&own, &outcomes);
            let measured = Vec::from_iter(built.iter().map(|(costs, _)| *costs));
            let tries =
                |rungs: &Vec<Rung>| Tries::new(rungs.iter().map(|rung| typical.of(&rung.spec)));
            let tries = Vec::from_iter(offer.ladders.iter().map(tries));
            let overhead = overhead(&built, allowance.n);
            standings.push(Standing {
                forecasts: forecast::forecasts(offer, &search.tries, &tries, allowance.n, overhead),
                fronts: Fronts::new(&measured, &plan.panels),
                measured,
                has_row: own.iter().any(|row| row.status() != Status::Skipped),
                slow_ns: allowance.slow_ns,
            });
            spent.push(seconds(own) + allowance.sample.map_or(0.0, |_| seconds(&search.rows)));
            if !offer.is_baseline {
                competing.extend(built.iter().map(|(costs, _)| *costs));
                repeatable.extend(built.into_iter().map(|(costs, rows)| (index, costs, rows)));
            }
        }
        let overall = Fronts::new(&competing, &plan.panels);
        let raw_points = analysis::points(rows, Times::Raw);
        let raw = Outcomes::new(rows, &raw_points, Costs::of);
        let mut measured = Vec::new();
        for (offer, costs, rows) in repeatable {
            let spec = &rows[0].spec;
            let seconds = median(rows.iter().map(|row| row.wall_seconds)).max(1e-4);
            let at_best = match raw.of(spec) {
                Try::Built(raw) if seconds < BRIEF_SECONDS => costs.if_more_disturbed(&raw),
                _ => costs,
            };
            measured.push(Measured {
                spec,
                offer,
                repetitions: rows.len(),
                seconds,
                last_start: rows[rows.len() - 1].started_unix,
                lag: overall.lag_as_best_of(&standings[offer].fronts, &at_best),
            });
        }
        Self { planner, standings, spent, measured, overall }
    }

    /// The turn is that contender's which would then have had the least time.
    pub fn measure(
        &self,
        goal: Goal,
        only_near: bool,
        most_seconds: f64,
        seconds_left: f64,
    ) -> Option<Task> {
        let free = self.free_seconds(seconds_left).min(most_seconds);
        let mut best: Option<(f64, &Spec)> = None;
        for offer in 0..self.standings.len() {
            let taken = self.taken_seconds(offer);
            for (spec, cost) in self.wishes(offer, goal, only_near) {
                let fits = match goal {
                    Goal::FirstPoint => cost < seconds_left,
                    _ => cost < free && taken + cost < self.planner.allowance.contender_seconds,
                };
                if fits && best.is_none_or(|(least, _)| taken + cost < least) {
                    best = Some((taken + cost, spec));
                }
            }
        }
        let (_, spec) = best?;
        let Planner { plan, allowance, .. } = self.planner;
        let patience = match plan.patience(spec) {
            Patience::Usual if goal == Goal::FirstPoint => Patience::Named,
            patience => patience,
        };
        let limit = allowance.limit(allowance.n, patience);
        Some(Task { spec: spec.clone(), on_sample: false, limit: Some(limit) })
    }

    /// What would add most to the near contenders' own fronts, for `seconds` if each is measured once.
    /// It takes the forecasts for true. The turn is that contender's which has had the least.
    pub fn knees(mut self, mut seconds: f64) -> Vec<Spec> {
        let plan = self.planner.plan;
        let (mut knees, mut taken) = (Vec::new(), vec![0.0; plan.offers.len()]);
        loop {
            let wishes = (0..taken.len()).filter_map(|offer| {
                let (spec, _) = self.wishes(offer, Goal::Knees, true).pop()?;
                let forecasts = &self.standings[offer].forecasts;
                let index = forecasts.iter().position(|it| it.rung.spec == *spec)?;
                Some((offer, index, forecasts[index].seconds)).filter(|wish| wish.2 < seconds)
            });
            let Some((offer, index, cost)) =
                wishes.min_by(|a, b| f64::total_cmp(&taken[a.0], &taken[b.0]))
            else {
                return knees;
            };
            let standing = &mut self.standings[offer];
            let forecast = standing.forecasts.remove(index);
            standing.measured.push(forecast.costs);
            standing.fronts = Fronts::new(&standing.measured, &plan.panels);
            knees.push(forecast.rung.spec.clone());
            taken[offer] += cost;
            seconds -= cost;
        }
    }

    /// Among the points that were last measured at least `rest` seconds ago.
    pub fn repeat(&self, quota: Quota, rest: f64, seconds_left: f64) -> Option<Task> {
        let Planner { allowance, rows, .. } = self.planner;
        let now = rows.iter().map(|row| row.started_unix).fold(0.0, f64::max);
        let may = |point: &&Measured| {
            let has_time =
                self.spent[point.offer] + quota.owed(point) < allowance.contender_seconds;
            now - point.last_start >= rest && (quota == VERDICTS || has_time)
        };
        let seconds =
            if quota == VERDICTS { seconds_left } else { self.free_seconds(seconds_left) };
        let point = quota.next(self.measured.iter().filter(may), seconds)?;
        Some(Task { spec: point.spec.clone(), on_sample: false, limit: None })
    }

    /// Only while what it finds could still be confirmed.
    pub fn can_search(&self, offer: usize, seconds_left: f64) -> bool {
        let allowance = self.planner.allowance;
        self.free_seconds(seconds_left) > 0.05 * allowance.seconds
            && self.taken_seconds(offer) < allowance.contender_seconds
    }

    /// Beyond the repetitions that verdicts need.
    fn free_seconds(&self, seconds_left: f64) -> f64 {
        seconds_left - RESERVE * self.measured.iter().map(|point| VERDICTS.owed(point)).sum::<f64>()
    }

    /// Spent, or owed to it.
    fn taken_seconds(&self, offer: usize) -> f64 {
        let own = self.measured.iter().filter(|point| point.offer == offer);
        self.spent[offer] + own.map(|point| VERDICTS.owed(point)).sum::<f64>()
    }

    /// Each with its seconds, which include the repetitions that it is likely to need.
    fn wishes(&self, offer: usize, goal: Goal, only_near: bool) -> Vec<(&'a Spec, f64)> {
        let (standing, is_baseline) =
            (&self.standings[offer], self.planner.plan.offers[offer].is_baseline);
        if goal == Goal::FirstPoint
            && let Some(spec) = self.without_sample(offer)
        {
            return vec![(spec, 0.0)];
        }
        if (is_baseline && goal != Goal::FirstPoint)
            || (only_near && standing.is_far(&self.overall))
        {
            return Vec::new();
        }
        let cost = |forecast: &Forecast| {
            let is_near =
                goal != Goal::FirstPoint && self.overall.lag(&forecast.costs) <= VERDICTS.lag;
            forecast.seconds * if is_near { MIN_REPETITIONS as f64 } else { 1.0 }
        };
        standing
            .wishes(goal, &self.overall)
            .into_iter()
            .map(|it| (&it.rung.spec, cost(it)))
            .collect()
    }

    /// For a contender of which the sample tells nothing, not even that it is slow.
    fn without_sample(&self, offer: usize) -> Option<&'a Spec> {
        let (rows, standing) = (&self.planner.searches[offer].rows, &self.standings[offer]);
        let tells = |row: &Row| matches!(row.status(), Status::Ok | Status::Timeout);
        (!standing.has_row && !rows.iter().any(tells))
            .then(|| &self.planner.plan.offers[offer].ladders[0][0].spec)
    }

    /// The `goals` that are still open, each with whether it is only for near contenders.
    pub fn left_out(&self, goals: &[(Goal, bool)]) -> Vec<(Spec, String)> {
        let mut reasons = BTreeMap::new();
        for (index, offer) in self.planner.plan.offers.iter().enumerate() {
            let has_row = |spec: &Spec| self.planner.rows.iter().any(|row| row.spec == *spec);
            let tries = self.planner.searches[index].tries.iter().flat_map(|tries| &tries.all);
            for (rung, tried) in offer.ladders.iter().flatten().zip(tries) {
                if rung.is_named && !has_row(&rung.spec) {
                    let reason = match tried {
                        Try::None => "no time to try it",
                        Try::Failed | Try::Crashed => "it failed or was too slow on the sample",
                        Try::Built(_) => "too slow for this budget",
                    };
                    reasons.insert(&rung.spec, reason);
                }
            }
            for &(goal, only_near) in goals {
                let wishes = self.wishes(index, goal, only_near).into_iter();
                reasons.extend(wishes.map(|(spec, _)| (spec, "no time to measure it")));
            }
        }
        let on_front = Quota { lag: 0.0, ..VERDICTS };
        let unrepeated = self.measured.iter().filter(|point| on_front.owed(point) > 0.0);
        reasons.extend(unrepeated.map(|point| (point.spec, "no time to repeat it")));
        reasons.into_iter().map(|(spec, reason)| (spec.clone(), reason.into())).collect()
    }
}

/// The configurations that never failed, each with its rows, in the order of their first rows.
fn built<'a>(rows: &[&'a Row], outcomes: &Outcomes) -> Vec<(Costs, Vec<&'a Row>)> {
    let (mut built, mut places) = (Vec::new(), HashMap::new());
    for &row in rows {
        if let Try::Built(costs) = outcomes.of(&row.spec) {
            let place = *places.entry(&row.spec).or_insert(built.len());
            if place == built.len() {
                built.push((costs, Vec::new()));
            }
            built[place].1.push(row);
        }
    }
    built
}

/// The seconds that a measurement takes beyond building and verifying.
fn overhead(built: &[(Costs, Vec<&Row>)], n: u64) -> f64 {
    let beyond = |(costs, rows): &(Costs, Vec<&Row>)| {
        rows[0].wall_seconds - n as f64 * forecast::work_ns(costs) / 1e9
    };
    median(built.iter().map(beyond)).max(0.005)
}
