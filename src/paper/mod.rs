//! The SicHash paper's experiments and claims, defined as data.
//!
//! Each experiment measures into a subfolder of its own, which is an ordinary run. Figures and
//! claims are made from those folders alone.

mod bucket_size;
mod claim;
mod fronts;
mod heatmap;
mod loads;
mod overload;
mod parameters;
mod placement;
mod scale;
mod scaling;
mod work;

pub use scale::{SCALES, Scale};

use crate::analysis::Group;
use crate::contenders::HOW_TO_GET_ALL;
use crate::figures::html::Page;
use crate::figures::{Exhibit, tables};
use crate::keys::DEFAULT_SEED;
use crate::measure::Limits;
use crate::results::missing_methods;
use crate::results::{Build, Folder, Kind, Manifest, Output, Status, Times};
use crate::{console, units};
use anyhow::{Context, Result};
use claim::Claim;
use std::path::Path;
use work::{Data, Work};

pub struct Experiment {
    pub name: &'static str,
    pub title: &'static str,
    work: fn(&Scale) -> Vec<Work>,
    exhibits: fn(&Data) -> Vec<Exhibit>,
    claims: fn(&Data) -> Vec<Claim>,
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

const TUNING: &str = "SicHash, RecSplit, Consensus and WBPM are our own implementations, all but the last tuned \
    beyond the originals. The other methods are their libraries as released. So the timing claims are \
    tested for our code, not the authors': they lean towards SicHash against PTHash, CHD and BBHash, \
    and RecSplit is a harder rival than it was. Claims on space and load do not depend on tuning.";

/// Whom SicHash is compared with.
#[derive(Clone, Copy, PartialEq)]
enum Rivals {
    Paper,
    Today,
}

impl Rivals {
    const BOTH: [Self; 2] = [Self::Paper, Self::Today];

    fn include(self, method: &str) -> bool {
        let papers =
            ["sichash", "pthash", "chd", "bdz", "bmz", "fch", "bbhash", "recsplit", "wbpm"];
        self == Self::Today || papers.contains(&method)
    }

    fn of(self, group: &Group) -> Group {
        group.only(|point| self.include(&point.spec.method))
    }

    fn name(self) -> &'static str {
        match self {
            Self::Paper => "paper",
            Self::Today => "today",
        }
    }

    fn title(self) -> &'static str {
        match self {
            Self::Paper => "the paper's field",
            Self::Today => "today's field",
        }
    }
}

/// Measures the experiments into `path`, and publishes all that it then holds. False if a
/// function was wrong.
pub fn reproduce(
    experiments: &[&Experiment],
    scale: &Scale,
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
        seed: DEFAULT_SEED,
        ..Manifest::new(Kind::Reproduce)?
    };
    let mut folder = Folder::open(path, manifest)?;
    crate::interrupt::defer();
    let measuring = experiments.iter().zip(1..).try_for_each(|(experiment, number)| {
        console::note(format!("Experiment {number} of {}: {}", experiments.len(), experiment.name));
        let parts = (experiment.work)(scale);
        parts.iter().try_for_each(|work| work.perform(&path.join(work.folder(experiment)), limits))
    });
    let measuring = folder.conclude(measuring);
    measuring.and(publish(path, &folder.manifest, Times::Steadied, &mut Output::new(path)))
}

/// Makes the figures, the claims and the report from the experiments stored in `path`.
pub fn publish(
    path: &Path,
    manifest: &Manifest,
    times: Times,
    output: &mut Output,
) -> Result<bool> {
    let scale = SCALES.iter().find(|scale| manifest.scale.as_deref() == Some(scale.name));
    let scale = scale.context("run.json names no known scale")?;
    let mut page = Page::new("The SicHash paper, reproduced");
    page.paragraph(&format!(
        "Lehmann, Sanders and Walzer: SicHash - Small Irregular Cuckoo Tables for Perfect Hashing \
         (ALENEX 2023). Measured by phfbench at scale {} on {}. The claims are judged at the end.",
        scale.name, manifest.machine
    ));
    let caveats =
        Vec::from_iter([scale.caveat, TUNING].into_iter().filter(|text| !text.is_empty()));
    caveats.iter().for_each(|caveat| page.notice(caveat));
    let (mut claims, mut rows, mut wrong) = (Vec::new(), Vec::new(), 0);
    for experiment in &EXPERIMENTS {
        let data = Data::load(path, experiment, scale, times)?;
        claims.extend((experiment.claims)(&data));
        page.heading(2, experiment.title);
        if data.is_empty() {
            page.paragraph(&format!(
                "Not measured: `phfbench reproduce {}` does it.",
                experiment.name
            ));
        } else {
            for exhibit in (experiment.exhibits)(&data) {
                exhibit.write(output)?;
                exhibit.add_to(&mut page)?;
            }
        }
        wrong += data.wrong_samples;
        rows.extend(data.rows);
    }
    let claims = claim::table(claims);
    output.write("claims.csv", claims.csv())?;
    page.section("Failures", &tables::failures(&rows))?;
    let methods =
        Vec::from_iter(phfbench_competitors::all().iter().map(|method| method.info().name));
    page.section("Methods", &tables::libraries(manifest, &methods))?;
    page.section("Machine", &tables::machine(manifest))?;
    page.section("Claims", &claims)?;
    output.write("report.html", page.finish())?;

    output.print_paths();
    wrong += rows.iter().filter(|row| row.status() == Status::Wrong).count();
    if wrong > 0 {
        console::warn(format!("{} failed verification", units::plural(wrong, "function")));
    }
    console::result(format!("\n{}\n\n{}", claim::brief(claims).terminal(), caveats.join("\n")));
    Ok(wrong == 0)
}
