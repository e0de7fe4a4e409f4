//! What a plan must have, by the points of one size and thread limit.

use crate::analysis::{Objective, Point, best_within};
use crate::results::{HUGE_FROM, Spec};
use itertools::Itertools;
use std::collections::BTreeMap;

/// Other keys change a function's space by this factor. Budgets of space rise by it too.
const SAME_SPACE: f64 = 1.01;

/// A method contests a budget, or a need, if it is within this factor of the fastest.
const CONTEST: f64 = 1.25;
const CONTEST_IN_SPACE: f64 = 1.05;

/// How near to its best time a method must come where it contests a budget, and elsewhere.
const DENSE: f64 = 1.05;
const COARSE: f64 = 1.195;

/// The search can't tell times apart that differ by less than this factor.
const SAME_TIME: f64 = 1.03;

/// A search of so many keys stands for sets whose functions outgrow the cache.
const BEFORE_HUGE: u64 = HUGE_FROM / 2;

/// Fronts count up to so many bits per key, and at least to this multiple of their smallest function.
const WIDEST_BITS: f64 = 3.2;
const LEAST_BREADTH: f64 = 1.4;

/// What each kind of goal weighs. The last four are shared among the panels and the budgets.
const PRESET: f64 = 24.0;
const VERDICT: f64 = 24.0;
const QUICKEST: f64 = 1.0;
const WINNER: f64 = 8.0;
const SMALLEST: f64 = 4.0;
const OF_CONTESTS: f64 = 2.0;
const OWN_FRONT: f64 = 150.0;

/// One method's front in one time.
pub type Front<'a> = (&'a str, Objective);

#[derive(Clone)]
pub struct Goal<'a> {
    pub weight: f64,
    pub met_by: Vec<&'a Spec>,
    /// The method's own front that it is a part of.
    pub front: Option<Front<'a>>,
}

impl<'a> Goal<'a> {
    fn new(weight: f64, points: &[&'a Point], meets: impl Fn(&Point) -> bool) -> Self {
        let meeting = points.iter().filter(|point| meets(point));
        Self { weight, met_by: meeting.map(|point| &point.spec).collect(), front: None }
    }
}

/// The present weight of each open goal. A part of an own front counts by the share of that front
/// that is still open, so that the method that lacks most is served first.
pub fn weights(open: &[Goal]) -> Vec<f64> {
    let mut shares: BTreeMap<Front, f64> = BTreeMap::new();
    for goal in open {
        if let Some(front) = goal.front {
            *shares.entry(front).or_default() += goal.weight / OWN_FRONT;
        }
    }
    open.iter().map(|goal| goal.weight * goal.front.map_or(1.0, |front| shares[&front])).collect()
}

/// The best of each method that is within `margin` of the best of all, in that order.
fn nearest<'a>(points: &[&'a Point], cost: impl Fn(&Point) -> f64, margin: f64) -> Vec<&'a Point> {
    let ranked = points.iter().copied().sorted_by(|a, b| cost(a).total_cmp(&cost(b)));
    let ranked: Vec<_> = ranked.unique_by(|point| &point.spec.method).collect();
    let is_near =
        |point: &&Point| cost(point).is_finite() && cost(point) <= margin * cost(ranked[0]);
    ranked.iter().copied().filter(is_near).collect()
}

/// The leader and its nearest rivals, for each need in one panel. Of a method's settings that are
/// as good as its best, it is the quickest to build. Where their builds are alike that is the
/// largest, as space buys speed.
fn needs<'a>(points: &[&'a Point]) -> Vec<Vec<&'a Point>> {
    let mut needs = Vec::new();
    for need in [Objective::Space, Objective::Balance].into_iter().chain(times(points)) {
        let (margin, same) = match need {
            Objective::Space => (CONTEST_IN_SPACE, SAME_SPACE),
            Objective::Balance => (CONTEST, 1.0),
            _ => (CONTEST, SAME_TIME),
        };
        let mut ranked = nearest(points, |point| point.cost(need), margin);
        for best in &mut ranked {
            let own = points.iter().filter(|point| point.spec.method == best.spec.method);
            let equals = own.filter(|point| point.cost(need) <= same * best.cost(need));
            let quickest = match need {
                Objective::Build => equals.max_by(|a, b| a.compare(b, Objective::Space)),
                _ => equals.min_by(|a, b| a.build().total_cmp(&b.build())),
            };
            *best = quickest.unwrap_or(best);
        }
        needs.push(ranked);
    }
    needs
}

