//! Joining run folders, such as the shards of a sweep.

use super::{Row, Run, writer};
use crate::text::console;
use anyhow::{Context, Result, ensure};
use itertools::Itertools;
use std::collections::{HashMap, HashSet};

/// One run for each kind of machine, as the rows of two must never be pooled.
pub fn merge_by_machine(runs: Vec<Run>) -> Result<Vec<Run>> {
    let mut machines: Vec<Vec<Run>> = Vec::new();
    for run in runs {
        let is_its =
            |others: &&mut Vec<Run>| others[0].manifest.machine.is_like(&run.manifest.machine);
        match machines.iter_mut().find(is_its) {
            Some(others) => others.push(run),
            None => machines.push(vec![run]),
        }
    }
    let merged: Vec<Run> = machines.into_iter().map(merge).collect::<Result<_>>()?;
    ensure!(
        merged.len() == 1 || merged.iter().all(|run| run.manifest.missing_shards().is_empty()),
        "the shards were measured on different CPU models or numbers of cores: {}",
        merged.iter().map(|run| &run.manifest.machine).join(" and ")
    );
    Ok(merged)
}

/// One run with the rows of all. Refuses runs whose figures can't stand on one front.
fn merge(runs: Vec<Run>) -> Result<Run> {
    let mut runs = runs.into_iter();
    let mut all = runs.next().context("no run folder was given")?;
    let mut joined = false;
    for run in runs {
        let names = format!("`{}` and `{}`", all.path.display(), run.path.display());
        add(&mut all, run).with_context(|| format!("can't merge {names}"))?;
        joined = true;
    }
    if joined {
        renumber(&mut all.rows);
        renumber(&mut all.samples);
        all.manifest.forget_measured(&all.rows);
    }
    Ok(all)
}

fn add(all: &mut Run, Run { manifest: new, rows, samples, path, .. }: Run) -> Result<()> {
    let known = &mut all.manifest;
    known.check_same_keys(&new)?;
    ensure!(known.query_threads == new.query_threads, "they differ in their --query-threads");
    ensure!(known.counting == new.counting, "they differ in --count, or in their valgrind or libc");
    ensure!(
        known.timed_in_turns == new.timed_in_turns,
        "only one of them timed its queries in turns, which gives shorter times; measure the other again"
    );
    ensure!(known.table == new.table, "they differ in their --table");
    if let (Some(ours), Some(theirs)) = (known.shards.first(), new.shards.first()) {
        ensure!(ours.count == theirs.count, "shards {ours} and {theirs} are not of one sweep");
        ensure!(known.keys == new.keys, "shards {ours} and {theirs} have different keys");
    }
    if known.build.id != new.build.id {
        let commit = &new.build.commit;
        console::warn(format!(
            "`{}` was measured by another build (commit {commit})",
            path.display()
        ));
    }
    for build in [&new.build].into_iter().chain(&new.other_builds) {
        if *build != known.build && !known.other_builds.contains(build) {
            known.other_builds.push(build.clone());
        }
    }
    known.absorb(&new);
    let more_keys: Vec<_> =
        new.keys.into_iter().filter(|keys| known.keys_of(keys.n).is_none()).collect();
    known.keys.extend(more_keys);
    known.shards.extend(new.shards);
    known.shards.sort();
    known.shards.dedup();
    known.left_out.extend(new.left_out);
    known.unfinished |= new.unfinished;
    known.searches.extend(new.searches);
    all.rows.extend(rows);
    all.samples.extend(samples);
    Ok(())
}

/// Counts each measurement once, even if its folder was given twice, and numbers them anew.
fn renumber(rows: &mut Vec<Row>) {
    let mut seen = HashSet::new();
    rows.retain(|row| seen.insert(writer::identity(row)));
    let mut counts = HashMap::new();
    for row in rows {
        let count = counts.entry((row.spec.clone(), row.n, row.thread_limit)).or_insert(0);
        *count += 1;
        row.repetition = *count;
    }
}
