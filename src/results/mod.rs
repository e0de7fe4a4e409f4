//! The files of a run: writing, reading, resuming and merging them.

mod columns;
mod counts;
mod csv_reader;
mod folder;
mod log;
mod machine;
mod manifest;
mod merge;
mod metric;
mod output;
mod reader;
mod row;
mod spec;
mod table;
mod timing;
mod turns;
mod writer;

pub use counts::{Counting, Counts, EVENTS};
pub use csv_reader::CsvReader;
pub use folder::{Folder, lock};
pub use machine::{Build, Machine};
pub use manifest::{
    DEFAULT_LOAD_FACTORS, HUGE_FROM, KeysRecord, Kind, LeftOut, Manifest, MethodRecord, Shard,
    SweepRecord, missing_methods,
};
pub use merge::merge_by_machine;
pub use metric::{Metric, Objective, Queries, Series, Subject};
pub use output::{Output, new_folder};
pub use row::{Case, Failure, Measurement, Row, Status, Waste};
pub use spec::Spec;
pub use table::{TableKind, TableRecord};
pub use timing::{Gauges, Timing, Turn, now_unix};

use anyhow::{Context, Result, ensure};
use std::path::{Path, PathBuf};

pub const MEASUREMENTS: &str = "measurements.csv";
pub const SAMPLES: &str = "samples.csv";
pub const TURNS: &str = "turns.csv";
pub const MANIFEST: &str = "run.json";

/// A stored run.
#[derive(Debug, Clone)]
pub struct Run {
    pub path: PathBuf,
    pub manifest: Manifest,
    pub rows: Vec<Row>,
    /// Those of a sweep's grid, on a sample of the keys. They reach no front.
    pub samples: Vec<Row>,
    pub times: Times,
}

/// How the times of rows are to be read.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Times {
    /// Allowing for the disturbance that was recorded with them.
    Steadied,
    Raw,
}

impl Run {
    pub fn load(path: &Path, times: Times) -> Result<Self> {
        let shown = path.display();
        ensure!(path.exists(), "the run folder `{shown}` does not exist");
        ensure!(path.is_dir(), "`{shown}` is a file; give the run's folder");
        let manifest = Manifest::load(path)?;
        let file = path.join(MEASUREMENTS);
        ensure!(
            manifest.as_ref().is_none_or(|manifest| manifest.kind != Kind::Reproduce),
            "`{shown}` holds the paper's experiments; give one of its subfolders"
        );
        ensure!(file.exists(), "`{shown}` is not a run folder: it has no {MEASUREMENTS}");
        let mut manifest = manifest.with_context(|| format!("`{shown}` lacks its {MANIFEST}"))?;
        let read = |file: &Path| {
            reader::read_current(file).with_context(|| format!("can't read `{}`", file.display()))
        };
        let samples = path.join(SAMPLES);
        let samples = if samples.exists() { read(&samples)? } else { Vec::new() };
        let mut rows = read(&file)?;
        check_files(path, &manifest, &rows).with_context(|| format!("can't read `{shown}`"))?;
        let turns = path.join(TURNS);
        if turns.exists() {
            turns::read_into(&mut rows, &turns)
                .with_context(|| format!("can't read `{}`", turns.display()))?;
        }
        manifest.forget_measured(&rows);
        Ok(Self { path: path.into(), manifest, rows, samples, times })
    }

    /// Whether it lacks settings that it was meant to have, at any size.
    pub fn is_unfinished(&self) -> bool {
        self.manifest.is_cut_short() || self.manifest.left_out.iter().any(LeftOut::is_owed)
    }
}

/// Without one of its files, a run would give other verdicts.
fn check_files(path: &Path, manifest: &Manifest, rows: &[Row]) -> Result<()> {
    let is_built_in = |row: &Row| manifest.method(&row.spec.method).command.is_empty();
    let took_turns = rows.iter().any(|row| row.outcome.is_ok() && is_built_in(row));
    for (name, is_needed) in
        [(TURNS, manifest.timed_in_turns && took_turns), (SAMPLES, manifest.has_samples)]
    {
        ensure!(!is_needed || path.join(name).exists(), "it lacks its {name}");
    }
    Ok(())
}
