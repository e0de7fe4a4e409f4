//! How construction and queries grow with the number of keys.

use super::chart::{Dot, Figure, Panel};
use super::{Axis, Exhibit, tracks};
use crate::analysis::growth::{Track, tracks};
use crate::analysis::{Group, Objective, Point};
use crate::report::words;
use crate::text::{Sheet, units};

/// `groups` differ only in their sizes. `None` unless a configuration has several of them.
pub fn exhibit(groups: &[&Group], name: String) -> Option<Exhibit> {
    let tracks = tracks(groups);
    let largest = groups.last()?;
    let shown = all_rounders(&tracks, largest);
    if shown.is_empty() {
        return None;
    }
    let x = Axis::of_counts("Keys", groups.iter().map(|group| group.n));
    let panel = |title: &str, label: &str, dot_of: &dyn Fn(&Point) -> Option<Dot>| {
        let dots = |track: &Track| track.iter().filter_map(|point| dot_of(point)).collect();
        Panel::of_lines(title, &x, label, tracks::lines(&shown, largest, dots))
    };
    let build = |point: &Point| {
        let keys = point.n as f64;
        Some(Dot::of_point(keys, point, Objective::Build, |ns| ns * keys / 1e9))
    };
    let query =
        |point: &Point| Some(Dot::of_point(point.n as f64, point, Objective::Query, |ns| ns));
    let memory = |point: &Point| {
        let megabytes = peak(point).filter(|&bytes| bytes > 0.0)? / 1e6;
        Some(Dot::placing(point, point.n as f64, megabytes))
    };
    let figure = Figure {
        title: format!(
            "Growth with the number of keys: {}",
            units::plural(largest.thread_limit, "thread")
        ),
        caption: "Lower is better. Each line is one setting of the method: its all-rounder at the largest size, \
            a minimal one if it has any.".into(),
        columns: 3,
        panels: vec![
            panel("construction", "Seconds", &build),
            panel("queries", &words::axis(largest.metric(Objective::Query)), &query),
            panel("memory of construction", "MB beyond the keys", &memory),
        ],
        legend: tracks::legend(&shown, largest),
    };
    Some(Exhibit::figure(name, figure).with_data(sheet(&tracks)))
}

fn peak(point: &Point) -> Option<f64> {
    Some(point.peak_bytes()? * point.n as f64)
}

/// For each method with a point in the `largest` group, one of its longest tracks.
fn all_rounders<'a>(tracks: &'a [Track<'a>], largest: &Group) -> Vec<Track<'a>> {
    let last = |track: &Track<'a>| track[track.len() - 1];
    let standing = |track: &Track<'a>| (last(track).n, track.len(), last(track).reaches(1.0));
    let is_better = |a: &&Track<'a>, b: &&Track<'a>| {
        let product = |track| last(track).cost(Objective::Balance);
        standing(a).cmp(&standing(b)).then(product(b).total_cmp(&product(a)))
    };
    let mut shown = Vec::new();
    for method in largest.methods() {
        shown.extend(
            tracks.iter().filter(|track| track[0].spec.method == method).max_by(is_better).cloned(),
        );
    }
    shown
}

fn sheet(tracks: &[Track]) -> Sheet {
    let mut rows = Vec::new();
    for point in tracks.iter().flatten() {
        let keys = point.n as f64;
        rows.push([
            point.spec.method.clone(),
            point.spec.config.clone(),
            point.n.to_string(),
            units::rounded(point.bits * keys / 8.0, 0),
            units::rounded(point.build() * keys / 1e9, 6),
            units::rounded(point.query(), 3),
            peak(point).map_or(String::new(), |bytes| units::rounded(bytes, 0)),
        ]);
    }
    Sheet::of_columns("method config n bytes build_seconds query_ns peak_build_bytes", rows)
}
