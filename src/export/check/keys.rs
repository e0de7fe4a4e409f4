//! The keys of a file, read as phfbench reads them.

use crate::settings::{self, Error};
use std::collections::HashSet;
use std::hash::Hash;
use std::path::PathBuf;

/// What a function takes: bytes or an integer.
pub trait Key<'a>: Copy {
    /// As a `HashMap` would keep it.
    #[allow(dead_code)]
    fn owned(self) -> impl Hash + Eq;

    fn of(bytes: &'a [u8]) -> Self;

    /// Reads it, which brings it into the cache.
    fn touch(self) -> u8;
}

impl<'a> Key<'a> for &'a [u8] {
    fn owned(self) -> impl Hash + Eq {
        self.to_vec()
    }

    fn of(bytes: &'a [u8]) -> Self {
        bytes
    }

    fn touch(self) -> u8 {
        self[0] ^ self[self.len() - 1]
    }
}

impl Key<'_> for u64 {
    fn owned(self) -> impl Hash + Eq {
        self
    }

    fn of(bytes: &[u8]) -> Self {
        phf_keys::integer(bytes)
    }

    fn touch(self) -> u8 {
        self as u8
    }
}

/// Keys, one after another in memory.
#[derive(Default)]
pub struct Arena {
    pub bytes: Vec<u8>,
    ends: Vec<usize>,
}

impl Arena {
    /// Files, or standard input for `-`.
    pub fn read(paths: &[PathBuf]) -> Result<Self, Error> {
        let options = phf_keys::Options {
            format: settings::KEY_FORMAT.parse()?,
            column: settings::COLUMN.map(String::from),
            delimiter: settings::DELIMITER.map(str::parse).transpose()?,
            takes_any_lines: settings::TAKES_ANY_LINES,
            header: settings::HEADER,
            no_quotes: settings::NO_QUOTES,
            comment: settings::COMMENT.map(String::from),
            skip_bytes: settings::SKIP_BYTES,
        };
        let mut arena = Self::default();
        phf_keys::read(paths, &options, &mut arena).map_err(|error| {
            format!(
                "{error:#}\nFlags are those of `phfbench export`, and check/src/settings.rs has their values."
            )
        })?;
        Ok(arena)
    }

    pub fn push(&mut self, key: &[u8]) {
        self.bytes.extend_from_slice(key);
        self.ends.push(self.bytes.len());
    }

    pub fn keys(&self) -> impl Iterator<Item = &[u8]> {
        let starts = [0].into_iter().chain(self.ends.iter().copied());
        starts.zip(&self.ends).map(|(start, &end)| &self.bytes[start..end])
    }

    /// The first copy of each.
    pub fn distinct(&self) -> Vec<&[u8]> {
        let mut seen = HashSet::new();
        self.keys().filter(|&key| seen.insert(key)).collect()
    }
}

impl phf_keys::Sink for Arena {
    fn key(&mut self, _place: u64, key: &[u8]) -> phf_keys::Result<()> {
        self.push(key);
        Ok(())
    }

    fn warn(&mut self, text: String) {
        eprintln!("warning: {text}");
    }
}
