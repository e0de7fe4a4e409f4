//! Each configuration over a series of runs.

use super::figures::chart::{Dot, Figure, Mark, Panel};
use super::figures::{Axis, Exhibit, Files, style};
use super::html::Page;
use crate::analysis::{self, Objective, Point};
use crate::contenders;
use crate::results::{Output, Run};
use crate::text::{Sheet, console, quoting, units};
use anyhow::{Result, ensure};
use itertools::Itertools;
use std::collections::BTreeMap;

/// More labels than this would overlap.
const MAX_LABELS: usize = 5;

/// One configuration's points, each with the index of its run.
type Track = Vec<(usize, Point)>;

pub fn publish(runs: &[Run], output: &mut Output, files: &Files) -> Result<()> {
    let mut tracks: BTreeMap<_, Track> = BTreeMap::new();
    for (index, run) in runs.iter().enumerate() {
        for point in analysis::points(&run.rows, run.times) {
            tracks
                .entry((point.spec.clone(), point.n, point.thread_limit))
                .or_default()
                .push((index, point));
        }
    }
    ensure!(!tracks.is_empty(), "the runs have no `ok` row");
    let tracks: Vec<_> = tracks.into_values().collect();
    output.write("history.csv", table(runs, &tracks).csv())?;

    let mut page = Page::new("History of phfbench runs");
    for warning in warnings(runs) {
        console::warn(&warning);
        page.notice(&warning);
    }
    let row = |run: &Run| {
        [
            commit(run),
            run.path.display().to_string(),
            run.manifest.started.clone(),
            run.manifest.machine.to_string(),
        ]
    };
    let methods = runs.iter().flat_map(|run| &run.rows).map(|row| row.spec.method.as_str());
    if let Some(ours) =
        super::caveats::ours(&methods.into_iter().sorted().dedup().collect::<Vec<_>>())
    {
        page.notice(&ours);
    }
    page.table(&Sheet::new(["commit", "folder", "started", "machine"], runs.iter().map(row)));
    let by_method = tracks.chunk_by(|a, b| a[0].1.spec.method == b[0].1.spec.method);
    for (tracks, number) in by_method.flat_map(|tracks| tracks.chunks(style::SERIES_COUNT)).zip(1..)
    {
        let name = &tracks[0][0].1.spec.method;
        let method: String = name.chars().filter(char::is_ascii_alphanumeric).take(40).collect();
        let mut exhibit =
            Exhibit::figure(format!("history-{number:02}-{method}"), figure(runs, tracks));
        let first = &runs[0].manifest;
        exhibit.credit(&first.keys_in_words(), &first.machine);
        exhibit.write(output, files)?;
        page.exhibit(&exhibit);
    }
    output.write("report.html", page.finish())
}

fn commit(run: &Run) -> String {
    let commit = quoting::one_line(&run.manifest.build.commit, 60);
    if commit.is_empty() { "unknown".into() } else { commit }
}

fn warnings(runs: &[Run]) -> Vec<String> {
    let first = &runs[0].manifest;
    let differences = runs.iter().flat_map(|run| {
        let checks = [
            ("keys", first.check_same_keys(&run.manifest).is_err()),
            ("way to time queries", first.timed_in_turns != run.manifest.timed_in_turns),
            ("machine", !first.machine.is_like(&run.manifest.machine)),
        ];
        let differing = checks.into_iter().filter(|&(_, differs)| differs);
        differing.map(|(what, _)| {
            format!("`{}` differs from the first run in its {what}", run.path.display())
        })
    });
    differences.collect()
}

fn table(runs: &[Run], tracks: &[Track]) -> Sheet {
    let rows = tracks.iter().flatten().map(|(index, point)| {
        let Point { spec, n, thread_limit, .. } = point;
        let figures = [point.function_bits(), point.build(), point.query()];
        let mut row = vec![(index + 1).to_string(), commit(&runs[*index])];
        row.extend([
            spec.method.clone(),
            spec.config.clone(),
            n.to_string(),
            thread_limit.to_string(),
        ]);
        row.extend(figures.map(|figure| units::rounded(figure, 6)));
        row
    });
    let columns = "run commit method config n threads bits_per_key build_ns_per_key query_ns";
    Sheet::of_columns(columns, rows)
}

fn figure(runs: &[Run], tracks: &[Track]) -> Figure {
    let short = |run: &Run| {
        commit(run).chars().take(7).chain(commit(run).ends_with("-dirty").then_some('+')).collect()
    };
    let mut x = Axis::categories("Commit", runs.iter().map(short));
    x.ticks = x.ticks.into_iter().rev().step_by(runs.len().div_ceil(MAX_LABELS)).collect();
    let panel = |(objective, title, label): (Objective, &str, &str)| {
        let dot = |(index, point): &(usize, Point)| Dot {
            tip: format!("{}\n{}", commit(&runs[*index]), point.describe()),
            ..Dot::of_point(*index as f64, point, objective, |cost| cost)
        };
        let line = |(index, track): (usize, &Track)| {
            Mark::Line(style::series(index), track.iter().map(dot).collect())
        };
        let values = tracks.iter().flatten().map(|(_, point)| point.cost(objective));
        let y = Axis::linear(label, values.chain((objective != Objective::Space).then_some(0.0)));
        Panel {
            title: title.into(),
            x: x.clone(),
            y,
            marks: tracks.iter().enumerate().map(line).collect(),
        }
    };
    let entry = |(index, track): (usize, &Track)| {
        let Point { spec, n, thread_limit, .. } = &track[0].1;
        let threads = units::plural(*thread_limit, "thread");
        let name = format!("{}, n = {}, {threads}", spec.short(), units::count(*n));
        (name, style::series(index))
    };
    let panels = [
        (Objective::Space, "space", "Bits per key"),
        (Objective::Build, "construction", "Nanoseconds per key"),
        (Objective::Query, "query", "Nanoseconds"),
    ];
    Figure {
        title: format!(
            "{} over {}",
            contenders::credited_label(&tracks[0][0].1.spec.method),
            units::plural(runs.len(), "run")
        ),
        caption: "Runs stand in the order given. A plus marks a commit with uncommitted changes."
            .into(),
        columns: 3,
        panels: panels.map(panel).into(),
        legend: tracks.iter().enumerate().map(entry).collect(),
    }
}
