//! How many builds and turns each function needs.

use crate::analysis::{self, MIN_REPETITIONS, Objective, Point, lag};
use crate::contenders::is_baseline;
use crate::measure::Recorder;
use crate::results::{Case, Row, Times};
use anyhow::Result;
use std::collections::HashSet;

/// A construction within this factor of an overall front may turn out to be on it.
const NEAR_IN_BUILDING: f64 = 1.04;

/// Likewise queries, whose turns may all have been disturbed so far.
const NEAR_IN_QUERIES: f64 = 1.2;

/// Likewise the product that makes an all-rounder.
const NEAR_ALL_ROUND: f64 = 1.1;

#[derive(Debug, Clone)]
pub struct Demand {
    pub case: Case,
    pub builds: usize,
    /// If not, it needs only enough turns to be drawn.
    pub may_win: bool,
}

/// Gives the demands by the rows so far, the most urgent first.
pub type Demands<'a> = Box<dyn Fn(&Recorder) -> Result<Vec<Demand>> + 'a>;

pub struct Policy<'a> {
    /// Of a function that may win.
    pub turns: usize,
    pub demands: Demands<'a>,
}

impl Policy<'_> {
    /// A finished run that gets further builds gets a further series of turns too.
    pub fn fixed(demands: Vec<Demand>, recorder: &Recorder) -> Self {
        let in_series = recorder.limits.turns;
        let turns = |demand: &Demand| recorder.turns_of(&demand.case);
        let lacks_builds = |demand: &&Demand| {
            recorder.last_row(&demand.case).is_none_or(|last| match last.outcome {
                Ok(_) => (last.repetition as usize) < demand.builds,
                Err(_) => recorder.is_outgrown(last, std::time::Duration::MAX),
            })
        };
        let begun = demands.iter().map(turns).max().unwrap_or(0).div_ceil(in_series);
        let finished =
            demands.iter().filter(lacks_builds).map(turns).min().unwrap_or(0) / in_series;
        let turns = in_series * begun.max(finished + 1);
        Self { turns, demands: Box::new(move |_| Ok(demands.clone())) }
    }

    /// That of a sweep: only what a verdict may rest on gets three builds, or all turns.
    pub fn as_needed(recorder: &Recorder) -> Self {
        Self { turns: recorder.limits.turns, demands: Box::new(|recorder| Ok(of_sweep(recorder))) }
    }
}

pub fn of_sweep(recorder: &Recorder) -> Vec<Demand> {
    let panels = recorder.folder.manifest.front_panels();
    let mut demands = of_rows(recorder.folder.rows(), &panels, &recorder.limits.query_threads);
    demands.retain(|demand| recorder.contenders.get(&demand.case.spec.method).is_ok());
    demands
}

fn of_rows(rows: &[Row], panels: &[f64], query_threads: &[usize]) -> Vec<Demand> {
    let mut may_win = HashSet::new();
    for &threads in [&1].into_iter().chain(query_threads) {
        let points = analysis::points_queried_by(threads, rows, Times::Steadied);
        for group in analysis::by_size_and_threads(&points) {
            let hopeful = group.iter().filter(|point| may_answer_fastest(point, group, panels));
            may_win.extend(hopeful.map(Point::case));
        }
    }
    let mut demands = Vec::new();
    let points = analysis::points(rows, Times::Steadied);
    for group in analysis::by_size_and_threads(&points) {
        let (fastest, all_rounders) = named(group, panels);
        for point in group {
            let case = point.case();
            let is_all_rounder = all_rounders.contains(&case);
            // Advice sets every hash map beside its choice.
            let is_map = is_baseline(&case.spec.method);
            let is_named = is_all_rounder || is_map || fastest.contains(&case);
            let is_repeated = is_named || needs_repetitions(point, group, panels);
            let builds = if is_repeated { MIN_REPETITIONS } else { 1 };
            let may_win = is_all_rounder || may_win.contains(&case);
            demands.push((!is_named, point.build(), Demand { case, builds, may_win }));
        }
    }
    demands.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
    demands.into_iter().map(|(.., demand)| demand).collect()
}

/// Those that are named fastest to build in some panel, and those that may be named as all-rounders.
fn named(group: &[Point], panels: &[f64]) -> (Vec<Case>, Vec<Case>) {
    let mut fastest = Vec::new();
    let mut all_rounders = Vec::new();
    for &panel in panels {
        let points = group.iter().filter(|point| point.reaches(panel));
        let named =
            |need| analysis::winners(points.clone(), need).map_or(Vec::new(), |it| it.points);
        fastest.extend(named(Objective::Build).into_iter().map(Point::case));
        let cost = |point: &Point| point.cost(Objective::Balance);
        let best = named(Objective::Balance);
        let limit = best.first().map_or(0.0, |best| NEAR_ALL_ROUND * cost(best));
        all_rounders
            .extend(points.filter(|point| cost(point) <= limit).chain(best).map(Point::case));
    }
    (fastest, all_rounders)
}

/// Whether it is on its method's front and near the overall one, in a time that rests on builds.
pub fn needs_repetitions(point: &Point, group: &[Point], panels: &[f64]) -> bool {
    let own = group.iter().filter(|rival| rival.spec.method == point.spec.method);
    let mut times = point.times.keys().filter(|&&time| !point.rests_on_turns(time));
    times.any(|&time| {
        let is_near = is_outside(point) || lag(point, group, panels, time) <= NEAR_IN_BUILDING;
        is_near && lag(point, own.clone(), panels, time) <= 1.0
    })
}

fn may_answer_fastest(point: &Point, group: &[Point], panels: &[f64]) -> bool {
    let mut queries = point.times.iter().filter(|(time, _)| **time != Objective::Build);
    let is_near = queries.any(|(&time, own)| {
        let doubt = own.interval().map_or(f64::INFINITY, |(low, _)| own.value / low);
        lag(point, group, panels, time) <= doubt.max(NEAR_IN_QUERIES)
    });
    // Users compare these with the rest, wherever they stand.
    is_near || is_outside(point) || is_baseline(&point.spec.method)
}

fn is_outside(point: &Point) -> bool {
    phfbench_competitors::find(&point.spec.method).is_none()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::analysis::simulation::row;

    #[test]
    fn only_what_may_win_gets_three_builds_or_all_turns() {
        let mut rows = Vec::new();
        for (repetition, noise) in [(1, 1.0), (2, 1.001)] {
            let truths = [
                ("wbpm:small", 1.5, 900.0),
                ("wbpm:quick", 2.0, 100.0),
                ("wbpm:beaten", 2.5, 101.0),
                ("fmph:near", 2.5, 103.0),
                ("chd:far", 2.1, 130.0),
                ("outside:far", 2.1, 950.0),
            ];
            let built = truths.map(|(spec, bits, ns)| row(spec, 1.0, bits, ns * noise));
            rows.extend(built.map(|row| Row { repetition, ..row }));
        }
        let demands = of_rows(&rows, &[1.0], &[]);
        let brief: Vec<_> =
            demands.iter().map(|it| (&*it.case.spec.config, it.builds, it.may_win)).collect();
        let expected = [("quick", 3, true), ("beaten", 1, true), ("near", 3, true)];
        assert_eq!(brief[..3], expected);
        assert_eq!(brief[3..], [("far", 1, false), ("small", 3, true), ("far", 3, true)]);
    }
}
