//! What a reader must know before trusting a run.

use crate::analysis::disturbance::{Disturbance, was_contested};
use crate::analysis::{self, Group, Objective, Point};
use crate::contenders::{HOW_TO_GET_ALL, is_baseline, is_own_variant, label};
use crate::results::{Kind, Manifest, Row, Run, Shard, Status, Times};
use crate::text::quoting::one_line;
use crate::text::units::plural;
use itertools::Itertools;
use std::collections::BTreeMap;

pub const UNFINISHED: &str =
    "The run is unfinished: a setting that it left out could beat any that is shown.";

/// For wherever the figures of such a setting appear.
pub const VARIANTS: &str =
    "Consensus with leaf=8, or with alpha below 1, is phfbench's own variant and is in no paper.";

/// [`VARIANTS`], if some of the rows are of one.
pub fn variants(rows: &[Row]) -> Option<String> {
    rows.iter().any(|row| is_own_variant(&row.spec)).then(|| VARIANTS.into())
}

/// One line on how disturbed the machine was.
pub fn disturbance(rows: &[Row], times: Times) -> String {
    if rows.iter().flat_map(|row| &row.outcome).any(|measurement| !measurement.counts.is_empty()) {
        return "Counted under Callgrind, so there are no times. A cost adds weighted misses to the instructions.".into();
    }
    let Some(found) = Disturbance::of(rows, &analysis::points(rows, times)) else {
        return "Times are plain medians: the rows record no disturbance.".into();
    };
    let lost = 100.0 * found.lost;
    let swing = 100.0 * found.swing;
    let kind = if times == Times::Raw { "raw" } else { "steadied" };
    let times = match found.half_width {
        Some(half) => format!("{kind} times ±{:.0}%", 100.0 * half),
        None => format!("times are {kind}"),
    };
    let queries = found.slowdown_of_turns.map_or(String::new(), |slowdown| {
        format!(
            " A typical turn of queries took {:.0}% longer than an undisturbed one.",
            100.0 * slowdown
        )
    });
    format!("Disturbance: {lost:.1}% of time lost, core speed swung {swing:.0}%; {times}.{queries}")
}

/// Says which of `methods` are our own implementations.
pub fn ours(methods: &[&str]) -> Option<String> {
    let is_ours =
        |name: &&&str| phfbench_competitors::find(name).is_some_and(|method| method.info().ours);
    let labels: Vec<_> = methods.iter().filter(is_ours).map(|name| label(name)).collect();
    (!labels.is_empty())
        .then(|| format!("Implemented by phfbench, not by their authors: {}.", labels.join(", ")))
}

/// Names the methods whose functions several threads were to query, and could not.
pub fn unshared(run: &Run) -> Vec<String> {
    let mut methods: BTreeMap<&str, bool> = BTreeMap::new();
    for row in run.rows.iter().filter(|_| !run.manifest.query_threads.is_empty()) {
        if let Ok(build) = &row.outcome {
            *methods.entry(&row.spec.method).or_default() |= !build.shared_turns.is_empty();
        }
    }
    let mut lines = Vec::new();
    for (method, _) in methods.into_iter().filter(|&(_, is_shared)| !is_shared) {
        let reason = match run.manifest.method(method).command.is_empty() {
            true => "its adapter does not let threads share a function",
            false => "an outside program is queried by one thread",
        };
        lines.push(format!("{} has no times for --query-threads: {reason}.", label(method)));
    }
    lines
}

