//! The rule that makes every plan from stored rows.
//!
//! A *goal* is met by any one of some settings. The leaders come first. After them, the next line is
//! always the setting that meets most open goals for each second that it costs. The rule knows no
//! method by name.

use super::goals::{self, Goal};
use crate::analysis::statistics::median;
use crate::analysis::{self, MIN_REPETITIONS, Point};
use crate::results::{Row, Spec, Times};
use crate::sweep::demand::needs_repetitions;
use crate::sweep::plan::{Cost, Line, Stage};
use itertools::Itertools;
use std::collections::HashMap;

/// A time is a matter of luck if two builds differ by this factor, beside the time that they lost.
const LUCK: f64 = 1.75;

/// The points of the rows, without the space and range that were bad luck.
pub(super) fn typical_points(rows: &[Row]) -> Vec<Point> {
    let mut points = analysis::points(rows, Times::Steadied);
    for point in &mut points {
        let Some(waste) = point.measurements[0].waste else { continue };
        point.bits = (point.bits - waste.bits).max(point.bits / 4.0);
        if waste.range > 0.0 {
            point.load_factor = 1.0 / (1.0 / point.load_factor - waste.range).max(1.000_001);
        }
    }
    points
}

/// Also if it failed on a larger set.
fn is_luck(point: &Point, rows: &[Row]) -> bool {
    let has_failed = |row: &Row| row.spec == point.spec && row.n >= point.n && row.outcome.is_err();
    let builds = point.measurements.iter().filter_map(|build| build.times.values().next());
    let times = builds.map(|time| time.wall_ns * (1.0 - time.lost.unwrap_or(0.0)));
    let (least, most) = times.minmax().into_option().unwrap_or_default();
    rows.iter().any(has_failed) || most > LUCK * least
}

/// The lines have no spares yet. Their costs are those at the largest size.
pub fn distil(rows: &[Row], panels: &[f64], presets: &[Spec]) -> Vec<Line> {
    let mut points = typical_points(rows);
    points.retain(|point| {
        point.competes() && (!is_luck(point, rows) || presets.contains(&point.spec))
    });
    let costs = costs(rows, &points);
    let mut leaders = Vec::new();
    let mut open = Vec::new();
    for group in analysis::by_size_and_threads(&points) {
        leaders.extend(goals::leaders(group, panels));
        open.extend(goals::of_group(group, panels, presets));
    }
    let leaders: Vec<&Spec> = leaders.into_iter().unique().collect();
    open.retain(|goal| !goal.met_by.iter().any(|spec| leaders.contains(spec)));
    let chosen = greedy(open.clone(), &costs);
    // A cheap setting is chosen early, and may add nothing once the better ones are there.
    let needed = without_the_needless(chosen, &open);
    open.iter_mut().for_each(|goal| goal.met_by.retain(|spec| needed.contains(spec)));
    let mut specs = leaders.clone();
    specs.extend(greedy(open, &costs));
    for group in analysis::by_size_and_threads(&points) {
        specs.extend(greedy(goals::beside_lines(group, panels, &specs), &costs));
    }

    let largest = analysis::by_size_and_threads(&points).last().unwrap_or_default();
    let mut so_far = Vec::new();
    let mut lines = Vec::new();
    for (index, spec) in specs.into_iter().enumerate() {
        let mut cost = costs[spec];
        if let Some(point) = largest.iter().find(|point| point.spec == *spec) {
            so_far.push(point.clone());
            // A stored search may have no turns, but a sweep has.
            let point = Point { turns: 1, ..point.clone() };
            cost.builds =
                if needs_repetitions(&point, &so_far, panels) { MIN_REPETITIONS } else { 1 };
        }
        let stage = if index < leaders.len() { Stage::Leaders } else { Stage::Plan };
        lines.push(Line { cost: Some(cost), ..Line::new(spec.clone(), stage) });
    }
    lines
}

fn costs<'a>(rows: &[Row], points: &'a [Point]) -> HashMap<&'a Spec, Cost> {
    let built = rows.iter().filter(|row| row.outcome.is_ok());
    let walls = built.map(|row| (row.case(), row.wall_seconds / row.n as f64)).into_group_map();
    let cost = |point: &Point| Cost {
        // Rows of the first release may lack their wall time.
        seconds_per_key: median(walls[&point.case()].iter().copied()).max(point.build() / 1e9),
        bytes_per_key: point.peak_bytes().unwrap_or(0.0),
        builds: 1,
    };
    points.iter().map(|point| (&point.spec, cost(point))).collect()
}

fn greedy<'a>(mut open: Vec<Goal<'a>>, costs: &HashMap<&Spec, Cost>) -> Vec<&'a Spec> {
    let mut chosen = Vec::new();
    loop {
        let mut worths: HashMap<&Spec, f64> = HashMap::new();
        for (goal, weight) in open.iter().zip(goals::weights(&open)) {
            for &spec in &goal.met_by {
                *worths.entry(spec).or_default() += weight / costs[spec].seconds_per_key;
            }
        }
        let best = worths.into_iter().max_by(|a, b| a.1.total_cmp(&b.1).then(a.0.cmp(b.0)));
        let Some((best, _)) = best else { return chosen };
        open.retain(|goal| !goal.met_by.contains(&best));
        chosen.push(best);
    }
}

