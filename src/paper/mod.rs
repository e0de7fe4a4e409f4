//! The SicHash paper's experiments and claims, defined as data.
//!
//! Each experiment measures into a subfolder of its own, which is an ordinary run. Figures and
//! claims are made from those folders alone.

mod audit;
mod bucket_size;
mod claim;
mod data;
mod fronts;
mod heatmap;
mod lead;
mod loads;
#[cfg(test)]
mod made_up;
mod overload;
mod parameters;
mod placement;
mod published;
mod report;
mod rivals;
mod scale;
mod scaling;
mod work;

pub use report::publish;
pub use scale::{SCALES, Scale};

use crate::contenders::{Contenders, HOW_TO_GET_ALL};
use crate::keys::{DEFAULT_LENGTHS, DEFAULT_SEED};
use crate::measure::Limits;
use crate::report::figures::{Exhibit, Files};
use crate::results::{Build, Folder, Kind, Machine, Manifest, Output, Times, missing_methods};
use crate::text::console;
use anyhow::Result;
use claim::Claim;
use data::{Data, Stored};
use rivals::Rivals;
use std::path::Path;
use work::Work;

pub struct Experiment {
    pub name: &'static str,
    pub title: &'static str,
    work: fn(&Scale) -> Vec<Work>,
    /// The name of another experiment, whose sweep at the scale's main size this one shows too.
    draws_from: Option<&'static str>,
    exhibits: fn(&Data) -> Vec<Exhibit>,
    /// Only what the paper says, in the paper's field.
    claims: fn(&Data) -> Vec<Claim>,
    /// Questions that the paper does not ask, each with its answer.
    findings: fn(&Data) -> Vec<[String; 2]>,
}

impl Experiment {
    fn exhibits_of(&self, data: &Data, machine: &Machine) -> Vec<Exhibit> {
        let mut exhibits = if data.is_empty() { Vec::new() } else { (self.exhibits)(data) };
        let (least, most) = DEFAULT_LENGTHS.into_inner();
        let keys = format!("random strings of {least} to {most} bytes");
        for exhibit in &mut exhibits {
            exhibit.credit(if data.loads.is_empty() { &keys } else { "" }, machine);
            if data.is_unfinished {
                exhibit.mark_as_unfinished();
            }
        }
        exhibits
    }
}

pub static EXPERIMENTS: [Experiment; 8] = [
    overload::MIXES,
    overload::BINARY,
    bucket_size::EXPERIMENT,
    scaling::EXPERIMENT,
    fronts::EXPERIMENT,
    heatmap::EXPERIMENT,
    parameters::EXPERIMENT,
    placement::EXPERIMENT,
];

/// Measures the experiments into `path`, and publishes all that it then holds. False if a
/// function was wrong.
pub fn reproduce(
    experiments: &[&Experiment],
    scale: &Scale,
    contenders: &Contenders,
    limits: Limits,
    path: &Path,
) -> Result<bool> {
    console::note(format!("Scale {}, all experiments: {}.", scale.name, scale.cost));
    Build::warn_if_slow();
    if !missing_methods().is_empty() {
        console::warn(format!(
            "claims that need {} can't be tested: {HOW_TO_GET_ALL}",
            missing_methods().join(", ")
        ));
    }
    let manifest = Manifest {
        scale: Some(scale.name.into()),
        papers_algorithms: true,
        seed: DEFAULT_SEED,
        warnings: console::warnings(),
        ..Manifest::new(Kind::Reproduce)?
    };
    let mut folder = Folder::open(path, manifest)?;
    crate::system::interrupt::defer();
    // Sweeps come last, as they choose what to repeat from the rows of all experiments.
    let mut experiments = experiments.to_vec();
    experiments
        .sort_by_key(|experiment| matches!((experiment.work)(scale)[..], [Work::Sweep(_), ..]));
    let measuring = experiments.iter().zip(1..).try_for_each(|(experiment, number)| {
        console::note(format!("Experiment {number} of {}: {}", experiments.len(), experiment.name));
        for work in (experiment.work)(scale) {
            work.perform(experiment, scale, path, contenders, &limits)?;
        }
        draw(experiment, scale, path, &folder.manifest.machine)
    });
    let measuring = folder.conclude(measuring);
    let output = &mut Output::new(path);
    measuring.and(publish(path, &folder.manifest, Times::Steadied, output, &Files::default()))
}

/// So that nobody waits for the whole to see a part.
fn draw(experiment: &Experiment, scale: &Scale, path: &Path, machine: &Machine) -> Result<()> {
    let data = Stored::load(path, Times::Steadied, Rivals::Paper)?.data(experiment, scale)?;
    for exhibit in experiment.exhibits_of(&data, machine) {
        exhibit.write(&mut Output::new(path), &Files::default())?;
        console::note(format!("Drew {}.png", path.join(&exhibit.name).display()));
    }
    Ok(())
}