fn times(points: &[&Point]) -> Vec<Objective> {
    points.iter().flat_map(|point| point.times.keys().copied()).sorted().dedup().collect()
}

fn reaching<'a>(points: impl IntoIterator<Item = &'a Point>, panel: f64) -> Vec<&'a Point> {
    points.into_iter().filter(|point| point.reaches(panel)).collect()
}

/// For the needs of a sweep's short answer, which are those of its highest and its lowest panel:
/// every need's leader, then every runner-up, and so on.
pub fn leaders<'a>(group: &'a [Point], panels: &[f64]) -> Vec<&'a Spec> {
    let mut ranked = Vec::new();
    for &panel in panels.last().into_iter().chain(panels.first()) {
        ranked.extend(
            needs(&reaching(group, panel))
                .into_iter()
                .flat_map(|need| need.into_iter().enumerate()),
        );
    }
    ranked.sort_by_key(|&(rank, _)| rank);
    let mut specs: Vec<_> = ranked.into_iter().map(|(_, point)| &point.spec).collect();
    if group[0].n >= BEFORE_HUGE {
        specs.extend(panels.iter().filter_map(|&panel| likely_fastest(&reaching(group, panel))));
    }
    specs
}

/// Beyond the cache, the smallest of the functions that answer as fast as the best answers fastest.
fn likely_fastest<'a>(points: &[&'a Point]) -> Option<&'a Spec> {
    let best = best_within(points.iter().copied(), f64::INFINITY, Objective::Query)?;
    let equals = points.iter().filter(|point| point.query() <= SAME_TIME * best.query());
    equals.min_by(|a, b| a.compare(b, Objective::Space)).map(|point| &point.spec)
}

pub fn of_group<'a>(group: &'a [Point], panels: &[f64], presets: &[Spec]) -> Vec<Goal<'a>> {
    let share = 1.0 / panels.len() as f64;
    let mut goals = Vec::new();
    for &panel in panels {
        let points = reaching(group, panel);
        for &point in needs(&points).iter().flatten() {
            goals.push(as_good_as(point, share * WINNER, &points));
        }
        for time in times(&points) {
            goals.extend(verdicts(&points, time));
            goals.extend(contests(&points, time, share * OF_CONTESTS));
        }
    }
    for own in group.chunk_by(|a, b| a.spec.method == b.spec.method) {
        let all: Vec<_> = own.iter().collect();
        let recommended = all.iter().filter(|point| presets.contains(&point.spec));
        goals.extend(recommended.map(|point| Goal::new(PRESET, &[point], |_| true)));
        // So that the method is drawn in every panel.
        let highest =
            panels.iter().map(|&panel| reaching(own, panel)).rfind(|points| !points.is_empty());
        let highest = highest.unwrap_or(all);
        let least = highest.iter().map(|point| point.build()).fold(f64::INFINITY, f64::min);
        goals.push(Goal::new(QUICKEST, &highest, |point| point.build() <= DENSE * least));
        for &panel in panels {
            goals.extend(own_fronts(&reaching(own, panel), share));
        }
    }
    goals
}

/// The goals that the chosen `lines` open. A sure lead is taken over a rival's next larger line, so
/// in a line's own space its method must not be able to build much faster than the plan shows.
pub fn beside_lines<'a>(group: &'a [Point], panels: &[f64], lines: &[&Spec]) -> Vec<Goal<'a>> {
    let mut goals = Vec::new();
    for line in group.iter().filter(|point| lines.contains(&&point.spec)) {
        for &panel in panels.iter().filter(|&&panel| line.reaches(panel)) {
            let mut fitting = reaching(group, panel);
            fitting.retain(|it| it.spec.method == line.spec.method && it.bits <= line.bits);
            let best = best_within(fitting.iter().copied(), line.bits, Objective::Build);
            let limit = COARSE * best.unwrap_or(line).build();
            goals.push(Goal::new(VERDICT, &fitting, |point| point.build() <= limit));
        }
    }
    goals.retain(|goal| !goal.met_by.iter().any(|spec| lines.contains(spec)));
    goals
}