/// The methods that took part at a group's size and lack a point in some panel, with the reason.
fn absentees(run: &Run, group: &Group) -> Vec<String> {
    let mut reasons: BTreeMap<&String, Vec<&str>> = BTreeMap::new();
    let left_out = run.manifest.left_out.iter();
    for left in left_out.filter(|left| left.is_of(group.n, group.thread_limit)) {
        reasons.entry(&left.spec.method).or_default().push(&left.reason);
    }
    for row in
        run.rows.iter().filter(|row| (row.n, row.thread_limit) == (group.n, group.thread_limit))
    {
        let failure = row.outcome.as_ref().err().map(|failure| failure.message.as_str());
        reasons.entry(&row.spec.method).or_default().extend(failure);
    }
    let panels = run.manifest.front_panels();
    let mut lines = Vec::new();
    reasons.retain(|method, _| group.table.is_some() || !is_baseline(method));
    for (method, reasons) in reasons {
        let own = || group.points.iter().filter(|point| point.spec.method == *method);
        let missed = panels.iter().find(|&&panel| own().all(|point| !point.reaches(panel)));
        let (panel, reason) = match missed {
            None => continue,
            Some(_) if own().next().is_none() => {
                (String::new(), reasons.last().unwrap_or(&"too few repetitions").to_string())
            }
            // `run` measures what it is told, whatever panels that reaches.
            Some(_) if run.manifest.searches.is_empty() => continue,
            // Nothing tells which load factor a setting without a function would have had.
            Some(panel) => {
                let mut reason = String::from("none of the functions that it built reaches that");
                if !reasons.is_empty() {
                    reason += &format!(
                        ", and {} failed or went untried",
                        plural(reasons.len(), "setting")
                    );
                }
                (format!(" from load factor {panel} up"), reason)
            }
        };
        lines.push(format!("No point for {}{panel} ({}): {reason}.", label(method), group.title()));
    }
    lines
}

/// Names the outside programs that took no turns.
pub fn own_times(group: &Group) -> Option<String> {
    let untimed = group.only(|point| group.is_own_time(point));
    (!untimed.points.is_empty()).then(|| {
        format!(
            "Timed by their own clocks and without turns, so that the machine's load may have slowed them: {}. \
             No verdict rests on a difference that the load can explain.",
            untimed.methods().join(", ")
        )
    })
}

fn few_turns(group: &Group) -> Option<String> {
    let lacks_turns = |point: &&Point| point.turns > 0 && !point.is_confirmed(Objective::Query);
    let count = group.points.iter().filter(lacks_turns).count();
    (count > 0).then(|| {
        let functions = plural(count, "function");
        format!("Too few turns for a sure query time ({}): {functions}.", group.title())
    })
}

/// What a sweep did not look for.
pub fn bounds(run: &Run, group: &Group) -> Option<String> {
    let search = run.manifest.sweep_of(group.n, group.thread_limit)?;
    let title = group.title();
    Some(match (&search.plan, search.slow_ns_per_key) {
        (Some(plan), _) => {
            format!("Plan ({title}): {plan}. --budget adds further settings, and slower ones.")
        }
        (None, slow) => format!(
            "Not searched ({title}): settings that take over {} ns per key to build. `phfbench run` measures any.",
            slow?
        ),
    })
}

/// The methods whose batch times are those of their plain loop.
pub fn without_batches(rows: &[Row]) -> Option<String> {
    let lacking = rows.iter().filter(|row| {
        row.outcome.as_ref().is_ok_and(|measurement| measurement.batch_interface == Some(false))
    });
    let labels: Vec<_> = lacking.map(|row| label(&row.spec.method)).sorted().dedup().collect();
    (!labels.is_empty())
        .then(|| format!("No batch interface, so timed by the plain loop: {}.", labels.join(", ")))
}

fn in_ranges(shards: &[Shard]) -> Vec<String> {
    let range = |shards: &[Shard]| match shards {
        [first, .., last] => format!("{first} to {last}"),
        _ => shards[0].to_string(),
    };
    shards.chunk_by(|a, b| a.index + 1 == b.index).map(range).collect()
}

