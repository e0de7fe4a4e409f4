//! A CSV file that is appended to, one whole line at a time.

use crate::text::console;
use anyhow::{Context, Result, ensure};
use std::fs::File;
use std::io::{Read, Write};
use std::path::{Path, PathBuf};

pub struct Log {
    name: &'static str,
    header: Vec<u8>,
    pub path: PathBuf,
    pub file: File,
}

impl Log {
    /// Reads and changes nothing yet.
    pub fn open(folder: &Path, name: &'static str, header: Vec<u8>) -> Result<Self> {
        let path = folder.join(name);
        let file = File::options().read(true).append(true).create(true).open(&path)?;
        Ok(Self { name, header, path, file })
    }

    /// Opens the file and makes it ready for lines.
    pub fn resumed(folder: &Path, name: &'static str, header: Vec<u8>) -> Result<Self> {
        let mut log = Self::open(folder, name, header)?;
        let length = log.check()?;
        log.resume(length)?;
        Ok(log)
    }

    /// The length of the file's whole lines. Refuses a file that lines can't be added to.
    pub fn check(&mut self) -> Result<u64> {
        let mut bytes = Vec::new();
        self.file.read_to_end(&mut bytes)?;
        let name = self.name;
        ensure!(
            bytes.starts_with(&self.header) || self.header.starts_with(&bytes),
            "its {name} was saved by another program, so rows can't be added to it"
        );
        let whole = memchr::memrchr(b'\n', &bytes).map_or(0, |end| end + 1);
        if whole < bytes.len() {
            console::note(format!("Dropping the torn last line of {name}"));
        }
        Ok(whole as u64)
    }

    /// Cuts the file to the `length` that [`check`](Self::check) gave.
    pub fn resume(&mut self, length: u64) -> Result<()> {
        self.file.set_len(length)?;
        if length == 0 {
            self.file.write_all(&self.header)?;
        }
        Ok(())
    }

    pub fn append(&mut self, lines: &[u8]) -> Result<()> {
        self.file.write_all(lines).with_context(|| format!("can't write to {}", self.name))
    }
}
