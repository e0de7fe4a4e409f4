//! From stored rows to a plan.
//!
//! A method has *goals*: in each panel to be small, and to be fast in each way within each budget
//! of space. Every method's goals weigh the same in all, and it is judged against itself alone. The
//! next line is the setting that meets most of the open goals for each second that it costs. Between
//! methods, that counts the more the more of its goals a method has open, so none is left behind.

use crate::analysis::statistics::median;
use crate::analysis::{self, Objective, Point};
use crate::results::{Row, Spec, Status, Subject, Times};
use std::collections::BTreeMap;

/// Budgets of space rise in this many steps of 2%, from just above a method's smallest.
const BUDGETS: i32 = 45;
const BUDGET_STEP: f64 = 1.02;

/// Space and time within these factors of the best are as good: other keys change them as much.
const SAME_SPACE: f64 = 1.012;
const SAME_TIME: f64 = 1.12;

/// Beyond that, a time meets its goal by this power of its ratio to the best.
const STRICTNESS: i32 = 8;

/// What being small counts, and what all ways to query count together, beside a construction front.
const SMALLEST_WEIGHT: f64 = 1.0;
const QUERY_WEIGHT: f64 = 1.0;

/// A setting must meet this share of its method's goals to be worth a line.
const LEAST_GAIN: f64 = 0.001;

pub struct Line {
    pub spec: Spec,
    /// What measuring it took in the rows.
    pub seconds: f64,
}

struct Candidate {
    line: Line,
    /// The panels that it reaches.
    panels: usize,
    /// How much of each goal's weight it earns.
    merits: Vec<f64>,
}

/// First a setting of each method that reaches most panels, the quickest first. Then all others.
pub fn distil(rows: &[Row], panels: &[f64]) -> Vec<Line> {
    let mut by_method: BTreeMap<&str, Vec<Row>> = BTreeMap::new();
    for row in rows {
        by_method.entry(&row.spec.method).or_default().push(row.clone());
    }
    let mut openers = Vec::new();
    let mut others = Vec::new();
    for rows in by_method.values() {
        let mut ranked = rank(candidates(rows, panels)).into_iter();
        openers.extend(ranked.next().map(|(_, line)| line));
        others.extend(ranked);
    }
    openers.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
    others.sort_by(|a, b| b.0.total_cmp(&a.0));
    openers.into_iter().chain(others.into_iter().map(|(_, line)| line)).collect()
}

/// The points of one method's rows, without the space and range that were bad luck.
pub(super) fn typical_points(rows: &[Row]) -> Vec<Point> {
    let mut points = analysis::points(rows, Times::Steadied);
    for point in &mut points {
        let waste = |part: usize| {
            point
                .median_of(|measurement| Some(measurement.waste.map_or(0.0, |waste| waste[part])))
                .unwrap_or(0.0)
        };
        let bits = waste(0);
        let range = waste(1);
        point.bits = (point.bits - bits).max(point.bits / 4.0);
        if range > 0.0 {
            point.load_factor = 1.0 / (1.0 / point.load_factor - range).max(1.000_001);
        }
    }
    points
}

/// One method's settings.
fn candidates(rows: &[Row], panels: &[f64]) -> Vec<Candidate> {
    let mut points = typical_points(rows);
    points.retain(|point| !ended_in_a_timeout(point, rows));
    let mut walls: BTreeMap<_, Vec<f64>> = BTreeMap::new();
    for row in rows.iter().filter(|row| row.outcome.is_ok()) {
        walls.entry((&row.spec, row.n, row.thread_limit)).or_default().push(row.wall_seconds);
    }
    let mut candidates = BTreeMap::new();
    for point in &points {
        let line = Line { spec: point.spec.clone(), seconds: 0.0 };
        let new = Candidate { line, panels: 0, merits: Vec::new() };
        let candidate = candidates.entry(&point.spec).or_insert(new);
        let walls = &walls[&(&point.spec, point.n, point.thread_limit)];
        // Rows of the first release may lack their wall time.
        let building = point.build() * point.n as f64 / 1e9;
        candidate.line.seconds += median(walls.iter().copied()).max(building);
        candidate.panels += panels.iter().filter(|&&panel| point.reaches(panel)).count();
    }
    let mut all_weights = 0.0;
    for group in points.chunk_by(|a, b| (a.n, a.thread_limit) == (b.n, b.thread_limit)) {
        let of_spec: BTreeMap<_, _> = group.iter().map(|point| (&point.spec, point)).collect();
        for goal in panels.iter().flat_map(|&panel| goals(group, panel)) {
            all_weights += goal.weight;
            for (spec, candidate) in &mut candidates {
                candidate.merits.push(of_spec.get(spec).map_or(0.0, |point| goal.merit(point)));
            }
        }
    }
    let mut candidates: Vec<_> = candidates.into_values().collect();
    for merit in candidates.iter_mut().flat_map(|candidate| &mut candidate.merits) {
        *merit /= all_weights;
    }
    candidates
}

