//! A CSV file that rows are appended to, one whole line at a time.

use super::{Row, reader, writer};
use crate::text::console;
use anyhow::{Context, Result, ensure};
use std::fs::File;
use std::io::{Read, Write};
use std::path::{Path, PathBuf};

pub struct Log {
    name: &'static str,
    path: PathBuf,
    pub file: File,
    pub rows: Vec<Row>,
}

impl Log {
    /// Reads and changes nothing yet.
    pub fn open(folder: &Path, name: &'static str) -> Result<Self> {
        let path = folder.join(name);
        let file = File::options().read(true).append(true).create(true).open(&path)?;
        Ok(Self { name, path, file, rows: Vec::new() })
    }

    /// The length of its whole lines. Refuses a file that rows can't be added to.
    pub fn check(&mut self) -> Result<u64> {
        let mut bytes = Vec::new();
        self.file.read_to_end(&mut bytes)?;
        let header = writer::header();
        let name = self.name;
        ensure!(
            bytes.starts_with(&header) || header.starts_with(&bytes),
            "its {name} was saved by another program, so rows can't be added to it"
        );
        let whole = memchr::memrchr(b'\n', &bytes).map_or(0, |end| end + 1);
        if whole < bytes.len() {
            console::warn(format!("dropping the torn last line of {name}"));
        }
        Ok(whole as u64)
    }

    /// Cuts it to the `length` that [`check`](Self::check) gave, and reads the rows.
    pub fn resume(&mut self, length: u64) -> Result<()> {
        self.file.set_len(length)?;
        if length == 0 {
            self.file.write_all(&writer::header())?;
        }
        self.rows = reader::read(&self.path).context(self.name)?;
        Ok(())
    }

    pub fn append(&mut self, row: Row) -> Result<()> {
        self.file
            .write_all(&writer::line(&row))
            .with_context(|| format!("can't write to {}", self.name))?;
        self.rows.push(row);
        Ok(())
    }
}
