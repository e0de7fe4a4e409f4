//! SicHash's grid of load factor, bucket size, p1 and p2, as a sweep tried it on its sample.

use super::chart::{Dot, Figure, Mark, Panel, throughput};
use super::pareto::THROUGHPUT;
use super::space_axis::SPACE;
use super::{Axis, Exhibit, style};
use crate::analysis::{self, Group, Point};
use crate::results::{Row, Run, Spec};
use crate::text::units;
use itertools::Itertools;
use phfbench_method::{Marker, Style};
use std::collections::BTreeSet;

const FAILED: Style = Style::hollow(0x777777, Marker::Bowtie);

/// More would not fit a picture. samples.csv has them all.
const MAX_PANELS: usize = 20;

/// In shares of keys.
const RING: f64 = 0.016;

/// One try, which has a point unless it failed.
struct Try<'a> {
    spec: &'a Spec,
    point: Option<&'a Point>,
    tip: String,
}

impl Try<'_> {
    fn number(&self, name: &str) -> f64 {
        let number = self.spec.parameter(name).and_then(|text| text.parse().ok());
        number.filter(|number: &f64| number.is_finite()).unwrap_or(0.0)
    }

    /// Whether it is minimal, and its bucket size.
    fn panel(&self) -> (bool, u64) {
        (self.spec.parameter("minimal") == Some("true"), self.number("b") as u64)
    }

    /// In ten-thousandths.
    fn alpha(&self) -> u64 {
        (1e4 * self.number("alpha")).round() as u64
    }
}

/// None if the sweep took no sample.
pub fn exhibits(run: &Run, group: &Group, suffix: &str) -> Vec<Exhibit> {
    let search = run.manifest.sweep_of(group.n, group.thread_limit);
    let Some(size) = search.and_then(|search| search.sample) else { return Vec::new() };
    let belongs = |row: &&Row| {
        row.spec.method == "sichash" && (row.n, row.thread_limit) == (size, group.thread_limit)
    };
    let rows: Vec<_> = run.samples.iter().filter(belongs).cloned().collect();
    let points = analysis::points(&rows, run.times);
    if points.is_empty() {
        return Vec::new();
    }
    let mut tries: Vec<_> = points
        .iter()
        .map(|point| Try { spec: &point.spec, point: Some(point), tip: point.describe() })
        .collect();
    for row in rows.iter().filter(|row| row.outcome.is_err()) {
        tries.push(Try {
            spec: &row.spec,
            point: None,
            tip: format!("{}\n{}", row.spec, row.status()),
        });
    }
    let alphas = alphas(&tries);
    let mixes = |tried: &Try| {
        // Several load factors try each mix, so they stand in a ring around it.
        let turn =
            alphas.partition_point(|&alpha| alpha < tried.alpha()) as f64 / alphas.len() as f64;
        let (sine, cosine) = (turn * std::f64::consts::TAU).sin_cos();
        let radius = if alphas.len() > 1 { RING } else { 0.0 };
        Some((tried.number("p1") + radius * sine, tried.number("p2") + 1.2 * radius * cosine))
    };
    let costs = |tried: &Try| tried.point.map(|point| (point.bits, throughput(point.build())));
    let sample = format!("on a sample of {} keys", units::count(size));
    let shares = ["p1: share with 2 choices", "p2: share with 4 choices"];
    let mut of_mixes =
        figure(format!("SicHash (phfbench): its mixes {sample}"), &tries, shares, mixes);
    of_mixes.caption += " The load factors that tried one mix stand in a ring around it.";
    let title = format!("SicHash (phfbench): space and time {sample}");
    let of_costs = figure(title, &tries, [SPACE, THROUGHPUT], costs);
    vec![
        Exhibit::figure(format!("sample-mixes{suffix}"), of_mixes),
        Exhibit::figure(format!("sample-costs{suffix}"), of_costs),
    ]
}

fn alphas(tries: &[Try]) -> Vec<u64> {
    tries.iter().map(Try::alpha).sorted().dedup().collect()
}

fn figure(
    title: String,
    tries: &[Try],
    [x, y]: [&str; 2],
    place: impl Fn(&Try) -> Option<(f64, f64)>,
) -> Figure {
    let alphas = alphas(tries);
    // With more load factors than markers, neighbours share one.
    let classes: Vec<_> = alphas.chunks(alphas.len().div_ceil(style::SERIES_COUNT)).collect();
    let style_of = |tried: &Try| match tried.point {
        Some(_) => style::series(classes.partition_point(|class| class[0] <= tried.alpha()) - 1),
        None => FAILED,
    };
    let placed: Vec<_> = tries.iter().filter_map(|tried| Some((tried, place(tried)?))).collect();
    let x = Axis::linear(x, placed.iter().map(|placed| placed.1.0));
    let y = Axis::linear(y, placed.iter().map(|placed| placed.1.1).chain([0.0]));
    let panel = |(minimal, size): (bool, u64)| {
        let title = format!("b = {size}{}", if minimal { ", minimal" } else { "" });
        let own = placed.iter().filter(|(tried, _)| tried.panel() == (minimal, size));
        let marks = own.map(|&(tried, (x, y))| {
            Mark::Scatter(style_of(tried), vec![Dot::new(x, y, tried.tip.clone())])
        });
        Panel { marks: marks.collect(), title, x: x.clone(), y: y.clone() }
    };
    let label = |class: &[u64]| match class {
        [least, .., most] => format!("alpha {} to {}", *least as f64 / 1e4, *most as f64 / 1e4),
        _ => format!("alpha {}", class[0] as f64 / 1e4),
    };
    let mut legend: Vec<_> = classes
        .iter()
        .enumerate()
        .map(|(index, class)| (label(class), style::series(index)))
        .collect();
    legend.extend(
        placed
            .iter()
            .any(|(tried, _)| tried.point.is_none())
            .then(|| ("failed or too slow".into(), FAILED)),
    );
    let panels: BTreeSet<_> = tries.iter().map(Try::panel).collect();
    Figure {
        title,
        caption:
            "Each marker is one try on the sample, and is on no front. samples.csv has them all."
                .into(),
        columns: 4,
        panels: panels.into_iter().take(MAX_PANELS).map(panel).collect(),
        legend,
    }
}
