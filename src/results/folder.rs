//! The folder of a run in progress: locked, and appended to row by row.

use super::output::refusal;
use super::row;
use super::{Kind, MEASUREMENTS, Manifest, Output, Row, reader};
use crate::{console, units};
use anyhow::{Context, Result, bail, ensure};
use std::fs::{File, TryLockError};
use std::io::{Read, Write};
use std::path::Path;

pub struct Folder {
    pub manifest: Manifest,
    output: Output,
    /// Holds the lock, which the system drops with the process.
    log: File,
    rows: Vec<Row>,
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
        if !folder.rows.is_empty() {
            console::note(format!(
                "Resuming `{}` after {}",
                path.display(),
                units::plural(folder.rows.len(), "row")
            ));
        }
        Ok(folder)
    }

    fn try_open(path: &Path, new: Manifest) -> Result<Self> {
        let (output, stored) = Output::claim(path)?;
        ensure!(
            stored.is_none_or(|stored| stored.kind == new.kind),
            "it was made by another command"
        );
        let log =
            File::options().read(true).append(true).create(true).open(path.join(MEASUREMENTS))?;
        lock(&log)?;
        // Read again: another process may have written it before the lock was ours.
        let mut manifest = Manifest::load(path)?.unwrap_or(new.clone());
        manifest.resume(&new)?;
        manifest.unfinished = true;
        let mut folder = Self { manifest, output, log, rows: Vec::new() };
        let torn_at = folder.check_log()?;
        folder.manifest.save(&mut folder.output)?;
        folder.log.set_len(torn_at)?;
        if torn_at == 0 {
            folder.log.write_all(&row::header())?;
        }
        folder.rows = reader::read(&path.join(MEASUREMENTS)).context(MEASUREMENTS)?;
        Ok(folder)
    }

    /// The length of the log's whole lines.
    fn check_log(&mut self) -> Result<u64> {
        let mut bytes = Vec::new();
        self.log.read_to_end(&mut bytes)?;
        let header = row::header();
        ensure!(
            bytes.starts_with(&header) || header.starts_with(&bytes),
            "its {MEASUREMENTS} was saved by another program, so rows can't be added to it"
        );
        let whole = memchr::memrchr(b'\n', &bytes).map_or(0, |end| end + 1);
        if whole < bytes.len() {
            console::warn(format!("dropping the torn last line of {MEASUREMENTS}"));
        }
        Ok(whole as u64)
    }

    pub fn path(&self) -> &Path {
        &self.output.path
    }

    pub fn rows(&self) -> &[Row] {
        &self.rows
    }

    pub fn append(&mut self, row: Row) -> Result<()> {
        self.log.write_all(&row.csv()).with_context(|| format!("can't write to {MEASUREMENTS}"))?;
        self.rows.push(row);
        Ok(())
    }

    /// Records whether `measuring` finished. If not, its error comes back with the way to resume.
    pub fn conclude(&mut self, measuring: Result<()>) -> Result<()> {
        self.manifest.unfinished = measuring.is_err();
        let saved = self.manifest.save(&mut self.output);
        // A reproduction resumes as a whole, not in the subfolder that was cut short.
        let is_part = self
            .path()
            .parent()
            .and_then(|parent| Manifest::load(parent).ok()?)
            .is_some_and(|m| m.kind == Kind::Reproduce);
        let path = units::shell_command(&[self.path().to_string_lossy()]);
        measuring.and(saved).map_err(|error| match is_part {
            true => error,
            false => error.context(format!(
                "stopped with all rows kept; the same command with `--out {path}` resumes"
            )),
        })
    }
}
