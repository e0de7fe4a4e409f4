//! What is measured, in which order and how often. Only a budget lets the clock decide where that stops.

mod agenda;
mod backlog;
pub mod demand;
mod forecast;
mod grid;
mod ladders;
mod lists;
pub mod plan;
mod scheduler;

pub use agenda::{Agenda, SweepOptions};
pub use forecast::{Forecast, Memory};
pub use grid::Grid;
pub use ladders::Ladders;

use crate::keys::Keys;
use crate::measure::Recorder;
use crate::results::{Case, LeftOut, Spec, SweepRecord};
use agenda::Item;
use anyhow::Result;
use demand::{Demand, Policy};
use plan::{Cost, Line, Stage};
use scheduler::{Budget, Scheduler};
use std::collections::HashSet;
use std::time::Duration;

/// Measures an agenda, and records in the manifest what it left out. `spent` of the budget went to the keys.
pub fn sweep(
    recorder: &mut Recorder,
    keys: &Keys,
    agenda: &Agenda,
    policy: &Policy,
    budget: Option<Duration>,
    spent: f64,
) -> Result<()> {
    // So that a run says what it lacks even after `kill -9`.
    describe(recorder, agenda, agenda.lacking(recorder, LeftOut::STOPPED))?;
    for (case, reason) in &agenda.hopeless {
        recorder.skip(case, reason)?;
    }
    recorder.expects_failures = true;
    let budget = Budget::start(budget, spent, recorder);
    let mut scheduler = Scheduler::new(recorder, keys, &agenda.items, policy, budget);
    let measuring = scheduler.measure_all();
    let (spent, unrepeated) = scheduler.conclude()?;
    recorder.folder.manifest.seconds_spent = spent;
    let reason = if measuring.is_ok() { LeftOut::NO_TIME } else { LeftOut::STOPPED };
    let mut left_out = agenda.lacking(recorder, reason);
    let unrepeated = unrepeated.iter().filter(|_| measuring.is_ok());
    left_out.extend(unrepeated.map(|case| LeftOut::new(case, LeftOut::NOT_REPEATED)));
    measuring.and(describe(recorder, agenda, left_out))
}

/// Replaces what an earlier part of the run said of this agenda.
fn describe(recorder: &mut Recorder, agenda: &Agenda, left_out: Vec<LeftOut>) -> Result<()> {
    let manifest = &mut recorder.folder.manifest;
    let cases = agenda.items.iter().map(|item| &item.case).chain(&agenda.beyond);
    let cases: HashSet<&Case> = cases.collect();
    manifest.left_out.retain(|earlier| earlier.case().is_none_or(|case| !cases.contains(&case)));
    manifest.left_out.extend(left_out);
    let part = |record: &SweepRecord| (record.n, record.thread_limit);
    manifest.searches.retain(|earlier| agenda.records.iter().all(|new| part(new) != part(earlier)));
    manifest.searches.extend(agenda.records.iter().cloned());
    recorder.folder.save_manifest()
}

/// With each set of n keys, gives each of `specs(n)` the same turns and `builds(n)` builds.
pub fn run(
    recorder: &mut Recorder,
    keys: &Keys,
    specs: impl Fn(u64) -> Result<Vec<Spec>>,
    builds: impl Fn(u64) -> usize,
) -> Result<()> {
    let mut items = Vec::new();
    let mut demands = Vec::new();
    for set in &keys.sets {
        let builds = builds(set.n);
        let cost = Some(Cost { builds, ..Cost::UNKNOWN });
        for (spec, &threads) in itertools::iproduct!(specs(set.n)?, &recorder.limits.threads) {
            let item = Item::new(Line { cost, ..Line::new(spec, Stage::Plan) }, set.n, threads);
            demands.push(Demand { case: item.case.clone(), builds, may_win: true });
            items.push(item);
        }
    }
    let policy = Policy::fixed(demands, recorder);
    let budget = Budget::start(None, 0.0, recorder);
    Scheduler::new(recorder, keys, &items, &policy, budget).measure_all()
}
