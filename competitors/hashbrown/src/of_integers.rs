use crate::hashing::Hashing;
use hashbrown::HashTable;
use phfbench_method::keys::{Error, Integers};
use std::marker::PhantomData;

pub struct Indices<H>(HashTable<(u64, u32)>, PhantomData<H>);

impl<H: Hashing> Indices<H> {
    pub fn new(keys: &[u64]) -> Result<Self, Error> {
        let mut table = HashTable::<(u64, u32)>::with_capacity(keys.len());
        for (&key, value) in keys.iter().zip(0..) {
            table.insert_unique(H::of::<Integers>(key), (key, value), |entry| {
                H::of::<Integers>(entry.0)
            });
        }
        Ok(Self(table, PhantomData))
    }

    #[inline(always)]
    pub fn get(&self, key: u64) -> Option<usize> {
        self.0.find(H::of::<Integers>(key), |entry| entry.0 == key).map(|entry| entry.1 as usize)
    }

    pub fn range(&self) -> usize {
        self.0.len()
    }

    pub fn size_in_bytes(&self) -> usize {
        size_of::<Self>() + self.0.allocation_size()
    }
}
