//! How queries fare when several threads share one function.

use super::chart::{Dot, Figure, Mark, Panel, UNCERTAINTY, throughput};
use super::{Axis, Exhibit, style};
use crate::analysis::{Group, Objective, Point};
use crate::text::{Sheet, units};
use itertools::Itertools;

/// One configuration's points, each with its query threads.
type Track<'a> = Vec<(usize, &'a Point)>;

/// `groups` differ only in their query threads, of which there are several.
pub fn exhibit(groups: &[Group], name: String) -> Exhibit {
    let modes = groups[groups.len() - 1].own_times();
    let tracks = tracks(groups);
    let mut panels = Vec::new();
    for &mode in &modes {
        let shown = fastest_of_each_method(&tracks, &groups[0], mode);
        let name = groups[0].metric(mode).words();
        for (whose, is_total) in [("all threads", true), ("each thread", false)] {
            panels.push(panel(format!("{name}, {whose}"), &shown, groups, mode, is_total));
        }
    }
    let mut methods = groups[0].methods();
    methods.retain(|&method| tracks.iter().any(|track| track[0].1.spec.method == method));
    let figure = Figure {
        title: format!("Queries by several threads: {}", groups[0].title()),
        caption: format!(
            "Higher is better. Each line is the method's setting that is fastest with the most threads. {UNCERTAINTY}"
        ),
        notes: Vec::new(),
        columns: 2,
        panels,
        legend: style::legend(methods, &groups[0].outside),
    };
    Exhibit::figure(name, figure).with_data(sheet(&tracks, &modes))
}

/// Those that every group has.
fn tracks(groups: &[Group]) -> Vec<Track<'_>> {
    let mut tracks = Vec::new();
    for first in &groups[0].points {
        let mut track = Track::new();
        for group in groups {
            let same = group.points.iter().find(|point| point.spec == first.spec);
            track.extend(same.map(|point| (group.query_threads, point)));
        }
        tracks.extend((track.len() == groups.len()).then_some(track));
    }
    tracks
}

fn fastest_of_each_method<'a>(
    tracks: &'a [Track<'a>],
    group: &Group,
    mode: Objective,
) -> Vec<&'a Track<'a>> {
    let time = |track: &Track| track[track.len() - 1].1.cost(mode);
    let mut fastest = Vec::new();
    for method in group.methods() {
        let own = tracks.iter().filter(|track| track[0].1.spec.method == method);
        let own = own.filter(|track| time(track).is_finite());
        fastest.extend(own.min_by(|a, b| time(a).total_cmp(&time(b))));
    }
    fastest
}

fn panel(
    title: String,
    shown: &[&Track],
    groups: &[Group],
    mode: Objective,
    is_total: bool,
) -> Panel {
    let mut marks = Vec::new();
    let mut heights = Vec::new();
    for track in shown {
        let mut dots = Vec::new();
        for &(threads, point) in track.iter() {
            let factor = if is_total { threads as f64 } else { 1.0 };
            dots.push(Dot::of_point(threads as f64, point, mode, |ns| factor * throughput(ns)));
        }
        heights.extend(dots.iter().map(|dot| dot.y));
        marks.push(Mark::Line(style::of(&track[0].1.spec.method, &groups[0].outside), dots));
    }
    let x = Axis::of_counts("Query threads", groups.iter().map(|group| group.query_threads as u64));
    Panel { title, x, y: Axis::logarithmic("Million queries/s", heights), marks }
}

fn sheet(tracks: &[Track], modes: &[Objective]) -> Sheet {
    let mut rows = Vec::new();
    for (&(threads, point), &mode) in tracks.iter().flatten().cartesian_product(modes) {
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
