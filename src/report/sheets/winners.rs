//! The tables of winners. Each has a row for a winner, and for each method that is tied with it.

use crate::analysis::{self, Group, Objective, Point};
use crate::report::words;
use crate::text::Sheet;

struct Named<'a> {
    panel: f64,
    objective: Objective,
    point: &'a Point,
    /// For files, and for readers.
    verdict: &'static str,
    remark: &'static str,
}

fn named<'a>(group: &'a Group, panels: &[f64]) -> Vec<Named<'a>> {
    let mut named = Vec::new();
    for &panel in panels {
        for objective in group.objectives() {
            let Some(winners) = analysis::winners(group.reaching(panel), objective) else {
                continue;
            };
            let verdict = winners.verdict();
            let remark = words::doubt(winners.lead);
            for point in winners.points {
                named.push(Named { panel, objective, point, verdict, remark });
            }
        }
    }
    named
}

/// With the point of each row.
pub fn for_readers<'a>(group: &'a Group, panels: &[f64]) -> (Sheet, Vec<&'a Point>) {
    let mut points = Vec::new();
    let times = group.times();
    let mut table = Sheet::new(["load ≥", "winner", &format!("{}/key", group.space_unit())], []);
    table.header.extend(times.iter().map(|&time| group.metric(time).heading()));
    table.header.push("configuration".into());
    for Named { panel, objective, point, remark, .. } in named(group, panels) {
        let title = format!("{}{remark}", words::winner(group.metric(objective)));
        let mut row = vec![panel.to_string(), title, format!("{:.3}", point.space())];
        row.extend(times.iter().map(|&time| point.time_text(time)));
        row.push(point.spec.short());
        table.rows.push(row);
        points.push(point);
    }
    (table, points)
}

/// `winners.csv`.
pub fn for_programs(groups: &[Group], panels: &[f64]) -> Sheet {
    let mut rows = Vec::new();
    for group in groups {
        let is_own = |time| group.query_threads == 1 || group.own_times().contains(&time);
        for named in named(group, panels).into_iter().filter(|named| is_own(named.objective)) {
            rows.push([
                named.objective.of(named.point.subject).name().into(),
                named.point.n.to_string(),
                named.point.thread_limit.to_string(),
                named.panel.to_string(),
                named.point.spec.method.clone(),
                named.point.spec.config.clone(),
                named.verdict.into(),
                group.query_threads.to_string(),
                group.is_unfinished().to_string(),
            ]);
        }
    }
    let columns =
        "objective n thread_limit min_load_factor method config verdict query_threads unfinished";
    Sheet::of_columns(columns, rows)
}
