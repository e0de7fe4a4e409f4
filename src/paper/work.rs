//! What experiments measure.

use super::data::Stored;
use super::rivals::has_papers_algorithm;
use super::scale::Sweep;
use super::{Experiment, Rivals, Scale, lead, loads};
use crate::contenders::{Contenders, is_baseline};
use crate::keys::{DEFAULT_LENGTHS, DEFAULT_SEED, Format, Keys, Source};
use crate::measure::{Limits, Recorder};
use crate::results::{
    Case, DEFAULT_LOAD_FACTORS, HUGE_FROM, Kind, Manifest, Row, Spec, Times, missing_methods,
};
use crate::sweep::demand::{self, Demand, Policy};
use crate::sweep::plan::{LARGE, PAPER, Plan, Stage};
use crate::sweep::{Agenda, SweepOptions, run, sweep};
use crate::system;
use crate::text::{console, units};
use anyhow::Result;
use itertools::Itertools;
use std::cell::RefCell;
use std::collections::HashMap;
use std::path::Path;
use std::time::Duration;

/// The paper's slowest settings take about a sixth of this per key.
const TIMEOUT_MICROS_PER_KEY: u64 = 20;

/// For the keys, and the construction that needs most.
const BYTES_PER_KEY: u64 = 120;

/// For work that stays below the scale's main size, as no figure or claim has its query times.
const FEW_TURNS: usize = 10;

/// The experiment whose folders hold the sweeps.
pub const SWEEPS: &str = "pareto";

pub enum Work {
    /// Filling single cuckoo tables, for mixes of (p1, p2).
    Tables {
        mixes: &'static [(f64, f64)],
        sizes: &'static [(usize, u64)],
    },
    /// The SPECs for each size. Those of methods that the build lacks are passed over.
    Fixed {
        specs: fn(u64) -> Vec<String>,
        sizes: Vec<u64>,
    },
    Sweep(&'static Sweep),
}

impl Work {
    fn most_keys(&self) -> u64 {
        match self {
            Self::Tables { .. } => 0,
            Self::Fixed { sizes, .. } => sizes.iter().copied().max().unwrap_or(0),
            Self::Sweep(sweep) => sweep.n,
        }
    }

    pub fn perform(
        &self,
        experiment: &Experiment,
        scale: &Scale,
        root: &Path,
        contenders: &Contenders,
        limits: &Limits,
    ) -> Result<()> {
        let path = root.join(experiment.name);
        let turns = if self.most_keys() < scale.n { FEW_TURNS } else { usize::MAX };
        let limits = &Limits { turns: limits.turns.min(turns), ..limits.clone() };
        match self {
            Self::Tables { mixes, sizes } => loads::fill_tables(&path, mixes, sizes),
            Self::Fixed { specs, sizes } => {
                let specs_for = |n| -> Result<Vec<Spec>> {
                    let mut texts = specs(n);
                    texts.retain(|text| !missing_methods().contains(&Spec::method_of(text)));
                    let parsed = texts.iter().map(|text| contenders.spec(text, Format::Lines));
                    parsed.process_results(|specs| specs.unique().collect())
                };
                let first = specs_for(sizes[0])?;
                let named = |name: &str| first.iter().any(|spec| spec.method == name);
                let builds = |n| if n <= scale.repeated_n { scale.repetitions } else { 1 };
                record(&path, sizes, contenders.clone().only(named), limits, |recorder, keys| {
                    run(recorder, keys, specs_for, builds)
                })
            }
            Self::Sweep(sweep) => sweep.perform(root, contenders, limits),
        }
    }
}

impl Sweep {
    /// The plans of both fields.
    fn plan(&self, contenders: &Contenders) -> Result<Plan> {
        let todays = if self.n < HUGE_FROM { Plan::name_for(self.n) } else { LARGE };
        let mut plan = Plan::built_in(todays, Format::Lines, contenders)?;
        plan.lines.extend(Plan::built_in(PAPER, Format::Lines, contenders)?.lines);
        plan.name += " and paper";
        let mut counts = HashMap::new();
        plan.lines.retain_mut(|line| {
            line.stage = Stage::Plan;
            let is_minimal = line.spec.parameter("minimal") == Some("true");
            let kind = (line.spec.method.clone(), has_papers_algorithm(&line.spec), is_minimal);
            let count = counts.entry(kind).or_insert(0);
            *count += 1;
            *count <= self.lines
        });
        Ok(plan)
    }

