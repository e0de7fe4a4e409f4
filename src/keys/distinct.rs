//! Collecting the first copy of each key in a new arena. Duplicates take no memory.

use super::SharedFile;
use super::arena::{HEADER_BYTES, LENGTH_BYTES, key_at};
use anyhow::{Context, Result, anyhow, ensure};
use hashbrown::HashTable;
use hashbrown::hash_table::Entry;
use memmap2::MmapMut;
use xxhash_rust::xxh3::xxh3_64;

/// Many tables grow one at a time, so growing never needs much more memory than they hold.
const TABLES: usize = 256;

/// An entry is a record's offset, above this many bits of its hash. With them a table can grow
/// without reading the keys.
const HASH_BITS: u32 = 24;
const MAX_BYTES: usize = 1 << (u64::BITS - HASH_BITS);

const NO_MEMORY: &str = "there is not enough memory for the keys";

pub struct Distinct {
    arena: SharedFile,
    bytes: MmapMut,
    end: usize,
    count: u64,
    tables: Vec<HashTable<u64>>,
}

fn hash_bits(entry: u64) -> u64 {
    entry & ((1 << HASH_BITS) - 1)
}

/// A table reads both ends of a hash.
fn table_hash(entry: &u64) -> u64 {
    hash_bits(*entry).wrapping_mul(0x9E37_79B9_7F4A_7C15)
}

/// Pages that are never written take no memory.
fn map_with_length(arena: &SharedFile, length: usize) -> Result<MmapMut> {
    arena.file().set_len(length as u64).context(NO_MEMORY)?;
    // SAFETY: no other process knows of the file yet, and only the latest mapping is used.
    unsafe { MmapMut::map_mut(arena.file()) }.context(NO_MEMORY)
}

impl Distinct {
    pub fn new() -> Result<Self> {
        let arena = SharedFile::new().context("can't make a file for the keys")?;
        let bytes = map_with_length(&arena, 1 << 20)?;
        Ok(Self {
            arena,
            bytes,
            end: HEADER_BYTES,
            count: 0,
            tables: vec![HashTable::new(); TABLES],
        })
    }

    pub fn count(&self) -> u64 {
        self.count
    }

    pub fn key_bytes(&self) -> u64 {
        (self.end - HEADER_BYTES) as u64 - self.count * LENGTH_BYTES as u64
    }

    /// Returns whether the key is new.
    pub fn insert(&mut self, key: &[u8]) -> Result<bool> {
        let record = self.end..self.end + LENGTH_BYTES + key.len();
        if record.end > self.bytes.len() {
            ensure!(record.end < MAX_BYTES, "the keys pass the limit of 1 TiB");
            self.bytes = map_with_length(&self.arena, 2 * record.end)?;
        }
        let hash = xxh3_64(key);
        let entry = (record.start as u64) << HASH_BITS | hash_bits(hash);
        let table = &mut self.tables[(hash >> HASH_BITS) as usize % TABLES];
        table.try_reserve(1, table_hash).map_err(|_| anyhow!(NO_MEMORY))?;
        let is_same = |&old: &u64| {
            hash_bits(old) == hash_bits(entry)
                && key_at(&self.bytes, (old >> HASH_BITS) as usize) == key
        };
        let Entry::Vacant(place) = table.entry(table_hash(&entry), is_same, table_hash) else {
            return Ok(false);
        };
        place.insert(entry);
        (self.end, self.count) = (record.end, self.count + 1);
        let (length, bytes) = self.bytes[record].split_at_mut(LENGTH_BYTES);
        length.copy_from_slice(&(key.len() as u32).to_le_bytes());
        bytes.copy_from_slice(key);
        Ok(true)
    }

    pub fn finish(mut self) -> Result<SharedFile> {
        self.bytes[..HEADER_BYTES].copy_from_slice(&self.count.to_le_bytes());
        drop(self.bytes);
        self.arena.file().set_len(self.end as u64)?;
        Ok(self.arena)
    }
}
