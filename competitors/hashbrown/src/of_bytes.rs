use super::hashing::Hashing;
use hashbrown::HashTable;
use phfbench_method::keys::{Bytes, Error};
use phfbench_method::library::{Form, Settings};
use std::marker::PhantomData;

pub struct Indices<H> {
    hashing: PhantomData<H>,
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

impl<H: Hashing> Form for Indices<H> {
    type Keys = Bytes;
    type Value = Option<usize>;

    fn new(keys: &[&[u8]], _: &Settings) -> Result<Self, Error> {
        let mut copies = Vec::with_capacity(keys.iter().map(|key| key.len()).sum());
        let mut table = HashTable::with_capacity(keys.len());
        let rehash = |entry: &Entry| H::of::<Bytes>(keys[entry.value as usize]);
        for (key, value) in keys.iter().zip(0..) {
            let entry = Entry { start: copies.len(), length: key.len().try_into()?, value };
            copies.extend_from_slice(key);
            table.insert_unique(H::of::<Bytes>(key), entry, rehash);
        }
        Ok(Self { hashing: PhantomData, copies, table })
    }

    #[inline(always)]
    fn get(&self, key: &[u8]) -> Option<usize> {
        let is_key = |entry: &Entry| &self.copies[entry.start..][..entry.length as usize] == key;
        self.table.find(H::of::<Bytes>(key), is_key).map(|entry| entry.value as usize)
    }

    fn range(&self) -> usize {
        self.table.len()
    }

    fn size_in_bytes(&self) -> Option<usize> {
        Some(size_of::<Self>() + self.copies.capacity() + self.table.allocation_size())
    }
}