    fn perform(&self, root: &Path, contenders: &Contenders, limits: &Limits) -> Result<()> {
        let load_factors = DEFAULT_LOAD_FACTORS.into();
        let options =
            SweepOptions { load_factors, plan: Some(self.plan(contenders)?), ..Default::default() };
        let field = contenders.clone().only(|name| (self.takes_part)(name) && !is_baseline(name));
        let agenda = Agenda::new(&options, &field, &[self.n], &limits.threads)?;
        let path = root.join(format!("{SWEEPS}-{}", units::count(self.n)));
        let open = RefCell::default();
        let policy = Policy {
            turns: limits.turns,
            demands: Box::new(|recorder| self.demands(root, recorder, &mut open.borrow_mut())),
        };
        record(&path, &[self.n], field, limits, |recorder, keys| {
            sweep(recorder, keys, &agenda, &policy, None, 0.0)
        })
    }

    /// Those of a sweep, and more builds of what the claims rest on, by the rows of all experiments.
    /// Reading those takes half a second, so the `open` cases are renewed only once all are built.
    fn demands(&self, root: &Path, run: &Recorder, open: &mut Vec<Case>) -> Result<Vec<Demand>> {
        let wanted = self.repetitions;
        let is_due = |row: &Row| row.outcome.is_ok() && (row.repetition as usize) < wanted;
        if !open.iter().filter_map(|case| run.last_row(case)).any(is_due) {
            let groups = Stored::load(root, Times::Steadied, Rivals::Paper)?.groups_of(SWEEPS);
            let own = groups.iter().filter(|group| group.n == self.n);
            let points = own.flat_map(|it| lead::deciding(it, [Rivals::Paper, Rivals::Today]));
            let few = points.filter(|point| point.measurements.len() < wanted);
            *open = few.map(|point| point.case()).collect();
        }
        let mut demands = demand::of_sweep(run);
        for Demand { case, builds, .. } in &mut demands {
            *builds = if open.contains(case) { wanted } else { wanted.min(*builds) };
        }
        Ok(demands)
    }
}

/// Opens the run in `path` for those of the sizes that fit the memory, measures, and closes it.
fn record(
    path: &Path,
    sizes: &[u64],
    contenders: Contenders,
    limits: &Limits,
    measure: impl FnOnce(&mut Recorder, &Keys) -> Result<()>,
) -> Result<()> {
    let counts = fitting(sizes, system::available_memory());
    let Some(&largest) = counts.iter().max() else { return Ok(()) };
    let ample = Duration::from_micros(TIMEOUT_MICROS_PER_KEY * largest);
    let timeout = limits.timeout.or(Some(ample.max(limits.timeout_for(largest))));
    let limits = Limits { timeout, ..limits.clone() };
    let keys = Keys::load(&Source::Strings { counts, lengths: DEFAULT_LENGTHS }, DEFAULT_SEED)?;
    let manifest =
        Manifest { load_factors: DEFAULT_LOAD_FACTORS.into(), ..Manifest::new(Kind::Measured)? };
    let mut recorder = Recorder::open(path, manifest, &keys, contenders, limits)?;
    let measuring = measure(&mut recorder, &keys);
    recorder.close(measuring).1
}

fn fitting(sizes: &[u64], available: Option<u64>) -> Vec<u64> {
    let (fitting, skipped): (Vec<u64>, _) =
        sizes.iter().partition(|&&n| available.is_none_or(|bytes| BYTES_PER_KEY * n <= bytes));
    for n in skipped {
        let needed = (BYTES_PER_KEY * n) as f64 / 1e9;
        let n = units::count(n);
        console::warn(format!("{n} keys are skipped: they need {needed:.1} GB, and less is free"));
    }
    fitting
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_sizes_that_fit_the_memory_are_measured() {
        let sizes = [1_000_000, 20_000_000, 50_000_000];
        assert_eq!(fitting(&sizes, Some(4 << 30)), sizes[..2]);
        assert_eq!(fitting(&sizes, None), sizes);
    }
}
