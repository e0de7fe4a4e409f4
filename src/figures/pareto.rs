//! Each method's front of space against time, in one panel per load factor.

use super::axis::extent;
use super::chart::{Dot, Figure, Mark, Panel, UNCERTAINTY, throughput};
use super::{Axis, style};
use crate::analysis::{Group, Objective, Point, lower_bound};
use crate::results::Words;
use crate::units;
use phfbench_competitors::Style;

pub const SPACE: &str = "Space (bits per key)";
pub const THROUGHPUT: &str = "Construction (million keys/s)";

const PINNED: &str = "The column at the right edge is not to scale: it holds each method's fastest \
    function among those that take more space than the panel shows.";

/// Where a panel ends. It shows the contested range: from the smallest function to 1.6 bits or
/// a half above it. Anything larger is pinned to a column at the edge.
pub struct SpaceAxis {
    pub axis: Axis,
    pub limit: f64,
    pinned: f64,
}

impl SpaceAxis {
    pub fn new(bound: f64, bits: impl Iterator<Item = f64> + Clone) -> Self {
        let smallest = extent(bits.clone()).0;
        let contested = (smallest + 1.6).max(1.5 * smallest);
        let largest = extent(bits.clone().filter(|&bits| bits <= contested)).1;
        let limit = (10.0 * largest.max(bound + 0.3)).ceil() / 10.0;
        let (span, left) = (limit - bound.min(smallest), bound.min(smallest));
        let has_outliers = bits.into_iter().any(|bits| bits > limit);
        let pinned = limit + 0.09 * span;
        let mut axis = Axis::between(SPACE, left - 0.03 * span, limit + 0.02 * span);
        if has_outliers {
            axis.max = pinned + 0.05 * span;
            axis.ticks.retain(|&(at, _)| at < limit - 0.07 * span);
            axis.ticks.push((pinned, format!("≥{}", units::rounded(limit, 1))));
        }
        Self { axis, limit, pinned }
    }

    pub fn position(&self, bits: f64) -> f64 {
        if bits > self.limit { self.pinned } else { bits }
    }

    /// The lower bound, and the border of the pinned column.
    pub fn rules(&self, bound: f64, y: &Axis, label_at: f64) -> Vec<Mark> {
        let rule = |x, colour, label| Mark::Rule {
            from: (x, y.min),
            to: (x, y.max),
            colour,
            label,
            label_at,
        };
        let border = (self.axis.max > self.pinned)
            .then(|| rule((self.limit + self.pinned) / 2.0, 0xAAAAAA, ""));
        border.into_iter().chain([rule(bound, style::GREY, "lower bound")]).collect()
    }
}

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
    let baselines =
        Vec::from_iter(group.baselines.iter().filter(|point| point.cost(objective).is_finite()));
    let floor = group.floor(objective);
    let drawn = fronts.iter().flatten().flatten().chain(&baselines);
    let heights = drawn.map(|point| height(point.cost(objective)));
    // The floor's label stands below it, where few points are.
    let y = Axis::logarithmic(label, heights.chain(floor.map(|floor| 0.85 * floor)));
    let panel = |(&load_factor, fronts): (&f64, &Vec<Vec<&Point>>)| {
        let bound = lower_bound(load_factor);
        let x = SpaceAxis::new(
            bound,
            fronts.iter().flatten().chain(&baselines).map(|point| point.bits),
        );
        let dot = |point: &&Point| Dot::of_point(x.position(point.bits), point, objective, height);
        let mut marks = x.rules(bound, &y, label_at);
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
        marks.extend(
            baselines
                .iter()
                .map(|point| Mark::Scatter(style::of(&point.spec.method), vec![dot(point)])),
        );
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
            x: x.axis,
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
        notes: vec![format!("{UNCERTAINTY} {PINNED}")],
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
    for method in group.baselines.iter().map(|point| &point.spec.method) {
        legend.push((style::label(method) + " (baseline)", style::of(method)));
    }
    legend
}

pub fn panel_title(load_factor: f64, is_empty: bool) -> String {
    units::load_factor(load_factor) + if is_empty { ": none measured" } else { "" }
}
