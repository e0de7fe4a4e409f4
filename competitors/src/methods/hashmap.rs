use crate::key::{Bytes, LibraryKey};
use crate::{Built, Config, Info, Ladder, Marker, Method, Request, Style};
use hashbrown::HashTable;
use sichash::Key;

pub struct HashMap;

/// Where a key's copy lies, and its value.
struct Entry {
    start: usize,
    length: u32,
    value: u32,
}

impl Method for HashMap {
    fn info(&self) -> Info {
        Info {
            name: "hashmap",
            label: "Hash map",
            citation: "A SwissTable from key to index, which stores the keys: a baseline",
            library: "hashbrown",
            version: "0.16.1",
            style: Style::hollow(0x999999, Marker::Plus),
            parallel: false,
            ..Info::USUAL
        }
    }

    fn is_baseline(&self) -> bool {
        true
    }

    fn ladders(&self, _: &Request) -> Vec<Ladder> {
        vec![Ladder::of(1.0, "", [""])]
    }

    fn build<'keys>(
        &self,
        _config: &Config,
        keys: &'keys [&'keys [u8]],
        _threads: usize,
    ) -> anyhow::Result<Built<'keys>> {
        Ok(of_bytes(Bytes::wrap(keys)))
    }

    fn takes_integers(&self) -> bool {
        true
    }

    fn build_from_integers<'keys>(
        &self,
        _config: &Config,
        keys: &'keys [u64],
        _threads: usize,
    ) -> anyhow::Result<Built<'keys>> {
        Ok(of_integers(keys))
    }
}

/// The copies lie in one block, which is smaller and faster than a box for each.
fn of_bytes(keys: &[Bytes]) -> Built<'static> {
    let mut copies = Vec::with_capacity(keys.iter().map(|key| key.bytes().len()).sum());
    let mut table = HashTable::with_capacity(keys.len());
    for (key, value) in keys.iter().zip(0..) {
        let entry = Entry { start: copies.len(), length: key.bytes().len() as u32, value };
        copies.extend_from_slice(key.bytes());
        table.insert_unique(key.hash64(0), entry, |entry| keys[entry.value as usize].hash64(0));
    }
    Built::of(
        keys.len(),
        None,
        #[inline(always)]
        move |key: Bytes| {
            let is_key =
                |entry: &Entry| &copies[entry.start..][..entry.length as usize] == key.bytes();
            table.find(key.hash64(0), is_key).map_or(u64::MAX, |entry| entry.value.into())
        },
    )
}

fn of_integers(keys: &[u64]) -> Built<'static> {
    let mut table = HashTable::<(u64, u32)>::with_capacity(keys.len());
    for (&key, value) in keys.iter().zip(0..) {
        table.insert_unique(key.hash64(0), (key, value), |(key, _)| key.hash64(0));
    }
    Built::of(
        keys.len(),
        None,
        #[inline(always)]
        move |key: u64| {
            table
                .find(key.hash64(0), |entry| entry.0 == key)
                .map_or(u64::MAX, |entry| entry.1.into())
        },
    )
}
