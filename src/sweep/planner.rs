//! What to measure next. It depends only on the rows so far and the time left, so a resumed sweep
//! carries on where it was.

use super::allowance::Allowance;
use super::costs::Costs;
use super::goals::Goal;
use super::ladder::{Outcomes, Tries};
use super::plan::{Offer, Plan};
use super::repeats::Quota;
use super::search;
use super::survey::{BRIEF_SECONDS, Survey, VERDICTS};
use crate::analysis::{self, MIN_REPETITIONS};
use crate::results::{Row, Spec, Times};

enum Step {
    /// On the sample, until its share of the time is spent.
    Search,
    /// A little longer, for contenders whose share went into opening their ladders.
    SearchOvertime,
    /// At full size, as long as the time suffices to repeat what verdicts rest on.
    Measure(Goal),
    /// Likewise, but not for contenders that are far from every overall front.
    MeasureNear(Goal),
    /// Likewise, but only what is quick to measure.
    MeasureQuick(Goal),
    /// Likewise, but only what no one would notice waiting for, whatever the budget.
    MeasureBrief(Goal),
    /// Only points that have rested, which spreads repetitions over the run.
    RepeatRested(Quota),
    Repeat(Quota),
    SearchOn,
}

/// Points that noise may have kept off an overall front.
const CONTENDING: Quota = Quota { lag: 0.2, repetitions: MIN_REPETITIONS };

/// Quick is what takes at most this share of the time, with its repetitions.
const QUICK: f64 = 0.012;

/// A point has rested after this share of the time.
const REST: f64 = 0.05;

/// The first step that has something to do decides.
const STEPS: [Step; 25] = [
    Step::Search,
    Step::SearchOvertime,
    Step::Measure(Goal::FirstPoint),
    Step::MeasureBrief(Goal::Named),
    Step::MeasureBrief(Goal::SmallestOfAll),
    Step::Measure(Goal::OverallFronts { gain: 0.03, doubt: 0.08 }),
    Step::MeasureNear(Goal::Smallest { saving: 0.04 }),
    Step::MeasureQuick(Goal::OverallFronts { gain: 0.006, doubt: 0.08 }),
    Step::MeasureNear(Goal::Smallest { saving: 0.014 }),
    Step::MeasureQuick(Goal::Challenge),
    Step::MeasureNear(Goal::Shape),
    Step::Measure(Goal::OverallFronts { gain: 0.004, doubt: 0.05 }),
    Step::MeasureNear(Goal::Fastest),
    Step::Measure(Goal::OverallFronts { gain: 0.002, doubt: 0.0 }),
    Step::Measure(Goal::Named),
    Step::RepeatRested(VERDICTS),
    Step::Measure(Goal::Smallest { saving: 0.008 }),
    Step::Measure(Goal::OverallFronts { gain: 0.005, doubt: -0.1 }),
    Step::RepeatRested(CONTENDING),
    Step::SearchOn,
    Step::Measure(Goal::Fastest),
    Step::MeasureNear(Goal::Knees),
    Step::Repeat(VERDICTS),
    Step::Repeat(CONTENDING),
    Step::Repeat(Quota { repetitions: 5, ..VERDICTS }),
];

/// The steps before this one are what a sweep is meant to get through.
const SPARE_STEPS: usize = 15;

#[derive(Debug, Clone, PartialEq)]
pub struct Task {
    pub spec: Spec,
    pub on_sample: bool,
    /// In seconds. A repetition has none of its own.
    pub limit: Option<f64>,
}

pub struct Planner<'plan> {
    pub plan: &'plan Plan,
    pub allowance: Allowance,
    /// At full size.
    pub rows: Vec<Row>,
    /// For each offer.
    pub searches: Vec<Search>,
}

/// How one contender's search stands.
#[derive(Default)]
pub struct Search {
    pub rows: Vec<Row>,
    /// For each ladder.
    pub tries: Vec<Tries>,
    next: Option<Spec>,
    aimed_seconds: f64,
}

pub fn seconds<'a>(rows: impl IntoIterator<Item = &'a Row>) -> f64 {
    rows.into_iter().map(|row| row.wall_seconds).sum()
}

