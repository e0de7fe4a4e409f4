//! Reading back what experiments measured.

use super::loads::{self, Load};
use super::{EXPERIMENTS, Experiment, Rivals, SCALES, Scale};
use crate::analysis::{self, Group, Point, Resolution};
use crate::results::{MEASUREMENTS, Row, Run, Times};
use anyhow::Result;
use std::path::{Path, PathBuf};

/// The runs of a reproduction, each with its experiment's name.
pub struct Stored {
    root: PathBuf,
    runs: Vec<(&'static str, Run)>,
    times: Times,
    papers: Rivals,
}

/// All that one experiment has measured so far.
pub struct Data<'a> {
    pub scale: &'a Scale,
    /// The paper's field, as it was measured.
    pub papers: Rivals,
    pub loads: Vec<Load>,
    pub rows: Vec<Row>,
    /// Every configuration, however often it was repeated.
    pub points: Vec<Point>,
    /// One for each of its sweeps, with the rows of all experiments on the same keys.
    pub groups: Vec<Group>,
    /// Whether one of those runs lacks settings that it was meant to have.
    pub is_unfinished: bool,
}

impl Stored {
    pub fn load(root: &Path, times: Times, papers: Rivals) -> Result<Self> {
        let mut runs = Vec::new();
        for experiment in &EXPERIMENTS {
            for path in folders(root, experiment)? {
                if path.join(MEASUREMENTS).exists() {
                    runs.push((experiment.name, Run::load(&path, times)?));
                }
            }
        }
        Ok(Self { root: root.into(), runs, times, papers })
    }

    pub fn runs(&self) -> impl Iterator<Item = &Run> {
        self.runs.iter().map(|(_, run)| run)
    }

    pub fn data<'a>(&self, experiment: &Experiment, scale: &'a Scale) -> Result<Data<'a>> {
        let loads = loads::read_loads(&self.root.join(experiment.name))?;
        let mut data = Data {
            scale,
            papers: self.papers,
            loads,
            groups: self.groups_of(experiment.name),
            ..Data::default()
        };
        for (_, run) in self.runs.iter().filter(|(name, _)| *name == experiment.name) {
            data.rows.extend(run.rows.iter().cloned());
            data.is_unfinished |= run.is_unfinished();
        }
        if let Some(name) = experiment.draws_from {
            // Only older reproductions have a sweep for this experiment alone.
            data.groups.extend(self.groups_of(name).into_iter().filter(|group| group.n == scale.n));
        }
        data.is_unfinished |= data.groups.iter().any(Group::is_unfinished);
        data.groups.sort_by_key(|group| group.n);
        data.points = analysis::points(&data.rows, self.times);
        Ok(data)
    }

    /// The groups of one experiment's runs.
    pub fn groups_of(&self, experiment: &str) -> Vec<Group> {
        let own = self.runs.iter().filter(|(name, _)| *name == experiment);
        own.flat_map(|(_, run)| self.pooled_groups(run)).collect()
    }

    /// So that no front lacks a point that another experiment measured.
    fn pooled_groups(&self, own: &Run) -> Vec<Group> {
        let mut groups = analysis::groups(own);
        for group in &mut groups {
            let keys = own.manifest.keys_of(group.n);
            let same = self.runs().filter(|run| run.manifest.keys_of(group.n) == keys);
            let rows = same.flat_map(|run| &run.rows).filter(|row| row.n == group.n);
            group.points = analysis::points(&rows.cloned().collect::<Vec<_>>(), self.times);
            group.points.retain(Point::competes);
            for point in &mut group.points {
                point.lacks_rivals = own.is_unfinished();
                point.resolution = Some(Resolution::DENSE);
            }
        }
        groups
    }
}

/// All that are there, since a stored run may have other sizes than its scale has now.
fn folders(root: &Path, experiment: &Experiment) -> Result<Vec<PathBuf>> {
    let mut folders = vec![root.join(experiment.name)];
    for entry in std::fs::read_dir(root)? {
        let name = entry?.file_name();
        let size =
            name.to_str().and_then(|name| name.strip_prefix(experiment.name)?.strip_prefix('-'));
        if size.is_some_and(|size| size.starts_with(|first: char| first.is_ascii_digit())) {
            folders.push(root.join(name));
        }
    }
    folders.sort();
    Ok(folders)
}

impl Default for Data<'_> {
    fn default() -> Self {
        let (loads, rows, points, groups) = Default::default();
        Self {
            scale: &SCALES[0],
            papers: Rivals::PaperWithOurAlgorithms,
            loads,
            rows,
            points,
            groups,
            is_unfinished: false,
        }
    }
}

impl Data<'_> {
    pub fn fields(&self) -> [Rivals; 2] {
        [self.papers, Rivals::Today]
    }

    /// Those of its points that a field has.
    pub fn points_in(&self, field: Rivals) -> Vec<Point> {
        self.points.iter().filter(|point| field.admit(point)).cloned().collect()
    }

    pub fn is_empty(&self) -> bool {
        self.loads.is_empty() && self.points.is_empty() && self.groups.is_empty()
    }

    /// The methods of its own rows with `n` keys, with repeats.
    pub fn swept(&self, n: u64) -> impl Iterator<Item = &str> {
        self.rows.iter().filter(move |row| row.n == n).map(|row| row.spec.method.as_str())
    }

    /// The points of a SPEC, by ascending size.
    pub fn of(&self, spec: &str) -> Vec<&Point> {
        let (name, config) = spec.split_once(':').unwrap_or((spec, ""));
        let config = phfbench_competitors::find(name)
            .and_then(|method| method.config(config, false).ok())
            .map(|c| c.to_string());
        self.points
            .iter()
            .filter(|p| p.spec.method == name && Some(&p.spec.config) == config.as_ref())
            .collect()
    }
}
