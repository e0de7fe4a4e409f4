//! What experiments measure.

use super::{Experiment, loads};
use crate::analysis::{self, Objective};
use crate::contenders::{Contenders, is_baseline};
use crate::keys::{DEFAULT_LENGTHS, DEFAULT_SEED, Format, Keys, Source};
use crate::measure::{Limits, Recorder};
use crate::pause::Clock;
use crate::results::missing_methods;
use crate::results::{Kind, Manifest, Spec, Times};
use crate::sweep::{Agenda, Budget, Order, sweep};
use crate::units;
use anyhow::Result;
use phfbench_competitors::Request;
use std::collections::HashSet;
use std::path::Path;
use std::time::Duration;

/// The paper's slowest settings take about a sixth of this per key.
const TIMEOUT_MICROS_PER_KEY: u64 = 20;

pub enum Work {
    /// Filling single cuckoo tables, for mixes of (p1, p2).
    Tables { mixes: &'static [(f64, f64)], sizes: &'static [(usize, u64)] },
    /// SPECs of methods that the build lacks are passed over.
    Fixed { specs: Vec<String>, sizes: Vec<u64>, repetitions: u32 },
    Sweep {
        n: u64,
        seconds: u64,
        load_factors: &'static [f64],
        takes_part: fn(&str) -> bool,
        /// Afterwards, each point on a method's construction front is measured this often in all.
        front_repetitions: u32,
    },
}

impl Work {
    pub fn folder(&self, experiment: &Experiment) -> String {
        match self {
            Self::Sweep { n, .. } => Self::sweep_folder(experiment, *n),
            _ => experiment.name.into(),
        }
    }

    pub fn sweep_folder(experiment: &Experiment, n: u64) -> String {
        format!("{}-{}", experiment.name, units::count(n))
    }

    pub fn perform(&self, path: &Path, mut limits: Limits) -> Result<()> {
        let threads = [limits.threads];
        let mut open = |sizes: &[u64], contenders: Contenders, load_factors: &[f64]| -> Result<_> {
            let largest = sizes.iter().copied().max().unwrap_or(0);
            let ample = Duration::from_micros(TIMEOUT_MICROS_PER_KEY * largest)
                .max(limits.timeout_for(largest));
            limits.timeout.get_or_insert(ample);
            let keys = Keys::load(
                &Source::Strings { counts: sizes.into(), lengths: DEFAULT_LENGTHS },
                DEFAULT_SEED,
            )?;
            let manifest =
                Manifest { load_factors: load_factors.into(), ..Manifest::new(Kind::Measured)? };
            Ok((Recorder::open(path, manifest, &keys, contenders, limits)?, keys))
        };
        let (recorder, measuring) = match self {
            Self::Tables { mixes, sizes } => return loads::fill_tables(path, mixes, sizes),
            Self::Fixed { specs, sizes, repetitions } => {
                let present = specs.iter().filter(|spec| {
                    !missing_methods().iter().any(|name| spec.split(':').next() == Some(name))
                });
                let specs = present
                    .map(|text| Contenders::built_in().spec(text))
                    .collect::<Result<Vec<_>>>()?;
                let contenders = Contenders::built_in()
                    .only(|name| specs.iter().any(|spec| spec.method == name));
                let (mut recorder, keys) = open(sizes, contenders, &[])?;
                let measuring = recorder.repeat(&keys, &specs, &threads, *repetitions);
                (recorder, measuring)
            }
            Self::Sweep { n, seconds, load_factors, takes_part, front_repetitions } => {
                let budget = Budget { start: Clock::start(), total: Duration::from_secs(*seconds) };
                let contenders =
                    Contenders::built_in().only(|name| takes_part(name) && !is_baseline(name));
                let request = Request { load_factors: load_factors.to_vec(), ..Request::default() };
                let order = Order {
                    request,
                    format: Format::Lines,
                    plan: None,
                    shard: None,
                    goes_on: true,
                };
                let agendas = [Agenda::new(&order, &contenders, *n)?];
                let (mut recorder, keys) = open(&[*n], contenders, load_factors)?;
                let measuring = sweep(&mut recorder, &keys, &threads, &order, &agendas, budget)
                    .and_then(|()| {
                        let unreached = unreached(&recorder, *n, &agendas[0]);
                        recorder.repeat(&keys, &unreached, &threads, 1)?;
                        repeat_fronts(&mut recorder, &keys, *n, load_factors, *front_repetitions)
                    });
                (recorder, measuring)
            }
        };
        recorder.close(measuring).1
    }
}

/// The first setting of each method that has no row. On a slow machine a short budget may end
/// before its turn.
fn unreached(recorder: &Recorder, n: u64, agenda: &Agenda) -> Vec<Spec> {
    let mut seen: HashSet<&str> = recorder.rows(n).map(|row| &*row.spec.method).collect();
    let specs = agenda.items().map(|item| &item.spec);
    specs.filter(|spec| seen.insert(&spec.method)).cloned().collect()
}

/// A repetition may move a point off its front and so bring another onto it, hence the loop.
fn repeat_fronts(
    recorder: &mut Recorder,
    keys: &Keys,
    n: u64,
    load_factors: &[f64],
    repetitions: u32,
) -> Result<()> {
    let mut repeated: Vec<Spec> = Vec::new();
    loop {
        let rows = Vec::from_iter(recorder.rows(n).cloned());
        let points = analysis::points(&rows, Times::Steadied);
        let known = repeated.len();
        for own in points.chunk_by(|a, b| a.spec.method == b.spec.method) {
            for &load_factor in load_factors {
                for point in analysis::front(
                    own.iter().filter(|it| it.reaches(load_factor)),
                    Objective::Build,
                ) {
                    if !repeated.contains(&point.spec) {
                        repeated.push(point.spec.clone());
                    }
                }
            }
        }
        if repeated.len() == known {
            return Ok(());
        }
        recorder.repeat(keys, &repeated[known..], &[rows[0].thread_limit], repetitions)?;
    }
}