impl<'plan> Planner<'plan> {
    pub fn new(plan: &'plan Plan, allowance: Allowance, samples: Vec<Row>, rows: Vec<Row>) -> Self {
        let searched = if allowance.sample.is_some() { &samples } else { &rows };
        let search = |offer: &Offer| {
            let own = searched.iter().filter(|row| row.spec.method == offer.method);
            Search::new(offer, own.cloned().collect(), plan, allowance)
        };
        Self { plan, allowance, searches: plan.offers.iter().map(search).collect(), rows }
    }

    pub fn observe(&mut self, row: Row) {
        let offer = self.plan.offers.iter().position(|offer| offer.method == row.spec.method);
        if let Some(index) =
            offer.filter(|_| row.n == self.allowance.sample.unwrap_or(self.allowance.n))
        {
            let mut rows = std::mem::take(&mut self.searches[index].rows);
            rows.push(row.clone());
            self.searches[index] =
                Search::new(&self.plan.offers[index], rows, self.plan, self.allowance);
        }
        if row.n == self.allowance.n {
            self.rows.push(row);
        }
    }

    pub fn next(&self, seconds_left: f64) -> Option<Task> {
        // The search needs no survey, which takes a few milliseconds.
        let survey = std::cell::LazyCell::new(|| Survey::new(self));
        let elapsed = self.allowance.seconds - seconds_left;
        STEPS.iter().find_map(|step| match *step {
            Step::Search => self.search(|_| elapsed < self.allowance.search_seconds()),
            Step::SearchOvertime => self.search(|offer| {
                elapsed < self.allowance.search_seconds_with_overtime()
                    && self.searches[offer].aimed_seconds < self.allowance.aimed_seconds()
            }),
            Step::Measure(goal) => survey.measure(goal, false, f64::INFINITY, seconds_left),
            Step::MeasureNear(goal) => survey.measure(goal, true, f64::INFINITY, seconds_left),
            Step::MeasureQuick(goal) => {
                survey.measure(goal, false, QUICK * self.allowance.seconds, seconds_left)
            }
            Step::MeasureBrief(goal) => survey.measure(goal, false, BRIEF_SECONDS, seconds_left),
            Step::RepeatRested(quota) => {
                survey.repeat(quota, REST * self.allowance.seconds, seconds_left)
            }
            Step::Repeat(quota) => survey.repeat(quota, 0.0, seconds_left),
            Step::SearchOn => self.search(|offer| survey.can_search(offer, seconds_left)),
        })
    }

    /// The turn is that contender's which has searched for the shortest time.
    fn search(&self, may_search: impl Fn(usize) -> bool) -> Option<Task> {
        let willing = (0..self.searches.len())
            .filter(|&offer| self.searches[offer].next.is_some() && may_search(offer));
        let spent = |offer: &usize| seconds(&self.searches[*offer].rows);
        let offer = willing.min_by(|a, b| spent(a).total_cmp(&spent(b)))?;
        let Allowance { n, sample, .. } = self.allowance;
        let spec = self.searches[offer].next.clone()?;
        let limit = self.allowance.limit(sample.unwrap_or(n), self.plan.patience(&spec));
        Some(Task { spec, on_sample: sample.is_some(), limit: Some(limit) })
    }

    /// What the sweep was meant to do and did not, with the reasons.
    pub fn left_out(&self) -> Vec<(Spec, String)> {
        let goals = STEPS[..SPARE_STEPS].iter().filter_map(|step| match *step {
            Step::Measure(goal) => Some((goal, false)),
            Step::MeasureNear(goal) => Some((goal, true)),
            _ => None,
        });
        Survey::new(self).left_out(&Vec::from_iter(goals))
    }
}

impl Search {
    fn new(offer: &Offer, rows: Vec<Row>, plan: &Plan, allowance: Allowance) -> Self {
        let points = analysis::points(&rows, Times::Steadied);
        let outcomes = Outcomes::new(&rows, &points, Costs::typical_of);
        let ladders = offer.ladders.iter();
        let tries = Vec::from_iter(
            ladders.map(|rungs| Tries::new(rungs.iter().map(|rung| outcomes.of(&rung.on_sample)))),
        );
        let next = search::next(offer, &tries, &plan.panels, allowance.slow_ns)
            .map(|rung| rung.on_sample.clone());
        Self { aimed_seconds: search::aimed_seconds(offer, &rows), rows, tries, next }
    }
}
