use crate::SpecError;
use crate::export::{Dependency, Export, Parts, Wanted};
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

    fn export(&self, wanted: &Wanted) -> Result<Export, SpecError> {
        let [items, build, get, size] =
            if wanted.integers { EXPORTED_FOR_INTEGERS } else { EXPORTED_FOR_BYTES };
        let parts = Parts {
            dependencies: vec![Dependency::Pinned(
                "hashbrown",
                self.info().version,
                "default-features = false",
            )],
            foreign_key: "gets `None`",
            imports: "use hashbrown::HashTable;",
            items,
            build,
            get,
            get_is_optional: true,
            size: Some(size),
            ..Parts::usual()
        };
        parts.assemble(wanted)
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

const EXPORTED_FOR_BYTES: [&str; 4] = [
    "
struct Inner {
    /// All keys, one after another.
    copies: Vec<u8>,
    table: HashTable<Entry>,
}

struct Entry {
    start: usize,
    length: u32,
    value: u32,
}",
    "
let mut copies = Vec::with_capacity(keys.iter().map(|key| key.len()).sum());
let mut table = HashTable::with_capacity(keys.len());
let rehash = |entry: &Entry| xxh3_64_with_seed(keys[entry.value as usize], 0);
for (key, value) in keys.iter().zip(0..) {
    let entry = Entry { start: copies.len(), length: key.len().try_into()?, value };
    copies.extend_from_slice(key);
    table.insert_unique(xxh3_64_with_seed(key, 0), entry, rehash);
}
let inner = Inner { copies, table };",
    "
let Inner { copies, table } = &self.inner;
let is_key = |entry: &Entry| &copies[entry.start..][..entry.length as usize] == key;
table.find(xxh3_64_with_seed(key, 0), is_key).map(|entry| entry.value as usize)",
    "size_of::<Inner>() + self.inner.copies.capacity() + self.inner.table.allocation_size()",
];

const EXPORTED_FOR_INTEGERS: [&str; 4] = [
    "
type Inner = HashTable<(u64, u32)>;

#[inline(always)]
fn hash(key: u64) -> u64 {
    xxh3_64_with_seed(&key.to_le_bytes(), 0)
}",
    "
let mut inner = Inner::with_capacity(keys.len());
for (&key, value) in keys.iter().zip(0..) {
    inner.insert_unique(hash(key), (key, value), |entry| hash(entry.0));
}",
    "self.inner.find(hash(key), |entry| entry.0 == key).map(|entry| entry.1 as usize)",
    "size_of::<Inner>() + self.inner.allocation_size()",
];
