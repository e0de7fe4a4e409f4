//! The folder of a run in progress: locked, and appended to row by row.

use super::log::Log;
use super::output::refusal;
use super::{Kind, MEASUREMENTS, Manifest, Output, Row, SAMPLES};
use crate::text::{console, quoting, units};
use anyhow::{Context, Result, bail, ensure};
use std::fs::{File, TryLockError};
use std::path::Path;

pub struct Folder {
    pub manifest: Manifest,
    output: Output,
    /// Holds the lock, which the system drops with the process.
    measurements: Log,
    /// Only a sweep of many keys has it.
    samples: Option<Log>,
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
        let mut measurements = Log::open(path, MEASUREMENTS)?;
        lock(&measurements.file)?;
        // Read again: another process may have written it before the lock was ours.
        let mut manifest = Manifest::load(path)?.unwrap_or(new.clone());
        manifest.resume(&new)?;
        manifest.unfinished = true;
        let length = measurements.check()?;
        let samples = path.join(SAMPLES).exists().then(|| open_samples(path)).transpose()?;
        output.write_manifest(&manifest)?;
        measurements.resume(length)?;
        Ok(Self { manifest, output, measurements, samples })
    }

    pub fn path(&self) -> &Path {
        &self.output.path
    }

    pub fn rows(&self) -> &[Row] {
        &self.measurements.rows
    }

    pub fn samples(&self) -> &[Row] {
        self.samples.as_ref().map_or(&[], |log| &log.rows)
    }

    pub fn append(&mut self, row: Row) -> Result<()> {
        self.measurements.append(row)
    }

    pub fn append_sample(&mut self, row: Row) -> Result<()> {
        match &mut self.samples {
            Some(log) => log.append(row),
            None => self.samples.insert(open_samples(&self.output.path)?).append(row),
        }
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

fn open_samples(folder: &Path) -> Result<Log> {
    let mut log = Log::open(folder, SAMPLES)?;
    let length = log.check()?;
    log.resume(length)?;
    Ok(log)
}