/// All that a reader must know, of the whole run and of these groups, the gravest first.
pub fn caveats<'a>(run: &Run, groups: impl Iterator<Item = &'a Group>) -> Vec<String> {
    let mut caveats = warnings(&run.manifest);
    caveats.extend(what_is_missing(run));
    caveats.extend(of_rows(run));
    for group in groups {
        caveats.extend(absentees(run, group));
        caveats.extend(own_times(group));
        caveats.extend(few_turns(group));
    }
    caveats.extend(unshared(run));
    caveats.extend(without_batches(&run.rows));
    caveats
}

/// The warnings that the run began with. That of missing methods is a caveat of its own.
pub fn warnings(manifest: &Manifest) -> Vec<String> {
    let warnings = manifest.warnings.iter().filter(|warning| !warning.contains(HOW_TO_GET_ALL));
    warnings
        .map(|warning| format!("Warning: {}.", one_line(warning, 600).trim_end_matches('.')))
        .collect()
}

fn of_rows(run: &Run) -> Vec<String> {
    let mut caveats = Vec::new();
    if let Some(held_back) = run.manifest.keys.iter().find_map(|keys| keys.held_back) {
        caveats
            .push(format!("Held back to serve as absent: {}.", plural(held_back as usize, "key")));
    }
    if let Some(row) = run.samples.iter().find(|row| row.status() == Status::Wrong) {
        caveats.push(format!("Not perfect on the sample: {}.", row.spec.short()));
    }
    if let count @ 1.. = run.rows.iter().filter(|row| was_contested(row)).count() {
        let measurements = plural(count, "measurement");
        caveats.push(format!("Another process competed for the CPU in {measurements}."));
    }
    if let commits @ [_, _, ..] = &run.manifest.commits()[..] {
        caveats.push(format!(
            "The rows come from several commits: {}.",
            one_line(&commits.join(", "), 300)
        ));
    }
    let mut counts = run.rows.iter().map(Row::status).sorted().dedup_with_count().peekable();
    if counts.next_if(|&(_, status)| status == Status::Ok).is_none() {
        caveats.push("No configuration was measured successfully.".into());
        if !run.manifest.left_out.is_empty() {
            caveats.push("The time ran out first: give a larger --budget.".into());
        }
    }
    let failures = counts.map(|(count, status)| format!("{count} {status}")).join(", ");
    if !failures.is_empty() {
        caveats
            .push(format!("Rows that are not ok: {failures}. measurements.csv gives each reason."));
    }
    caveats
}

/// What makes the rows fewer than the run was meant to have.
pub fn incompleteness(Run { manifest, .. }: &Run) -> Vec<String> {
    let mut caveats = Vec::new();
    if manifest.unfinished {
        let remedy = match manifest.kind {
            Kind::Derived => "Resume the runs that it was merged from, and merge them again",
            _ => "The same command with the same --out resumes it",
        };
        caveats.push(format!("The run did not finish. {remedy}."));
    } else if let count @ 1.. = manifest.left_out.iter().filter(|left| left.is_owed()).count() {
        caveats.push(format!(
            "The run is unfinished: it lacks {}, which could change any winner. The same --out with a larger --budget, or none, goes on.",
            plural(count, "setting")
        ));
    }
    if let shards @ [_, ..] = &in_ranges(&manifest.missing_shards())[..] {
        let shards = shards.join(", ");
        caveats.push(format!("Missing shards: {shards}. They have other settings; `phfbench plot` merges the folders of all."));
    }
    caveats
}

fn what_is_missing(run @ Run { manifest, .. }: &Run) -> Vec<String> {
    let mut caveats = incompleteness(run);
    if manifest.left_out.iter().any(|left| !left.is_owed()) {
        let left_out = plural(manifest.left_out.len(), "configuration");
        caveats.push(format!("Left out: {left_out}. run.json lists them with the reasons."));
    }
    if !manifest.missing_methods.is_empty() {
        let lacking = manifest.missing_methods.join(", ");
        caveats.push(format!("Not in this build: {lacking}. {HOW_TO_GET_ALL}."));
    }
    caveats
}
