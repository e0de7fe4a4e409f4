//! Runs from several machines side by side. Their rows are never pooled.

use super::{Group, Objective, Winners, groups, winners_within};
use crate::results::{Machine, Run, Spec};
use anyhow::{Context, Result, ensure};
use itertools::Itertools;
use std::collections::BTreeSet;

/// The usual yardstick, as it is among the fastest in every way.
const USUAL_REFERENCE: &str = "phastr";

/// Verdicts are given for any space, and for functions this small.
const SMALL_BITS: f64 = 1.8;

/// One machine's points, of the methods that every machine has.
pub struct Side {
    /// A letter.
    pub name: String,
    pub machine: Machine,
    pub group: Group,
    /// The method that its times are relative to.
    pub reference: String,
    /// The methods that another machine lacks.
    pub left_out: Vec<String>,
}

impl Side {
    /// The best time of the reference method on this machine. It is infinite if there is none.
    pub fn reference_time(&self, time: Objective) -> f64 {
        let own = self.group.points.iter().filter(|point| point.spec.method == self.reference);
        own.map(|point| point.cost(time)).fold(f64::INFINITY, f64::min)
    }

    pub fn specs(&self) -> BTreeSet<&Spec> {
        self.group.points.iter().map(|point| &point.spec).collect()
    }
}

/// At the largest size that all `runs` have, each of which is from one machine.
pub fn sides(runs: &[Run], reference: Option<&str>) -> Result<Vec<Side>> {
    for [one, other] in runs.iter().array_combinations() {
        one.manifest.check_same_keys(&other.manifest).context("can't compare the runs")?;
        ensure!(one.manifest.table == other.manifest.table, "the runs differ in their --table");
    }
    let chosen = common_groups(runs).context("the runs have no size and thread limit in common")?;
    let mut common: Vec<String> = chosen[0].methods().into_iter().map(String::from).collect();
    common.retain(|method| chosen.iter().all(|group| group.methods().contains(&method.as_str())));
    ensure!(
        !common.is_empty(),
        "the runs have no method in common; `sweep --plan RUN` measures the settings of a run"
    );
    let reference = reference_method(&common, reference)?;
    let mut sides = Vec::new();
    for (index, (run, mut group)) in runs.iter().zip(chosen).enumerate() {
        let mut left_out: Vec<String> = group.methods().into_iter().map(String::from).collect();
        left_out.retain(|method| !common.contains(method));
        group.points.retain(|point| common.contains(&point.spec.method));
        sides.push(Side {
            name: letters(index),
            machine: run.manifest.machine.clone(),
            group,
            reference: reference.clone(),
            left_out,
        });
    }
    Ok(sides)
}

fn letters(index: usize) -> String {
    char::from(b'A' + (index % 26) as u8).to_string().repeat(1 + index / 26)
}

/// A group of each run, whose SPECs are spelled as they are today.
fn common_groups(runs: &[Run]) -> Option<Vec<Group>> {
    let all: Vec<Vec<Group>> = runs.iter().map(groups).collect();
    let like = |wanted: &Group, groups: &Vec<Group>| {
        let is_like =
            |group: &&Group| (group.n, group.thread_limit) == (wanted.n, wanted.thread_limit);
        groups.iter().find(is_like).cloned()
    };
    let of_every_run =
        |wanted| all.iter().map(|groups| like(wanted, groups)).collect::<Option<Vec<_>>>();
    let mut chosen = all[0].iter().rev().find_map(of_every_run)?;
    for (group, run) in chosen.iter_mut().zip(runs) {
        for point in &mut group.points {
            point.spec = run.manifest.typed_spec(&point.spec);
        }
    }
    Some(chosen)
}

fn reference_method(methods: &[String], wanted: Option<&str>) -> Result<String> {
    let named = |name: &str| methods.iter().find(|&method| method == name);
    let Some(typed) = wanted else {
        return Ok(named(USUAL_REFERENCE).unwrap_or(&methods[0]).clone());
    };
    let built_in = phfbench_competitors::find_as_typed(typed);
    let name = built_in.map_or(typed, |method| method.info().name);
    named(name).cloned().with_context(|| {
        format!("--reference must be a method that all runs have: {}", methods.join(", "))
    })
}

/// The times that every machine has.
pub fn common_times(sides: &[Side]) -> Vec<Objective> {
    let mut times = sides[0].group.times();
    times.retain(|&time| sides.iter().all(|side| side.reference_time(time).is_finite()));
    times
}

/// Who is fastest on each machine, for one need.
pub struct Fastest<'a> {
    pub time: Objective,
    pub load_factor: f64,
    pub most_bits: Option<f64>,
    /// For each side.
    pub winners: Vec<Winners<'a>>,
}

#[derive(Debug, PartialEq)]
pub enum Agreement<'a> {
    /// This method alone is the fastest on every machine.
    Holds(&'a str),
    /// Some method may be the fastest on all, but not every machine can tell.
    Undecided,
    /// No method may be the fastest on all.
    Flips,
}

impl Fastest<'_> {
    pub fn agreement(&self) -> Agreement<'_> {
        let names = |winners: &Winners, method: &str| {
            !winners.is_confirmed() || winners.methods().contains(method)
        };
        let methods = self.winners.iter().flat_map(Winners::methods);
        let mut possible =
            methods.filter(|method| self.winners.iter().all(|found| names(found, method)));
        match possible.next() {
            Some(method) if self.winners.iter().all(Winners::is_sure) => Agreement::Holds(method),
            Some(_) => Agreement::Undecided,
            None => Agreement::Flips,
        }
    }
}

pub fn verdicts<'a>(sides: &'a [Side], panels: &[f64]) -> Vec<Fastest<'a>> {
    let budgets: &[_] =
        if sides[0].group.table.is_some() { &[None] } else { &[None, Some(SMALL_BITS)] };
    let mut verdicts = Vec::new();
    for time in common_times(sides) {
        for (&load_factor, &most_bits) in panels.iter().cartesian_product(budgets) {
            let budget = most_bits.unwrap_or(f64::INFINITY);
            let on =
                |side: &'a Side| winners_within(side.group.reaching(load_factor), budget, time);
            if let Some(winners) = sides.iter().map(on).collect() {
                verdicts.push(Fastest { time, load_factor, most_bits, winners });
            }
        }
    }
    verdicts
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::analysis::Lead;
    use crate::analysis::Point;

    #[test]
    fn a_verdict_flips_only_beyond_doubt() {
        let point = |method: &str| Point {
            spec: Spec { method: method.into(), config: String::new() },
            ..Point::default()
        };
        let [a, b] = ["a", "b"].map(point);
        let beside_a = |lead, points| Fastest {
            time: Objective::Build,
            load_factor: 1.0,
            most_bits: None,
            winners: vec![
                Winners { lead: Lead::BeyondNoise, points: vec![&a] },
                Winners { lead, points },
            ],
        };
        assert_eq!(beside_a(Lead::BeyondNoise, vec![&a]).agreement(), Agreement::Holds("a"));
        assert_eq!(beside_a(Lead::BeyondNoise, vec![&b]).agreement(), Agreement::Flips);
        assert_eq!(beside_a(Lead::WithinNoise, vec![&b, &a]).agreement(), Agreement::Undecided);
        assert_eq!(beside_a(Lead::TooFewRuns, vec![&b]).agreement(), Agreement::Undecided);
    }
}
