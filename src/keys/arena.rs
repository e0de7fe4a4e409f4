//! The layout of keys: their number in 8 bytes, then each key as its length in 4 bytes and its
//! bytes, all little-endian. Outside programs read this too.

use anyhow::{Context, Result};
use hashbrown::HashTable;
use hashbrown::hash_table::Entry;
use memmap2::{Mmap, MmapMut, MmapOptions};
use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::os::unix::fs::FileExt;
use std::path::{Path, PathBuf};
use xxhash_rust::xxh3::xxh3_64;

pub const HEADER_BYTES: usize = 8;
pub const LENGTH_BYTES: usize = 4;

/// A temporary file that child processes can open by a path. On Linux it lives in memory and has
/// no name on any disk, so not even `kill -9` leaves it behind.
pub struct SharedFile {
    file: File,
    path: PathBuf,
    #[cfg(not(target_os = "linux"))]
    _name: tempfile::TempPath,
}

impl SharedFile {
    #[cfg(target_os = "linux")]
    pub fn new() -> io::Result<Self> {
        use std::os::fd::FromRawFd;
        // SAFETY: the name is a C string.
        let descriptor = unsafe { libc::memfd_create(c"phfbench".as_ptr(), libc::MFD_CLOEXEC) };
        if descriptor < 0 {
            return Err(io::Error::last_os_error());
        }
        // SAFETY: the descriptor is open, and nothing else owns it.
        let file = unsafe { File::from_raw_fd(descriptor) };
        // /proc may count processes differently than this one's namespace does.
        let process = std::fs::canonicalize("/proc/self")?;
        Ok(Self { file, path: process.join(format!("fd/{descriptor}")) })
    }

    #[cfg(not(target_os = "linux"))]
    pub fn new() -> io::Result<Self> {
        let (file, name) = tempfile::NamedTempFile::new()?.into_parts();
        Ok(Self { file, path: name.to_path_buf(), _name: name })
    }

    pub fn file(&self) -> &File {
        &self.file
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    pub fn size(&self) -> u64 {
        self.file.metadata().map_or(0, |metadata| metadata.len())
    }
}

/// Maps a finished arena with all its pages, so that no page fault is timed later.
pub fn map(file: &File) -> io::Result<Mmap> {
    // SAFETY: the harness does not write to an arena once it is finished.
    unsafe { MmapOptions::new().populate().map(file) }
}

fn key_at(bytes: &[u8], offset: usize) -> &[u8] {
    let (length, rest) = bytes[offset..].split_first_chunk().expect("a record starts here");
    &rest[..u32::from_le_bytes(*length) as usize]
}

pub fn records(arena: &[u8]) -> impl ExactSizeIterator<Item = &[u8]> {
    let count = u64::from_le_bytes(*arena.first_chunk().expect("an arena has a header"));
    let mut offset = HEADER_BYTES;
    (0..count as usize).map(move |_| {
        let key = key_at(arena, offset);
        offset += LENGTH_BYTES + key.len();
        key
    })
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
        let mut out = BufWriter::with_capacity(1 << 20, arena.file.try_clone()?);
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
        self.arena.file.write_all_at(&self.count.to_le_bytes(), 0)?;
        Ok(self.arena)
    }

    pub fn copy<'a>(mut keys: impl Iterator<Item = &'a [u8]>) -> Result<SharedFile> {
        let mut writer = Self::new()?;
        keys.try_for_each(|key| writer.push(key))?;
        writer.finish()
    }
}

/// Rewrites an arena from its start, keeping only the first copy of each key.
pub struct Distinct {
    arena: SharedFile,
    bytes: MmapMut,
    end: usize,
    offsets: HashTable<usize>,
}

impl Distinct {
    /// For at most `keys` keys, which fit the arena as it is.
    pub fn new(arena: SharedFile, keys: u64) -> Result<Self> {
        // SAFETY: no other process knows of the file yet, and this is its only mapping.
        let bytes = unsafe { MmapMut::map_mut(&arena.file) }?;
        Ok(Self {
            arena,
            bytes,
            end: HEADER_BYTES,
            offsets: HashTable::with_capacity(keys as usize),
        })
    }

    pub fn count(&self) -> u64 {
        self.offsets.len() as u64
    }

    /// Offers a key of `length` bytes that `fill` writes.
    pub fn offer_new(&mut self, length: usize, fill: impl FnOnce(&mut [u8])) {
        let (prefix, key) =
            self.bytes[self.end..][..LENGTH_BYTES + length].split_at_mut(LENGTH_BYTES);
        prefix.copy_from_slice(&(length as u32).to_le_bytes());
        fill(key);
        self.keep_if_new();
    }

    /// Offers the record at `offset`, and moves that past it. Returns the key if it is a duplicate.
    pub fn offer_stored(&mut self, offset: &mut usize) -> Option<&[u8]> {
        let record = *offset..*offset + LENGTH_BYTES + key_at(&self.bytes, *offset).len();
        *offset = record.end;
        if record.start != self.end {
            self.bytes.copy_within(record, self.end);
        }
        (!self.keep_if_new()).then(|| key_at(&self.bytes, self.end))
    }

    fn keep_if_new(&mut self) -> bool {
        let at = |offset: &usize| key_at(&self.bytes, *offset);
        let key = at(&self.end);
        let entry = self.offsets.entry(xxh3_64(key), |old| at(old) == key, |old| xxh3_64(at(old)));
        let Entry::Vacant(entry) = entry else { return false };
        entry.insert(self.end);
        self.end += LENGTH_BYTES + key.len();
        true
    }

    pub fn finish(mut self) -> Result<SharedFile> {
        let count = self.count();
        self.bytes[..HEADER_BYTES].copy_from_slice(&count.to_le_bytes());
        drop(self.bytes);
        self.arena.file.set_len(self.end as u64)?;
        Ok(self.arena)
    }
}
