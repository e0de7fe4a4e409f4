//! Collecting the first copy of each key in a new arena. Duplicates take no memory.

use super::SharedFile;
use super::arena::{HEADER_BYTES, LENGTH_BYTES, key_at};
use anyhow::{Context, Result, ensure};
use memmap2::MmapMut;
use xxhash_rust::xxh3::xxh3_64;

/// Many tables grow one at a time, so growing never needs much more memory than they hold. With
/// more of them, each would be too small for huge pages.
const TABLES: usize = 64;

/// An entry is a record's offset, above this many bits of its hash. With them a table can grow
/// without reading the keys.
const HASH_BITS: u32 = 24;
const MAX_BYTES: usize = 1 << (u64::BITS - HASH_BITS);

const NO_MEMORY: &str = "there is not enough memory for the keys";

/// So many keys wait while their places in the tables come into the cache.
const BATCH: usize = 64;

pub struct Distinct {
    arena: SharedFile,
    bytes: MmapMut,
    /// That of the distinct keys. The records of those that wait follow, up to `waiting_end`.
    end: usize,
    waiting_end: usize,
    /// The hash of each, and its place.
    waiting: Vec<(u64, u64)>,
    count: u64,
    tables: Vec<Table>,
    pub duplicates: usize,
    /// With its place.
    pub first_duplicate: Option<(u64, Vec<u8>)>,
}

/// Linear probing, where 0 is free. Unlike a library's table it can say where a key will go.
struct Table {
    memory: MmapMut,
    count: usize,
}

fn hash_bits(entry: u64) -> u64 {
    entry & ((1 << HASH_BITS) - 1)
}

impl Table {
    fn new(length: usize) -> Result<Self> {
        let memory = MmapMut::map_anon(length * size_of::<u64>()).context(NO_MEMORY)?;
        // With small pages nearly every key misses the TLB. A system that refuses is only slower.
        #[cfg(target_os = "linux")]
        let _ = memory.advise(memmap2::Advice::HugePage);
        Ok(Self { memory, count: 0 })
    }

    fn entries(&self) -> &[[u8; 8]] {
        self.memory.as_chunks().0
    }

    fn home(&self, entry: u64) -> usize {
        ((hash_bits(entry) * self.entries().len() as u64) >> HASH_BITS) as usize
    }

    /// Returns whether it is new. `is_same` is asked of those with the same bits of their hash.
    #[inline]
    fn insert(&mut self, entry: u64, is_same: impl Fn(u64) -> bool) -> bool {
        let mut at = self.home(entry);
        let last = self.entries().len() - 1;
        while let old @ 1.. = u64::from_ne_bytes(self.entries()[at]) {
            if hash_bits(old) == hash_bits(entry) && is_same(old) {
                return false;
            }
            at = (at + 1) & last;
        }
        self.memory.as_chunks_mut().0[at] = entry.to_ne_bytes();
        self.count += 1;
        true
    }

    fn is_crowded(&self) -> bool {
        8 * self.count >= 7 * self.entries().len()
    }

    #[cold]
    fn grow(&mut self) -> Result<()> {
        let mut larger = Self::new(2 * self.entries().len())?;
        for &entry in self.entries() {
            if let entry @ 1.. = u64::from_ne_bytes(entry) {
                larger.insert(entry, |_| false);
            }
        }
        *self = larger;
        Ok(())
    }
}

fn table_of(hash: u64) -> usize {
    (hash >> HASH_BITS) as usize % TABLES
}

/// Pages that are never written take no memory.
fn map_with_length(arena: &SharedFile, length: usize) -> Result<MmapMut> {
    arena.file().set_len(length as u64).context("the keys' file in memory can't grow")?;
    // SAFETY: no other process knows of the file yet, and only the latest mapping is used.
    unsafe { MmapMut::map_mut(arena.file()) }.context(NO_MEMORY)
}

impl Distinct {
    pub fn new() -> Result<Self> {
        let arena = SharedFile::new().context("can't make a file for the keys")?;
        Ok(Self {
            bytes: map_with_length(&arena, 1 << 20)?,
            arena,
            end: HEADER_BYTES,
            waiting_end: HEADER_BYTES,
            waiting: Vec::new(),
            count: 0,
            tables: (0..TABLES).map(|_| Table::new(8)).collect::<Result<_>>()?,
            duplicates: 0,
            first_duplicate: None,
        })
    }

    /// This and the other figures are without the keys that wait for [`settle`](Self::settle).
    pub fn count(&self) -> u64 {
        self.count
    }

    pub fn key_bytes(&self) -> u64 {
        (self.end - HEADER_BYTES) as u64 - self.count * LENGTH_BYTES as u64
    }

    #[inline]
    pub fn push(&mut self, place: u64, key: &[u8]) -> Result<()> {
        let record = self.waiting_end..self.waiting_end + LENGTH_BYTES + key.len();
        if record.end > self.bytes.len() {
            ensure!(record.end < MAX_BYTES, "the keys pass the limit of 1 TiB");
            self.bytes = map_with_length(&self.arena, 2 * record.end)?;
        }
        self.waiting_end = record.end;
        let (length, bytes) = self.bytes[record].split_at_mut(LENGTH_BYTES);
        length.copy_from_slice(&(key.len() as u32).to_le_bytes());
        bytes.copy_from_slice(key);
        let hash = xxh3_64(key);
        let table = &self.tables[table_of(hash)];
        // A search often runs into the next cache line.
        for ahead in [0, 8] {
            phf_blocks::cpu::prefetch(
                table.entries().as_ptr().wrapping_add(table.home(hash) + ahead),
            );
        }
        self.waiting.push((hash, place));
        if self.waiting.len() == BATCH { self.settle() } else { Ok(()) }
    }

    /// Takes in the keys that wait, but for the duplicates.
    pub fn settle(&mut self) -> Result<()> {
        let mut start = self.end;
        for (hash, place) in self.waiting.drain(..) {
            let key = key_at(&self.bytes, start);
            let table = &mut self.tables[table_of(hash)];
            let record = start..start + LENGTH_BYTES + key.len();
            start = record.end;
            let entry = (self.end as u64) << HASH_BITS | hash_bits(hash);
            if !table.insert(entry, |old| key_at(&self.bytes, (old >> HASH_BITS) as usize) == key) {
                self.duplicates += 1;
                self.first_duplicate.get_or_insert_with(|| (place, key.into()));
                continue;
            }
            if record.start != self.end {
                self.bytes.copy_within(record.clone(), self.end);
            }
            (self.end, self.count) = (self.end + record.len(), self.count + 1);
            if table.is_crowded() {
                table.grow()?;
            }
        }
        self.waiting_end = self.end;
        Ok(())
    }

    pub fn finish(mut self) -> Result<SharedFile> {
        self.settle()?;
        self.bytes[..HEADER_BYTES].copy_from_slice(&self.count.to_le_bytes());
        drop(self.bytes);
        self.arena.file().set_len(self.end as u64)?;
        Ok(self.arena)
    }
}
