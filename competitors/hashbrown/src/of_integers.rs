use hashbrown::HashTable;
use phfbench_method::keys::{Error, Integers, KeyKind};

pub struct Map(HashTable<(u64, u32)>);

impl Map {
    pub fn new(keys: &[u64]) -> Result<Self, Error> {
        let mut table = HashTable::<(u64, u32)>::with_capacity(keys.len());
        for (&key, value) in keys.iter().zip(0..) {
            table.insert_unique(Integers::hash(key, 0), (key, value), |it| Integers::hash(it.0, 0));
        }
        Ok(Self(table))
    }

    #[inline(always)]
    pub fn get(&self, key: u64) -> Option<usize> {
        self.0.find(Integers::hash(key, 0), |entry| entry.0 == key).map(|entry| entry.1 as usize)
    }

    pub fn range(&self) -> usize {
        self.0.len()
    }

    pub fn size_in_bytes(&self) -> usize {
        size_of::<Self>() + self.0.allocation_size()
    }
}
