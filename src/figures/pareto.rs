//! Each method's front of space against time, in one panel per load factor.

use super::chart::{Dot, Figure, Mark, Panel, UNCERTAINTY, throughput};
use super::space_axis::SpaceAxis;
use super::{Axis, style};
use crate::analysis::{Group, Objective, Point};
use crate::results::Words;
use crate::units;
use phfbench_competitors::Style;

pub const THROUGHPUT: &str = "Construction (million keys/s)";

pub fn figure(group: &Group, load_factors: &[f64], objective: Objective) -> Figure {
    let Words { title, axis: label, .. } = objective.words();
    let (height, better): (fn(f64) -> f64, _) = match objective {
        Objective::Build => (throughput, "Higher"),
        _ => (|time| time, "Lower"),
    };
    // Functions near the bound are slow, so its label stands where the fast ones would.
    let label_at = if objective == Objective::Build { 0.85 } else { 0.42 };
    let methods = group.methods();
    let fronts_at = |&load_factor: &f64| {
        Vec::from_iter(methods.iter().map(|method| group.front_of(method, load_factor, objective)))
    };
    let fronts = Vec::from_iter(load_factors.iter().map(fronts_at));
    let floor = group.floor(objective);
    let drawn = fronts.iter().flatten().flatten();
    let heights = drawn.map(|point| height(point.cost(objective)));
    // The floor's label stands below it, where few points are.
    let y = Axis::logarithmic(label, heights.chain(floor.map(|floor| 0.85 * floor)));
    let bits_in =
        |fronts: &Vec<Vec<&Point>>| Vec::from_iter(fronts.iter().flatten().map(|point| point.bits));
    let x = SpaceAxis::new(load_factors, &Vec::from_iter(fronts.iter().map(bits_in)));
    let panel = |(&load_factor, fronts): (&f64, &Vec<Vec<&Point>>)| {
        let dot = |point: &&Point| Dot::of_point(x.position(point.bits), point, objective, height);
        let mut marks = x.rules(load_factor, &y, label_at);
        if let Some(floor) = floor {
            let (from, to) = ((x.axis.min, floor), (x.axis.max, floor));
            marks.push(Mark::Rule {
                from,
                to,
                colour: style::GREY,
                label: "hashing alone",
                label_at: 0.72,
            });
        }
        for (method, front) in methods.iter().zip(fronts) {
            let (shown, beyond) =
                front.split_at(front.partition_point(|point| point.bits <= x.limit));
            marks.push(Mark::Line(style::of(method), shown.iter().map(dot).collect()));
            marks.push(Mark::Scatter(
                style::of(method),
                beyond.last().map(dot).into_iter().collect(),
            ));
        }
        Panel {
            title: panel_title(load_factor, fronts.iter().all(Vec::is_empty)),
            x: x.axis.clone(),
            y: y.clone(),
            marks,
        }
    };
    Figure {
        title: format!("{title} against space: {}", group.title()),
        caption: format!(
            "{better} and further left is better. Each line is one method's Pareto front among its \
             functions that reach the panel's load factor."
        ),
        notes: [UNCERTAINTY.into()]
            .into_iter()
            .chain(
                x.note().map(|note| note + " Only each method's fastest function is shown there."),
            )
            .collect(),
        columns: 3,
        panels: load_factors.iter().zip(&fronts).map(panel).collect(),
        legend: legend(group, objective),
    }
}

fn legend(group: &Group, objective: Objective) -> Vec<(String, Style)> {
    let mut legend = Vec::new();
    for method in group.methods() {
        let mut own = group.points.iter().filter(|point| point.spec.method == method);
        let is_plain = objective == Objective::Batch && own.all(Point::lacks_batches);
        legend.push((
            style::label(method) + if is_plain { " (plain loop)" } else { "" },
            style::of(method),
        ));
    }
    legend
}

pub fn panel_title(load_factor: f64, is_empty: bool) -> String {
    units::load_factor(load_factor) + if is_empty { ": none measured" } else { "" }
}