/// Without those whose goals are all met by others.
fn without_the_needless<'a>(mut chosen: Vec<&'a Spec>, goals: &[Goal]) -> Vec<&'a Spec> {
    for index in (0..chosen.len()).rev() {
        let spec = chosen.remove(index);
        let mut own = goals.iter().filter(|goal| goal.met_by.contains(&spec));
        if own.any(|goal| !goal.met_by.iter().any(|other| chosen.contains(other))) {
            chosen.insert(index, spec);
        }
    }
    chosen
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::analysis::simulation::{row, spec};
    use crate::results::{Failure, Objective, Status, Timing, Waste};

    fn plan(rows: &[Row], presets: &[Spec]) -> Vec<String> {
        distil(rows, &[0.9, 1.0], presets).iter().map(|line| line.spec.to_string()).collect()
    }

    /// Twenty settings, each 2% larger and 4% faster than the one before.
    fn ladder(method: &str, slowest: f64) -> Vec<Row> {
        let rung = |at| {
            row(&format!("{method}:{at}"), 1.0, 1.6 * 1.02f64.powi(at), slowest / 1.04f64.powi(at))
        };
        (0..20).map(rung).collect()
    }

    #[test]
    fn a_method_is_planned_densely_only_where_it_contests_a_budget() {
        let count = |slowest| {
            let lines = plan(&[ladder("best", 500.0), ladder("other", slowest)].concat(), &[]);
            lines.iter().filter(|line| line.starts_with("other")).count()
        };
        let (close, far) = (count(520.0), count(5000.0));
        assert!(close >= 10 && (4..=6).contains(&far), "{close}, {far}");
    }

    #[test]
    fn the_leaders_come_first_and_every_method_keeps_its_front_and_its_presets() {
        let rows = [
            row("slow:quick", 1.0, 3.0, 500.0),
            row("slow:small", 1.0, 2.0, 900.0),
            row("slow:beaten", 1.0, 2.5, 1000.0),
            row("slow:preset", 1.0, 2.6, 1000.0),
            row("slow:sparse", 0.9, 1.7, 400.0),
            row("fast:a", 1.0, 1.9, 50.0),
            row("fast:b", 1.0, 1.5, 90.0),
            row("near:a", 1.0, 4.0, 55.0),
        ];
        let mut lines = plan(&rows, &[spec("slow:preset")]);
        lines[3..].sort();
        let others = ["slow:preset", "slow:quick", "slow:small", "slow:sparse"];
        assert_eq!(lines, [&["fast:b", "fast:a", "near:a"][..], &others].concat());
    }

    #[test]
    fn a_search_for_huge_sets_leads_with_the_smallest_that_answers_as_fast_as_the_best() {
        let mut small = row("m:small", 0.9, 1.6, 50.5);
        let build = Objective::Build.of_function();
        small.outcome.as_mut().unwrap().times.insert(build, Timing::plain(300.0));
        let rows = [row("m:quick", 1.0, 2.7, 50.0), row("tiny", 1.0, 1.5, 900.0), small];
        let leads_at = |n| {
            let lines = distil(&rows.clone().map(|row| Row { n, ..row }), &[0.9, 1.0], &[]);
            lines.iter().any(|line| line.spec == spec("m:small") && line.stage == Stage::Leaders)
        };
        assert!(leads_at(10_000_000) && !leads_at(2_000_000));
    }

    #[test]
    fn of_a_rivals_settings_that_build_alike_the_largest_contests_the_fastest_build() {
        let rows = [
            row("leader", 1.0, 2.0, 44.0),
            row("rival:small", 1.0, 4.2, 53.4),
            row("rival:large", 1.0, 6.9, 54.1),
        ];
        assert!(plan(&rows, &[]).contains(&"rival:large".into()));
    }

    #[test]
    fn no_line_passes_for_its_methods_front_while_a_far_faster_setting_is_left_out() {
        let rows = [
            row("m:smallest", 1.0, 1.6, 2000.0),
            row("m:hidden", 1.0, 1.693, 1000.0),
            row("m:preset", 1.0, 1.694, 1900.0),
            row("m:quick", 1.0, 1.697, 600.0),
        ];
        assert!(!plan(&rows, &[]).contains(&"m:hidden".into()));
        assert_eq!(plan(&rows, &[spec("m:preset")]).last().unwrap(), "m:hidden");
    }

    #[test]
    fn a_setting_whose_time_is_luck_is_left_out_unless_it_is_a_preset() {
        let quick = row("m:quick", 1.0, 3.0, 100.0);
        let risky = row("m:risky", 1.0, 2.0, 200.0);
        let timeout = Row { outcome: Err(Failure::new(Status::Timeout, "")), ..risky.clone() };
        let on_more_keys = Row { n: 5_000_000, ..timeout.clone() };
        for second in [timeout, on_more_keys, row("m:risky", 1.0, 2.0, 400.0)] {
            let rows = [quick.clone(), risky.clone(), Row { repetition: 2, ..second }];
            assert_eq!(plan(&rows, &[]), ["m:quick"]);
            assert_eq!(plan(&rows, &[spec("m:risky")]).len(), 2);
        }
    }

    #[test]
    fn space_that_was_wasted_by_chance_does_not_count_against_a_setting() {
        let mut unlucky = row("m:unlucky", 1.0, 2.2, 200.0);
        unlucky.outcome.as_mut().unwrap().waste = Some(Waste { bits: 0.4, range: 0.0 });
        let rows = [row("m:quick", 1.0, 3.0, 100.0), row("m:lucky", 1.0, 2.0, 200.0), unlucky];
        assert_eq!(plan(&rows, &[]), ["m:unlucky", "m:quick"]);
    }
}
