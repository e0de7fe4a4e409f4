//! Taking in the keys of a file, and telling what was dropped.

use super::distinct::Distinct;
use super::{Format, MAX_KEY_BYTES, Room, SharedFile, arena};
use crate::{console, quoting, units};
use anyhow::{Result, ensure};

pub struct Collector {
    keys: Distinct,
    room: Room,
    format: Format,
    duplicates: usize,
    /// The first duplicate, with its place.
    example: Option<String>,
}

impl Collector {
    pub fn new(format: Format) -> Result<Self> {
        Ok(Self {
            keys: Distinct::new()?,
            room: Room::now(format),
            format,
            duplicates: 0,
            example: None,
        })
    }

    /// `place` is its line, or its number in a binary file.
    pub fn push(&mut self, place: u64, key: &[u8]) -> Result<()> {
        let limit = || units::bytes(MAX_KEY_BYTES as u64);
        ensure!(
            key.len() <= MAX_KEY_BYTES,
            "line {place}: a key is longer than the limit of {}",
            limit()
        );
        if self.keys.insert(key)? {
            return self.room.admit(self.keys.count(), self.keys.key_bytes());
        }
        self.duplicates += 1;
        if self.example.is_none() {
            self.example = self.describe(place, key);
        }
        Ok(())
    }

    /// `None` where duplicates are expected.
    fn describe(&self, place: u64, key: &[u8]) -> Option<String> {
        Some(match self.format {
            Format::Lines => {
                format!(
                    "`{}` on line {place}",
                    quoting::one_line(&String::from_utf8_lossy(key), 80)
                )
            }
            Format::Decimal => format!("`{}` on line {place}", arena::integer(key)),
            Format::U32 | Format::U64 => format!("`{}` in record {place}", arena::integer(key)),
            Format::Bytes(_) => format!("record {place}"),
            Format::Kmer(_) => return None,
        })
    }

    /// The distinct keys in the order of their first appearance, and their number.
    pub fn finish(self) -> Result<(SharedFile, u64)> {
        let n = self.keys.count();
        match self.format {
            Format::Kmer(k) => {
                ensure!(n > 0, "it holds no keys: no sequence has {k} of A, C, G and T in a row")
            }
            _ => ensure!(n > 0, "it is empty: it holds no keys"),
        }
        if let Some(example) = self.example {
            let dropped = units::plural(self.duplicates, "duplicate key");
            console::warn(format!("dropped {dropped}, such as {example}"));
        }
        Ok((self.keys.finish()?, n))
    }
}