/// Then it was built by luck, and may cost a sweep a whole timeout.
fn ended_in_a_timeout(point: &Point, rows: &[Row]) -> bool {
    let last = rows.iter().rfind(|row| (&row.spec, row.n) == (&point.spec, point.n));
    last.is_some_and(|row| row.status() == Status::Timeout)
}

struct Goal {
    panel: f64,
    bits: f64,
    /// With the best time within those bits. `None` if fitting is all.
    time: Option<(Objective, f64)>,
    weight: f64,
}

impl Goal {
    fn merit(&self, point: &Point) -> f64 {
        if !point.reaches(self.panel) || point.bits > self.bits {
            return 0.0;
        }
        let nearness = self.time.map_or(1.0, |(time, best)| SAME_TIME * best / point.cost(time));
        self.weight * nearness.min(1.0).powi(STRICTNESS)
    }
}

fn goals(group: &[Point], panel: f64) -> Vec<Goal> {
    let reaching = || group.iter().filter(|point| point.reaches(panel));
    let Some(smallest) = reaching().map(|point| point.bits).reduce(f64::min) else {
        return Vec::new();
    };
    let least = SAME_SPACE * smallest;
    let mut goals = vec![Goal { panel, bits: least, time: None, weight: SMALLEST_WEIGHT }];
    let is_measured = |time: &Objective| reaching().any(|point| point.times.contains_key(time));
    let times: Vec<_> =
        Subject::Function.times().map(|time| time.objective).filter(is_measured).collect();
    for &time in &times {
        let weight = match time {
            Objective::Build => 1.0,
            _ => QUERY_WEIGHT / (times.len() - 1) as f64,
        } / f64::from(BUDGETS);
        for bits in (0..BUDGETS).map(|step| least * BUDGET_STEP.powi(step)) {
            let best = analysis::best_within(reaching(), bits, time).map(|point| point.cost(time));
            if let Some(best) = best.filter(|best| best.is_finite()) {
                goals.push(Goal { panel, bits, time: Some((time, best)), weight });
            }
        }
    }
    goals
}

/// Each line with its worth. The first is the opener.
fn rank(mut candidates: Vec<Candidate>) -> Vec<(f64, Line)> {
    let is_earlier = |a: &Candidate, b: &Candidate| {
        b.panels.cmp(&a.panels).then(a.line.seconds.total_cmp(&b.line.seconds))
    };
    candidates.sort_by(is_earlier);
    let mut chosen: Vec<_> =
        greedy(candidates).into_iter().map(|(_, candidate)| candidate).collect();
    // A cheap setting is chosen early, and may add nothing once the better ones are there.
    for index in (1..chosen.len()).rev() {
        let candidate = chosen.remove(index);
        if gain(&candidate, &met_by(&chosen)) >= LEAST_GAIN {
            chosen.insert(index, candidate);
        }
    }
    greedy(chosen).into_iter().map(|(worth, candidate)| (worth, candidate.line)).collect()
}

