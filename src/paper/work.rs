//! What experiments measure.

use super::data::Stored;
use super::rivals::has_papers_algorithm;
use super::scale::Sweep;
use super::{Experiment, Rivals, Scale, lead, loads};
use crate::contenders::{Contender, Contenders, is_baseline};
use crate::keys::{DEFAULT_LENGTHS, DEFAULT_SEED, Format, Keys, Source};
use crate::measure::{Limits, Recorder};
use crate::results::{DEFAULT_LOAD_FACTORS, Kind, Manifest, Spec, Times, missing_methods};
use crate::sweep::plan::{Extent, Plan};
use crate::sweep::{Agenda, Budget, SweepOptions, sweep};
use crate::system;
use crate::text::{console, units};
use anyhow::Result;
use std::collections::BTreeSet;
use std::path::Path;
use std::time::Duration;

/// The paper's slowest settings take about a sixth of this per key.
const TIMEOUT_MICROS_PER_KEY: u64 = 20;

/// For the keys, and the construction that needs most.
const BYTES_PER_KEY: u64 = 120;

/// For work that stays below the scale's main size, as no figure or claim has its query times.
const FEW_TURNS: usize = 10;

/// FCH's time per key grows with their number, so it has no place in the plan for large sets.
const FCH: &str = "fch:c=10,prehash=true";

/// The experiment whose folders hold the sweeps.
pub const SWEEPS: &str = "pareto";

pub enum Work {
    /// Filling single cuckoo tables, for mixes of (p1, p2).
    Tables {
        mixes: &'static [(f64, f64)],
        sizes: &'static [(usize, u64)],
    },
    /// SPECs of methods that the build lacks are passed over.
    Fixed {
        specs: Vec<String>,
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
                let is_present = |spec: &&String| {
                    !missing_methods().iter().any(|name| spec.split(':').next() == Some(name))
                };
                let specs = specs
                    .iter()
                    .filter(is_present)
                    .map(|text| contenders.spec(text, Format::Lines));
                let specs = specs.collect::<Result<Vec<_>>>()?;
                let named = |name: &str| specs.iter().any(|spec| spec.method == name);
                record(&path, sizes, contenders.clone().only(named), limits, |recorder, keys| {
                    let repetitions = |n| if n <= scale.repeated_n { scale.repetitions } else { 1 };
                    recorder.repeat(keys, &specs, &[limits.threads], repetitions)
                })
            }
            Self::Sweep(sweep) => sweep.perform(root, contenders, limits),
        }
    }
}

impl Sweep {
    fn plan(&self, contenders: &Contenders) -> Result<Plan> {
        let mut plan = Plan::built_in(self.n, Format::Lines, contenders, Extent::Figure)?;
        plan.specs.truncate(self.lines);
        let mut specs = Vec::new();
        for spec in plan.specs {
            if has_papers_algorithm(&spec) == Some(false) {
                let twin = Rivals::Paper.spell(&spec.to_string());
                specs.push(contenders.spec(&twin, Format::Lines)?);
            }
            specs.push(spec);
        }
        let is_possible = |spec: &Spec| {
            let hopeless = |fch: &Contender| fch.hopeless(spec, self.n, Format::Lines).is_some();
            !contenders.get(&spec.method).is_ok_and(hopeless)
        };
        specs.extend(contenders.spec(FCH, Format::Lines).ok().filter(is_possible));
        Ok(Plan { specs, ..plan })
    }

    fn perform(&self, root: &Path, contenders: &Contenders, limits: &Limits) -> Result<()> {
        let options = SweepOptions {
            load_factors: DEFAULT_LOAD_FACTORS.into(),
            grid: None,
            format: Format::Lines,
            plan: Some(self.plan(contenders)?),
            shard: None,
            extent: Extent::Figure,
            samples: false,
            repeats: self.repetitions > 1,
        };
        let field = contenders.clone().only(|name| (self.takes_part)(name) && !is_baseline(name));
        let agendas = [Agenda::new(&options, &field, self.n)?];
        let threads = [limits.threads];
        let path = root.join(format!("{SWEEPS}-{}", units::count(self.n)));
        record(&path, &[self.n], field, limits, |recorder, keys| {
            sweep(recorder, keys, &threads, &options, &agendas, Budget::start(None))?;
            // A repetition can move a front, and so bring other settings to decide.
            let mut repeated = BTreeSet::new();
            loop {
                let mut due = self.unrepeated(root)?;
                due.retain(|spec| {
                    recorder.contenders.get(&spec.method).is_ok() && repeated.insert(spec.clone())
                });
                if due.is_empty() {
                    return Ok(());
                }
                recorder.repeat_builds(keys, &due, self.repetitions)?;
            }
        })
    }

    /// Those that verdicts rest on, by the pooled rows so far, and that lack repetitions.
    fn unrepeated(&self, root: &Path) -> Result<Vec<Spec>> {
        let groups = Stored::load(root, Times::Steadied, Rivals::Paper)?.groups_of(SWEEPS);
        let mut specs = Vec::new();
        for group in groups.iter().filter(|group| group.n == self.n) {
            for point in lead::deciding(group, [Rivals::Paper, Rivals::Today]) {
                if point.measurements.len() < self.repetitions as usize {
                    specs.push(point.spec);
                }
            }
        }
        Ok(specs)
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

    #[test]
    fn each_setting_of_sichash_and_recsplit_has_a_twin_with_the_papers_algorithm() {
        let sweep = Sweep { n: 1_000_000, lines: 80, takes_part: |_| true, repetitions: 1 };
        let specs = sweep.plan(&Contenders::built_in()).unwrap().specs;
        for method in ["sichash", "recsplit"] {
            let own = specs.iter().filter(|spec| spec.method == method);
            let (papers, ours): (Vec<_>, Vec<_>) =
                own.partition(|spec| has_papers_algorithm(spec) == Some(true));
            assert!(papers.len() == ours.len() && !ours.is_empty(), "{method}");
        }
    }
}
