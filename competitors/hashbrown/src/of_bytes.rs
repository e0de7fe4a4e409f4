use hashbrown::HashTable;
use phfbench_method::keys::{Bytes, Error, KeyKind};

pub struct Map {
    /// All keys, one after another, which is smaller and faster than a box for each.
    copies: Vec<u8>,
    table: HashTable<Entry>,
}

/// Where a key's copy lies, and its value.
struct Entry {
    start: usize,
    length: u32,
    value: u32,
}

impl Map {
    pub fn new(keys: &[&[u8]]) -> Result<Self, Error> {
        let mut copies = Vec::with_capacity(keys.iter().map(|key| key.len()).sum());
        let mut table = HashTable::with_capacity(keys.len());
        let rehash = |entry: &Entry| Bytes::hash(keys[entry.value as usize], 0);
        for (key, value) in keys.iter().zip(0..) {
            let entry = Entry { start: copies.len(), length: key.len().try_into()?, value };
            copies.extend_from_slice(key);
            table.insert_unique(Bytes::hash(key, 0), entry, rehash);
        }
        Ok(Self { copies, table })
    }

    #[inline(always)]
    pub fn get(&self, key: &[u8]) -> Option<usize> {
        let is_key = |entry: &Entry| &self.copies[entry.start..][..entry.length as usize] == key;
        self.table.find(Bytes::hash(key, 0), is_key).map(|entry| entry.value as usize)
    }

    pub fn range(&self) -> usize {
        self.table.len()
    }

    pub fn size_in_bytes(&self) -> usize {
        size_of::<Self>() + self.copies.capacity() + self.table.allocation_size()
    }
}
