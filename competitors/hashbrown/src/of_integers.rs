use super::hashing::Hashing;
use hashbrown::HashTable;
use phfbench_method::keys::{Error, Integers};
use phfbench_method::library::{Form, Settings};
use std::marker::PhantomData;

pub struct Indices<H>(HashTable<(u64, u32)>, PhantomData<H>);

impl<H: Hashing> Form for Indices<H> {
    type Keys = Integers;
    type Value = Option<usize>;

    fn new(keys: &[u64], _: &Settings) -> Result<Self, Error> {
        let mut table = HashTable::<(u64, u32)>::with_capacity(keys.len());
        for (&key, value) in keys.iter().zip(0..) {
            table.insert_unique(H::of::<Integers>(key), (key, value), |entry| {
                H::of::<Integers>(entry.0)
            });
        }
        Ok(Self(table, PhantomData))
    }

    #[inline(always)]
    fn get(&self, key: u64) -> Option<usize> {
        self.0.find(H::of::<Integers>(key), |entry| entry.0 == key).map(|entry| entry.1 as usize)
    }

    fn range(&self) -> usize {
        self.0.len()
    }

    fn size_in_bytes(&self) -> Option<usize> {
        Some(size_of::<Self>() + self.0.allocation_size())
    }
}
