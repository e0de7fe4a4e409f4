//! For each budget of space and construction time, the method with the fastest queries.

use super::chart::{Dot, Figure, Mark, Panel};
use super::pareto::panel_title;
use super::space_axis::SpaceAxis;
use super::{Axis, style};
use crate::analysis::{Group, Point};

pub fn figure(group: &Group, load_factors: &[f64]) -> Figure {
    let winners = Vec::from_iter(
        load_factors.iter().map(|&load_factor| winners(group.reaching(load_factor))),
    );
    let y = Axis::logarithmic(
        "Construction budget (ns per key)",
        winners.iter().flatten().map(|p| p.build()),
    );
    let bits_in = |winners: &Vec<&Point>| Vec::from_iter(winners.iter().map(|point| point.bits));
    let x = SpaceAxis::new(load_factors, &Vec::from_iter(winners.iter().map(bits_in)));
    let panel = |(&load_factor, winners): (&f64, &Vec<&Point>)| {
        let corner = |point: &Point| (x.position(point.bits), point.build());
        let style = |point: &Point| style::of(&point.spec.method);
        // A function serves every larger budget. Faster ones are painted over slower ones.
        let patch = |point: &&Point| Mark::Patch {
            from: corner(point),
            to: (x.axis.max, y.max),
            colour: style(point).colour,
        };
        let dot = |point: &&Point| Dot::new(corner(point).0, point.build(), point.describe());
        let markers =
            winners.iter().rev().map(|point| Mark::Scatter(style(point), vec![dot(point)]));
        let marks = winners
            .iter()
            .rev()
            .map(patch)
            .chain(x.rules(load_factor, &y, 0.16))
            .chain(markers)
            .collect();
        let mut x = x.axis.clone();
        x.label = "Space budget (bits per key)".into();
        Panel { title: panel_title(load_factor, winners.is_empty()), x, y: y.clone(), marks }
    };
    let wins = |method: &&str| winners.iter().flatten().any(|point| point.spec.method == *method);
    Figure {
        title: format!("Fastest queries within a budget: {}", group.title()),
        caption: "Find your budgets of space and construction time: the region there belongs to the \
                  function with the fastest queries within both. Its marker is at the region's lower \
                  left corner. Where it is white, nothing fits."
            .into(),
        notes: x.note().into_iter().collect(),
        columns: 3,
        panels: load_factors.iter().zip(&winners).map(panel).collect(),
        legend: style::legend(group.methods().into_iter().filter(wins)),
    }
}

/// The points that have the fastest queries for some budget, fastest first.
fn winners<'a>(points: impl Iterator<Item = &'a Point>) -> Vec<&'a Point> {
    let mut by_query = Vec::from_iter(points);
    by_query.sort_by(|a, b| a.query().total_cmp(&b.query()));
    let mut winners: Vec<&Point> = Vec::new();
    for point in by_query {
        if !winners
            .iter()
            .any(|faster| faster.bits <= point.bits && faster.build() <= point.build())
        {
            winners.push(point);
        }
    }
    winners
}
