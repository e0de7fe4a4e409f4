//! The layout of keys: their number in 8 bytes, then each key as its length in 4 bytes and its
//! bytes, all little-endian. Outside programs read this too.

use super::SharedFile;
use anyhow::{Context, Result};
use memmap2::{Mmap, MmapOptions};
use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::os::unix::fs::FileExt;

pub const HEADER_BYTES: usize = 8;
pub const LENGTH_BYTES: usize = 4;

/// Maps a finished arena with all its pages, so that no page fault is timed later.
pub fn map(file: &File) -> io::Result<Mmap> {
    // SAFETY: the harness does not write to an arena once it is finished.
    unsafe { MmapOptions::new().populate().map(file) }
}

pub fn key_at(bytes: &[u8], offset: usize) -> &[u8] {
    let (length, rest) = bytes[offset..].split_first_chunk().expect("a record starts here");
    &rest[..u32::from_le_bytes(*length) as usize]
}

/// The keys of an arena, in their order.
#[derive(Clone)]
pub struct Records<'a> {
    left: usize,
    bytes: &'a [u8],
}

impl<'a> Iterator for Records<'a> {
    type Item = &'a [u8];

    #[inline]
    fn next(&mut self) -> Option<&'a [u8]> {
        self.left = self.left.checked_sub(1)?;
        let key = key_at(self.bytes, 0);
        self.bytes = &self.bytes[LENGTH_BYTES + key.len()..];
        Some(key)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.left, Some(self.left))
    }
}

impl Records<'_> {
    /// Takes the first `count` keys away, and gives them.
    pub fn split_off_first(&mut self, count: usize) -> Self {
        let first = Self { left: count.min(self.left), bytes: self.bytes };
        self.by_ref().take(count).for_each(drop);
        first
    }
}

impl ExactSizeIterator for Records<'_> {}

pub fn records(arena: &[u8]) -> Records<'_> {
    let (count, bytes) = arena.split_first_chunk().expect("an arena has a header");
    Records { left: u64::from_le_bytes(*count) as usize, bytes }
}

/// The mean length of an arena's keys, rounded down.
pub fn mean_length(arena: &[u8]) -> usize {
    (arena.len() - HEADER_BYTES) / records(arena).len() - LENGTH_BYTES
}

/// The records as little-endian integers of up to 8 bytes.
pub fn integers(arena: &[u8]) -> Vec<u64> {
    records(arena).map(phf_keys::integer).collect()
}

/// The bytes of the first `count` records.
pub fn first(arena: &[u8], count: u64) -> &[u8] {
    let length = records(arena).take(count as usize).map(|key| LENGTH_BYTES + key.len()).sum();
    &arena[HEADER_BYTES..][..length]
}

/// Appends records to a new arena.
pub struct Writer {
    arena: SharedFile,
    out: BufWriter<File>,
    pub count: u64,
}

impl Writer {
    pub fn new() -> Result<Self> {
        let arena = SharedFile::new().context("can't make a file for the keys")?;
        let mut out = BufWriter::with_capacity(1 << 20, arena.file().try_clone()?);
        out.write_all(&[0; HEADER_BYTES])?;
        Ok(Self { arena, out, count: 0 })
    }

    pub fn push(&mut self, key: &[u8]) -> io::Result<()> {
        self.count += 1;
        self.out.write_all(&(key.len() as u32).to_le_bytes())?;
        self.out.write_all(key)
    }

    pub fn finish(mut self) -> Result<SharedFile> {
        self.out.flush()?;
        self.arena.file().write_all_at(&self.count.to_le_bytes(), 0)?;
        Ok(self.arena)
    }

    pub fn copy<'a>(mut keys: impl Iterator<Item = &'a [u8]>) -> Result<SharedFile> {
        let mut writer = Self::new()?;
        keys.try_for_each(|key| writer.push(key))?;
        writer.finish()
    }
}