/// Starts with the first.
fn greedy(mut open: Vec<Candidate>) -> Vec<(f64, Candidate)> {
    let mut chosen = Vec::new();
    let mut met = vec![0.0; open.first().map_or(0, |first| first.merits.len())];
    let mut next = (!open.is_empty()).then_some((0, f64::INFINITY));
    while let Some((index, worth)) = next {
        let candidate = open.remove(index);
        raise(&mut met, &candidate);
        chosen.push((worth, candidate));
        open.retain(|candidate| gain(candidate, &met) >= LEAST_GAIN);
        let unmet = 1.0 - met.iter().sum::<f64>();
        let worths =
            open.iter().map(|candidate| unmet * gain(candidate, &met) / candidate.line.seconds);
        next = worths.enumerate().max_by(|a, b| a.1.total_cmp(&b.1));
    }
    chosen
}

fn met_by(chosen: &[Candidate]) -> Vec<f64> {
    let mut met = vec![0.0; chosen[0].merits.len()];
    chosen.iter().for_each(|candidate| raise(&mut met, candidate));
    met
}

fn raise(met: &mut [f64], candidate: &Candidate) {
    for (met, merit) in met.iter_mut().zip(&candidate.merits) {
        *met = met.max(*merit);
    }
}

fn gain(candidate: &Candidate, met: &[f64]) -> f64 {
    candidate.merits.iter().zip(met).map(|(merit, met)| (merit - met).max(0.0)).sum()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::analysis::simulation::row;
    use crate::results::Failure;

    fn plan(rows: &[Row]) -> Vec<String> {
        distil(rows, &[0.9, 1.0]).iter().map(|line| line.spec.to_string()).collect()
    }

    fn slow_method() -> [Row; 4] {
        [
            row("slow:quick", 1.0, 3.0, 500.0),
            row("slow:small", 1.0, 2.0, 900.0),
            row("slow:beaten", 1.0, 2.5, 1000.0),
            row("slow:sparse", 0.9, 1.7, 400.0),
        ]
    }

    #[test]
    fn every_method_opens_in_all_panels_and_gets_its_own_front() {
        let mut rows = Vec::from(slow_method());
        rows.extend([row("fast:a", 1.0, 1.9, 50.0), row("fast:b", 1.0, 1.5, 90.0)]);
        assert_eq!(plan(&rows), ["fast:a", "slow:quick", "fast:b", "slow:sparse", "slow:small"]);
    }

    #[test]
    fn the_method_that_lacks_most_goes_first_though_it_costs_more() {
        let rows = [
            row("nearly:quick", 1.0, 2.0, 100.0),
            row("nearly:small", 1.0, 1.96, 300.0),
            row("far:quick", 1.0, 4.0, 200.0),
            row("far:small", 1.0, 2.0, 600.0),
        ];
        assert_eq!(plan(&rows)[2..], ["far:small", "nearly:small"]);
    }

    #[test]
    fn a_rival_changes_nothing_of_a_methods_lines() {
        let mut rows = Vec::from(slow_method());
        let alone = plan(&rows);
        rows.push(row("better:in=all", 1.0, 1.5, 10.0));
        assert_eq!(plan(&rows)[1..], alone);
    }

    #[test]
    fn a_setting_that_timed_out_is_planned_only_if_it_was_built_since() {
        let quick = row("m:quick", 1.0, 3.0, 100.0);
        let risky = row("m:risky", 1.0, 2.0, 200.0);
        let timeout = Row { outcome: Err(Failure::new(Status::Timeout, "")), ..risky.clone() };
        assert_eq!(plan(&[quick.clone(), risky.clone(), timeout.clone()]), ["m:quick"]);
        assert_eq!(plan(&[quick, timeout, risky]), ["m:quick", "m:risky"]);
    }

    #[test]
    fn bad_luck_does_not_count_against_a_setting() {
        let mut unlucky = row("m:unlucky", 1.0, 2.2, 200.0);
        unlucky.outcome.as_mut().unwrap().waste = Some([0.4, 0.0]);
        let rows = [row("m:quick", 1.0, 3.0, 100.0), row("m:lucky", 1.0, 2.0, 200.0), unlucky];
        assert_eq!(plan(&rows), ["m:quick", "m:unlucky"]);
    }
}
