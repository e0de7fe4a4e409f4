//! How queries fare when several threads share one function.

use super::chart::{Dot, Figure, Panel, throughput};
use super::{Axis, Exhibit, tracks};
use crate::analysis::growth::Track;
use crate::analysis::{Group, Objective};
use crate::text::{Sheet, units};
use itertools::Itertools;

/// `groups` differ only in their query threads, of which there are several.
pub fn exhibit(groups: &[Group], name: String) -> Exhibit {
    let modes = groups[groups.len() - 1].own_times();
    let all = tracks::whole(groups);
    let x = Axis::of_counts("Query threads", groups.iter().map(|group| group.query_threads as u64));
    let mut panels = Vec::new();
    for (&mode, whose) in modes.iter().cartesian_product(["all threads", "each thread"]) {
        let dots = |track: &Track| {
            let mut dots = Vec::new();
            for (point, group) in track.iter().zip(groups) {
                let threads = group.query_threads as f64;
                let factor = if whose == "all threads" { threads } else { 1.0 };
                dots.push(Dot::of_point(threads, point, mode, |ns| factor * throughput(ns)));
            }
            dots
        };
        let lines = tracks::lines(&tracks::fastest(&all, &groups[0], mode), &groups[0], dots);
        let title = format!("{}, {whose}", groups[0].metric(mode).words());
        panels.push(Panel::of_lines(&title, &x, "Million queries/s", lines));
    }
    let figure = Figure {
        title: format!("Queries by several threads: {}", groups[0].title()),
        caption: "Higher is better. Each line is the method's setting that is fastest with the most threads.".into(),
        columns: 2,
        panels,
        legend: tracks::legend(&tracks::fastest(&all, &groups[0], Objective::Query), &groups[0]),
    };
    Exhibit::figure(name, figure).with_data(sheet(&all, groups, &modes))
}

fn sheet(tracks: &[Track], groups: &[Group], modes: &[Objective]) -> Sheet {
    let mut rows = Vec::new();
    let points = tracks.iter().flat_map(|track| track.iter().zip(groups));
    for ((point, group), &mode) in points.cartesian_product(modes) {
        let threads = group.query_threads;
        let ns = point.cost(mode);
        let mut row = vec![point.spec.method.clone(), point.spec.config.clone()];
        row.extend([mode.of(point.subject).name().into(), threads.to_string()]);
        let figures = [ns, throughput(ns), threads as f64 * throughput(ns)];
        row.extend(figures.map(|figure| units::rounded(figure, 3)));
        rows.extend(ns.is_finite().then_some(row));
    }
    let columns =
        "method config metric query_threads ns million_per_second_each million_per_second_all";
    Sheet::of_columns(columns, rows)
}
