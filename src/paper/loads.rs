//! Filling single cuckoo tables until they fail, and `loads.csv`, which holds each trial.

use crate::analysis::statistics::median;
use crate::results::{CsvReader, Output};
use crate::system::interrupt;
use crate::text::{Progress, Sheet, units};
use anyhow::{Context, Result};
use rayon::prelude::*;
use sichash::Mix;
use sichash::overload::load_at_first_failure;
use std::ops::Range;
use std::path::Path;

const LOADS: &str = "loads.csv";
const COLUMNS: [&str; 4] = ["p1", "p2", "cells", "load"];

/// One trial: the load of a table just before its first failure.
pub struct Load {
    pub mix: (f64, f64),
    pub cells: usize,
    pub load: f64,
}

pub fn read_loads(folder: &Path) -> Result<Vec<Load>> {
    let path = folder.join(LOADS);
    let parse = |reader: &CsvReader| {
        let mix = (reader.number("p1")?, reader.number("p2")?);
        Ok(Load { mix, cells: reader.number("cells")? as usize, load: reader.number("load")? })
    };
    let loads = path.exists().then(|| CsvReader::read(&path, &COLUMNS, parse)).transpose();
    Ok(loads.with_context(|| format!("can't read `{}`", path.display()))?.unwrap_or_default())
}

/// Trials are seeded by their number, so those that are stored need not be made again.
pub fn fill_tables(folder: &Path, mixes: &[(f64, f64)], sizes: &[(usize, u64)]) -> Result<()> {
    std::fs::create_dir_all(folder)?;
    let mut loads = read_loads(folder)?;
    let mut progress = Progress::new();
    for (&(cells, trials), &mix) in
        sizes.iter().flat_map(|size| mixes.iter().map(move |mix| (size, mix)))
    {
        let step = format!("{} with {cells} cells", name(mix));
        progress.begin(&step);
        let done = trials_of(&loads, mix, cells).len() as u64;
        let filling = fill_more(&mut loads, mix, cells, done..trials);
        let rows = loads
            .iter()
            .map(|l| [l.mix.0, l.mix.1, l.cells as f64, l.load].map(|value| value.to_string()));
        Output::new(folder).write(LOADS, Sheet::new(COLUMNS, rows).csv())?;
        filling?;
        progress.finish(
            format!("{step}: median load {:.4}", median(trials_of(&loads, mix, cells))),
            false,
        );
    }
    Ok(())
}

/// Nothing is timed, so each core takes a trial.
fn fill_more(
    loads: &mut Vec<Load>,
    mix: (f64, f64),
    cells: usize,
    trials: Range<u64>,
) -> Result<()> {
    let shares = Mix::new(mix.0, mix.1)?;
    let trials: Vec<u64> = trials.collect();
    for batch in trials.chunks(rayon::current_num_threads()) {
        interrupt::check()?;
        let fill = |&trial: &u64| load_at_first_failure(shares, cells, trial);
        for load in batch.par_iter().map(fill).collect::<Vec<_>>() {
            loads.push(Load { mix, cells, load: load? });
        }
    }
    Ok(())
}

pub fn trials_of(loads: &[Load], mix: (f64, f64), cells: usize) -> Vec<f64> {
    loads
        .iter()
        .filter(|load| (load.mix, load.cells) == (mix, cells))
        .map(|load| load.load)
        .collect()
}

/// The percent of keys with 2, 4 and 8 choices.
pub fn name((p1, p2): (f64, f64)) -> String {
    [p1, p2, 1.0 - p1 - p2].map(|share| units::rounded(100.0 * share, 0)).join("/")
}
