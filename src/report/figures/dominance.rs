//! For each budget of space and construction time, the method with the fastest queries.

use super::chart::{Dot, Figure, Mark, Panel};
use super::pareto::panel_title;
use super::{Axis, Choice, space_axis, style};
use crate::analysis::{Group, Objective, Point, leaders};

/// The budgets from one corner on, and the function with the fastest queries there.
struct Region<'a> {
    corner: (f64, f64),
    point: &'a Point,
    is_sure: bool,
}

/// It is a verdict, so it always has all methods.
pub fn figure(group: &Group, load_factors: &[f64], choice: &Choice) -> Figure {
    let winners: Vec<_> =
        load_factors.iter().map(|&panel| winners(group.reaching(panel))).collect();
    let builds = winners.iter().flatten().map(|point| point.build());
    let y = Axis::logarithmic("Construction budget (ns per key)", builds);
    let style = |point: &Point| style::of(&point.spec.method, &group.outside);
    let panel = |(&load_factor, winners): (&f64, &Vec<&Point>)| {
        let label = format!("Space budget ({} per key)", group.space_unit());
        let spaces: Vec<_> = winners.iter().map(|point| point.space()).collect();
        let x = match choice.space {
            Some((least, most)) => Axis::between(&label, least, most),
            None => space_axis::around_contest(&label, &spaces, spaces.clone(), 0.0),
        };
        let mut marks = Vec::new();
        for Region { corner, point, is_sure } in regions(group.reaching(load_factor), winners) {
            marks.push(Mark::Patch {
                from: corner,
                to: (x.max, y.max),
                colour: style(point).colour,
                is_sure,
            });
        }
        for point in winners.iter().rev() {
            marks.push(Mark::Scatter(
                style(point),
                vec![Dot::placing(point, point.space(), point.build())],
            ));
        }
        Panel { title: panel_title(load_factor, winners.is_empty()), x, y: y.clone(), marks }
    };
    let wins = |method: &&str| winners.iter().flatten().any(|point| point.spec.method == *method);
    Figure {
        title: format!("Fastest queries within a budget: {}", group.title()),
        caption: "A region belongs to the function with the fastest queries within both budgets, whose marker is at \
                  its lower left corner. Hatched: another method is too close to call, or an untried setting may be faster. White: \
                  nothing fits. Right of a break the scale is compressed."
            .into(),
        columns: 3,
        panels: load_factors.iter().zip(&winners).map(panel).collect(),
        legend: style::legend(group.methods().into_iter().filter(wins), &group.outside),
    }
}

fn corner(point: &Point) -> (f64, f64) {
    (point.space(), point.build())
}

fn is_within(a: (f64, f64), b: (f64, f64)) -> bool {
    a.0 <= b.0 && a.1 <= b.1
}

/// The points that have the fastest queries for some budget, fastest first.
fn winners<'a>(points: impl Iterator<Item = &'a Point>) -> Vec<&'a Point> {
    let mut by_query: Vec<_> = points.filter(|point| point.may_win(Objective::Query)).collect();
    by_query.sort_by(|a, b| a.query().total_cmp(&b.query()));
    let mut winners: Vec<&Point> = Vec::new();
    for point in by_query {
        if !winners.iter().any(|faster| is_within(corner(faster), corner(point))) {
            winners.push(point);
        }
    }
    winners
}

/// Each is painted over those before it. A function serves every larger budget, and is in doubt
/// wherever a rival fits that it can't be told from.
fn regions<'a>(
    all: impl Iterator<Item = &'a Point> + Clone,
    winners: &[&'a Point],
) -> Vec<Region<'a>> {
    let mut regions: Vec<Region> = Vec::new();
    for &point in winners.iter().rev() {
        let own = corner(point);
        let first = regions.len();
        let is_sure = point.is_confirmed(Objective::Query) && !point.lacks_rivals;
        regions.push(Region { corner: own, point, is_sure });
        let slower = all.clone().filter(|other| other.query() >= point.query());
        let mut tied = leaders(slower.clone(), Objective::Query);
        if let Some(resolution) = point.resolution {
            tied.extend(slower.filter(|other| other.query() <= resolution.time * point.query()));
        }
        for rival in tied.into_iter().filter(|other| other.spec.method != point.spec.method) {
            let corner = (own.0.max(rival.space()), own.1.max(rival.build()));
            if !regions[first..]
                .iter()
                .any(|region| !region.is_sure && is_within(region.corner, corner))
            {
                regions.push(Region { corner, point, is_sure: false });
            }
        }
    }
    regions
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::analysis::points;
    use crate::analysis::simulation::row;
    use crate::results::{Row, Times};

    #[test]
    fn a_region_is_in_doubt_only_where_its_equal_fits_too() {
        let mut rows = Vec::new();
        for (repetition, noise) in [(1, 1.0), (2, 0.99), (3, 1.01)] {
            let truths = [("a", 1.5, 100.0), ("equal", 2.0, 100.5), ("slow", 1.6, 200.0)];
            rows.extend(
                truths
                    .map(|truth| Row { repetition, ..row(truth.0, 1.0, truth.1, truth.2 * noise) }),
            );
        }
        let points = points(&rows, Times::Raw);
        let found = regions(points.iter(), &winners(points.iter()));
        let brief: Vec<_> = found.iter().map(|region| (region.corner.0, region.is_sure)).collect();
        assert_eq!(brief, [(1.5, true), (2.0, false)]);
    }
}
