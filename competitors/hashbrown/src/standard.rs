//! The map that most programs have: the standard library's, with owned keys and its default hasher.

use phfbench_method::anyhow::{Result, bail};
use phfbench_method::keys::{Bytes, Integers, Supplied};
use phfbench_method::table::{ABSENT, Layout, first_word};
use phfbench_method::{Built, Config, Info, Keys, Ladder, Marker, Method, Request, Style};
use std::collections::HashMap;
use std::hash::Hash;

pub struct StdHashMap;

impl Method for StdHashMap {
    fn info(&self) -> Info {
        Info {
            name: "stdhashmap",
            label: "std HashMap",
            citation: "Rust's standard library, with owned keys",
            library: "std",
            hash: "SipHash-1-3",
            style: Style::solid(0x999999, Marker::Pentagon),
            parallel: false,
            own_table: Some(build_table),
            ..Info::USUAL
        }
    }

    fn ladders(&self, _: &Request) -> Vec<Ladder> {
        vec![Ladder::of(1.0, "", [""])]
    }

    fn build<'keys>(
        &self,
        _: &Config,
        keys: &'keys [&'keys [u8]],
        _: usize,
    ) -> Result<Built<'keys>> {
        Ok(indices::<Bytes>(keys))
    }

    fn takes_integers(&self) -> bool {
        true
    }

    fn build_from_integers<'keys>(
        &self,
        _: &Config,
        keys: &'keys [u64],
        _: usize,
    ) -> Result<Built<'keys>> {
        Ok(indices::<Integers>(keys))
    }
}

/// A kind of keys as a map owns it.
trait Owning: Supplied {
    type Owned: Hash + Eq + Sync;

    fn own(key: Self::Key<'_>) -> Self::Owned;

    fn find<'m, V>(map: &'m HashMap<Self::Owned, V>, key: Self::Key<'_>) -> Option<&'m V>;
}

impl Owning for Bytes {
    /// It is laid out as a `String` is.
    type Owned = Vec<u8>;

    fn own(key: &[u8]) -> Vec<u8> {
        key.to_vec()
    }

    #[inline(always)]
    fn find<'m, V>(map: &'m HashMap<Vec<u8>, V>, key: Self::Key<'_>) -> Option<&'m V> {
        map.get(key)
    }
}

impl Owning for Integers {
    type Owned = u64;

    fn own(key: Self::Key<'_>) -> u64 {
        key
    }

    #[inline(always)]
    fn find<'m, V>(map: &'m HashMap<u64, V>, key: Self::Key<'_>) -> Option<&'m V> {
        map.get(&key)
    }
}

fn filled<K: Owning, V>(keys: &[K::Key<'_>], value: impl Fn(usize) -> V) -> HashMap<K::Owned, V> {
    let mut map = HashMap::with_capacity(keys.len());
    for (position, &key) in keys.iter().enumerate() {
        map.insert(K::own(key), value(position));
    }
    map
}

fn indices<K: Owning>(keys: &[K::Key<'_>]) -> Built<'static> {
    let map = filled::<K, u32>(keys, |position| position as u32);
    let get = move |key: K::Key<'_>| K::find(&map, key).map_or(u64::MAX, |&index| index.into());
    Built::of::<K>(keys.len(), None, get)
}

fn build_table(_: &Config, keys: Keys, layout: Layout) -> Result<Built<'static>> {
    match keys {
        Keys::Bytes(keys) => table::<Bytes>(keys, layout.value_bytes),
        Keys::Integers(keys) => table::<Integers>(keys, layout.value_bytes),
    }
}

fn table<K: Owning>(keys: &[K::Key<'_>], value_bytes: usize) -> Result<Built<'static>> {
    Ok(match value_bytes {
        0..=8 => with_values_of::<K, 8>(keys, value_bytes),
        9..=16 => with_values_of::<K, 16>(keys, value_bytes),
        17..=32 => with_values_of::<K, 32>(keys, value_bytes),
        33..=64 => with_values_of::<K, 64>(keys, value_bytes),
        65..=128 => with_values_of::<K, 128>(keys, value_bytes),
        129..=256 => with_values_of::<K, 256>(keys, value_bytes),
        _ => bail!("a value of {value_bytes} bytes is too large"),
    })
}

/// It is charged what a program's map asks for, and not what the allocator adds to each key.
fn with_values_of<K: Owning, const SIZE: usize>(
    keys: &[K::Key<'_>],
    value_bytes: usize,
) -> Built<'static> {
    let map = filled::<K, _>(keys, |position| {
        let mut value = [0; SIZE];
        Layout::write_value(&mut value[..value_bytes], position);
        value
    });
    // Its slots are a power of two, of which it fills up to seven in eight. Each has a control byte.
    let slots = map.capacity().next_power_of_two();
    let slot = size_of::<K::Owned>() + value_bytes.next_multiple_of(align_of::<K::Owned>()) + 1;
    let copies: usize = keys.iter().map(|key| K::bytes(key).len()).sum();
    let bytes = size_of_val(&map) + slots * slot + if K::IS_INTEGER { 0 } else { copies };
    Built::table::<K>(
        bytes,
        #[inline(always)]
        move |key| K::find(&map, key).map_or(ABSENT, |value| first_word(&value[..value_bytes])),
    )
}
