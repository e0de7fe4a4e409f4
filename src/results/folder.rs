//! The folder of a run in progress: locked, and appended to row by row.

use super::log::Log;
use super::output::refusal;
use super::{
    Kind, MEASUREMENTS, Manifest, Output, Row, SAMPLES, Series, TURNS, Turn, reader, turns, writer,
};
use crate::text::{console, quoting, units};
use anyhow::{Context, Result, bail, ensure};
use std::fs::{File, TryLockError};
use std::path::Path;

pub struct Folder {
    pub manifest: Manifest,
    output: Output,
    rows: Vec<Row>,
    samples: Vec<Row>,
    /// Holds the lock, which the system drops with the process.
    row_log: Log,
    /// These two are made when they get their first line.
    sample_log: Option<Log>,
    turn_log: Option<Log>,
    /// Whether this process has added anything.
    pub has_grown: bool,
}

/// Keeps other processes from writing to the folder that `file` belongs to, while it is open.
pub fn lock(file: &File) -> Result<()> {
    match file.try_lock() {
        Err(TryLockError::WouldBlock) => bail!("another phfbench process is writing to it"),
        // Some network file systems have no locks, which is no reason not to measure.
        Ok(()) | Err(TryLockError::Error(_)) => Ok(()),
    }
}

impl Folder {
    /// Starts a run, or resumes the one in `path`.
    pub fn open(path: &Path, manifest: Manifest) -> Result<Self> {
        let folder = Self::try_open(path, manifest).with_context(|| refusal(path))?;
        if !folder.rows().is_empty() {
            let rows = units::plural(folder.rows().len(), "row");
            console::note(format!("Resuming `{}` after {rows}", path.display()));
        }
        Ok(folder)
    }

    fn try_open(path: &Path, new: Manifest) -> Result<Self> {
        let (mut output, stored) = Output::claim(path)?;
        ensure!(
            stored.is_none_or(|stored| stored.kind == new.kind),
            "it was made by another command"
        );
        let mut row_log = Log::open(path, MEASUREMENTS, writer::header())?;
        lock(&row_log.file)?;
        // Read again: another process may have written it before the lock was ours.
        let mut manifest = Manifest::load(path)?.unwrap_or(new.clone());
        manifest.resume(&new)?;
        manifest.unfinished = true;
        let length = row_log.check()?;
        let mut rows = Vec::new();
        if length > 0 {
            row_log.resume(length)?;
            rows = reader::read(&row_log.path).context(MEASUREMENTS)?;
        }
        super::check_files(path, &manifest, &rows)?;
        let resumed =
            |name, header| path.join(name).exists().then(|| Log::resumed(path, name, header));
        let sample_log = resumed(SAMPLES, writer::header()).transpose()?;
        let mut turn_log = resumed(TURNS, turns::header()).transpose()?;
        output.write_manifest(&manifest)?;
        row_log.resume(length)?;
        // New builds would else adopt the turns of rows that were taken out.
        if let Some(log) = &turn_log
            && turns::read_into(&mut rows, &log.path).context(TURNS)? > 0
        {
            output.write(TURNS, turns::file(&rows))?;
            turn_log = None;
        }
        let samples = sample_log.as_ref().map(|log| reader::read(&log.path).context(SAMPLES));
        let samples = samples.transpose()?.unwrap_or_default();
        Ok(Self {
            manifest,
            output,
            rows,
            samples,
            row_log,
            sample_log,
            turn_log,
            has_grown: false,
        })
    }

    pub fn path(&self) -> &Path {
        &self.output.path
    }

    pub fn rows(&self) -> &[Row] {
        &self.rows
    }

    pub fn samples(&self) -> &[Row] {
        &self.samples
    }

    /// Stores a row, and the turns that it has so far.
    pub fn append(&mut self, row: Row) -> Result<()> {
        self.has_grown = true;
        let first_turns = turns::lines(&row);
        // The file must be there even if the process is killed after the row.
        if !first_turns.is_empty() {
            self.turn_log()?;
        }
        self.row_log.append(&writer::line(&row))?;
        self.rows.push(row);
        if first_turns.is_empty() { Ok(()) } else { self.turn_log()?.append(&first_turns) }
    }

    /// Stores a further turn of the row with this index.
    pub fn append_turn(&mut self, index: usize, series: Series, turn: Turn) -> Result<()> {
        self.has_grown = true;
        let line = turns::line(&self.rows[index], series, turn);
        if let Ok(measurement) = &mut self.rows[index].outcome {
            measurement.add_turn(series, turn);
        }
        self.turn_log()?.append(&line)
    }

    fn turn_log(&mut self) -> Result<&mut Log> {
        opened(&mut self.turn_log, &self.output.path, TURNS, turns::header)
    }

    pub fn append_sample(&mut self, row: Row) -> Result<()> {
        let log = opened(&mut self.sample_log, &self.output.path, SAMPLES, writer::header)?;
        log.append(&writer::line(&row))?;
        self.samples.push(row);
        if !std::mem::replace(&mut self.manifest.has_samples, true) {
            self.save_manifest()?;
        }
        Ok(())
    }

    pub fn save_manifest(&mut self) -> Result<()> {
        self.output.write_manifest(&self.manifest)
    }

    /// Records whether `measuring` finished. If not, its error comes back with the way to resume.
    pub fn conclude(&mut self, measuring: Result<()>) -> Result<()> {
        self.manifest.unfinished = measuring.is_err();
        let saved = self.save_manifest();
        // A reproduction resumes as a whole, not in the subfolder that was cut short.
        let is_part = self
            .path()
            .parent()
            .and_then(|parent| Manifest::load(parent).ok()?)
            .is_some_and(|m| m.kind == Kind::Reproduce);
        let path = quoting::shell_command(&[self.path().to_string_lossy()]);
        measuring.and(saved).map_err(|error| match is_part {
            true => error,
            false => error.context(format!(
                "stopped with all rows kept; the same command with `--out {path}` resumes"
            )),
        })
    }
}

fn opened<'a>(
    log: &'a mut Option<Log>,
    folder: &Path,
    name: &'static str,
    header: fn() -> Vec<u8>,
) -> Result<&'a mut Log> {
    match log {
        Some(log) => Ok(log),
        None => Ok(log.insert(Log::resumed(folder, name, header())?)),
    }
}
