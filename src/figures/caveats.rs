//! What a reader must know before trusting a run.

use super::style;
use crate::analysis::disturbance::{Disturbance, was_contested};
use crate::analysis::{self, Group};
use crate::contenders::HOW_TO_GET_ALL;
use crate::results::{Row, Run, Status, Times};
use crate::units::plural;
use std::collections::BTreeSet;

/// One line on how disturbed the machine was.
pub fn disturbance(rows: &[Row], times: Times) -> String {
    let Some(found) = Disturbance::of(rows, &analysis::points(rows, times)) else {
        return "Times are plain medians: the rows record no disturbance.".into();
    };
    let (lost, swing) = (100.0 * found.lost, 100.0 * found.swing);
    let kind = if times == Times::Raw { "raw" } else { "steadied" };
    let width = found.half_width.map_or(String::new(), |half| format!(" ±{:.0}%", 100.0 * half));
    format!(
        "Disturbance: {lost:.1}% of time lost, core speed swung {swing:.0}%; {kind} times{width}."
    )
}

/// The methods that took part at a group's size and have no point in it.
fn absentees(run: &Run, group: &Group) -> Option<String> {
    let rows =
        run.rows.iter().filter(|row| (row.n, row.thread_limit) == (group.n, group.thread_limit));
    let left_out = run.manifest.left_out.iter().filter(|left| left.n == group.n);
    let specs = rows.map(|row| &row.spec).chain(left_out.map(|left| &left.spec));
    let took_part = BTreeSet::from_iter(specs.map(|spec| spec.method.as_str()));
    let present = group.methods();
    let absent =
        Vec::from_iter(took_part.into_iter().filter(|m| !present.contains(m)).map(style::label));
    (!absent.is_empty()).then(|| format!("No point for {} ({}).", absent.join(", "), group.title()))
}

pub fn caveats<'a>(run: &Run, groups: impl Iterator<Item = &'a Group>) -> Vec<String> {
    let manifest = &run.manifest;
    let count = |status| run.rows.iter().filter(|row| row.status() == status).count();
    let failures = Status::ALL.into_iter().filter(|&s| s != Status::Ok && count(s) > 0);
    let failures = Vec::from_iter(failures.map(|status| format!("{} {status}", count(status))));
    let shards = Vec::from_iter(manifest.missing_shards().iter().map(|shard| shard.to_string()));
    let (left_out, lacking) =
        (plural(manifest.left_out.len(), "configuration"), manifest.missing_methods.join(", "));
    let contested = run.rows.iter().filter(|row| was_contested(row)).count();
    let caveats = [
        (
            contested > 0,
            format!(
                "Another process competed for the CPU in {}.",
                plural(contested, "measurement")
            ),
        ),
        (
            manifest.unfinished,
            "The run did not finish. The same command with the same --out resumes it.".into(),
        ),
        (!shards.is_empty(), format!("Missing shards: {}.", shards.join(", "))),
        (count(Status::Ok) == 0, "No configuration was measured successfully.".into()),
        (
            !failures.is_empty(),
            format!(
                "Rows that are not ok: {}. measurements.csv gives each reason.",
                failures.join(", ")
            ),
        ),
        (
            !manifest.left_out.is_empty(),
            format!("Left out: {left_out}. run.json lists them with the reasons."),
        ),
        (!lacking.is_empty(), format!("Not in this build: {lacking}. {HOW_TO_GET_ALL}.")),
    ];
    let general = caveats.into_iter().filter(|(applies, _)| *applies).map(|(_, text)| text);
    general.chain(groups.filter_map(|group| absentees(run, group))).collect()
}