/// Met by those of its method that are as good as `best` in every way.
fn as_good_as<'a>(best: &Point, weight: f64, points: &[&'a Point]) -> Goal<'a> {
    Goal::new(weight, points, |point| {
        let is_as_fast = best.times.keys().all(|&time| point.cost(time) <= DENSE * best.cost(time));
        point.spec.method == best.spec.method && point.bits <= best.bits && is_as_fast
    })
}

/// The budgets of space, from just above the smallest of the points.
fn budgets(points: &[&Point]) -> Vec<f64> {
    let Some(smallest) = points.iter().map(|point| point.bits).reduce(f64::min) else {
        return Vec::new();
    };
    let breadth = LEAST_BREADTH.max(WIDEST_BITS / smallest);
    let steps = breadth.log(SAME_SPACE) as i32;
    (1..=steps).map(|step| smallest * SAME_SPACE.powi(step)).collect()
}

/// No point of the overall front leaves its budget to a slower method by being left out.
fn verdicts<'a>(points: &[&'a Point], time: Objective) -> Vec<Goal<'a>> {
    let mut goals = Vec::new();
    for &best in points {
        if best_within(points.iter().copied(), best.bits, time) != Some(best) {
            continue;
        }
        let mut fitting = points.to_vec();
        fitting.retain(|point| point.bits <= SAME_SPACE * best.bits);
        let rivals = fitting.iter().filter(|point| point.spec.method != best.spec.method);
        let next = rivals.map(|point| point.cost(time)).fold(f64::INFINITY, f64::min);
        let meets =
            |point: &Point| point.cost(time) < next || point.cost(time) <= DENSE * best.cost(time);
        goals.push(Goal::new(VERDICT, &fitting, meets));
    }
    goals
}

/// Within each budget, every method that contests it is near its best, and a lone winner keeps its lead.
fn contests<'a>(points: &[&'a Point], time: Objective, weight: f64) -> Vec<Goal<'a>> {
    let budgets = budgets(points);
    let mut goals = Vec::new();
    for &bits in &budgets {
        let fitting: Vec<_> = points.iter().copied().filter(|point| point.bits <= bits).collect();
        let ranked = nearest(&fitting, |point| point.cost(time), f64::INFINITY);
        let next = ranked.get(1).map_or(f64::INFINITY, |next| next.cost(time));
        for best in ranked.iter().filter(|best| best.cost(time) <= CONTEST * ranked[0].cost(time)) {
            let limit = (DENSE * best.cost(time)).max(next / CONTEST);
            let meets =
                |point: &Point| point.spec.method == best.spec.method && point.cost(time) <= limit;
            goals.push(Goal::new(weight / budgets.len() as f64, &fitting, meets));
        }
    }
    goals
}

/// One method's: to be as small as it can be, and near its best times within each budget.
fn own_fronts<'a>(points: &[&'a Point], weight: f64) -> Vec<Goal<'a>> {
    let budgets = budgets(points);
    let Some(&least) = budgets.first() else { return Vec::new() };
    let mut goals = vec![Goal::new(weight * SMALLEST, points, |point| point.bits <= least)];
    for (time, &bits) in times(points).into_iter().cartesian_product(&budgets) {
        let best = best_within(points.iter().copied(), bits / SAME_SPACE * 1.000_001, time);
        let limit = COARSE * best.map_or(f64::INFINITY, |best| best.cost(time));
        let meets = |point: &Point| point.bits <= bits && point.cost(time) <= limit;
        let goal = Goal::new(weight * OWN_FRONT / budgets.len() as f64, points, meets);
        goals.push(Goal { front: Some((&points[0].spec.method, time)), ..goal });
    }
    goals
}
