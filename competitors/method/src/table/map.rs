//! The map that `export --table` writes around a function. Here only the tests compile it.

use super::map::tests::{CHECK, Function, Kind, build};
use super::{Check, Slot, SlotArray, Slots};
use crate::keys::{Error, KeyKind};

pub type Key<'a> = <Kind as KeyKind>::Key<'a>;
type MapSlot<V> = Slot<{ CHECK.tag_bytes::<Kind>() }, V>;

/// A map from a fixed set of keys to values.
pub struct Map<V> {
    function: Function,
    array: SlotArray<Box<[MapSlot<V>]>>,
}

impl<V> Slots for Box<[MapSlot<V>]> {
    type Slot = MapSlot<V>;

    #[inline(always)]
    fn check(&self) -> Check {
        CHECK
    }

    #[inline(always)]
    fn slot(&self, index: usize) -> Option<&MapSlot<V>> {
        self.get(index)
    }

    fn slot_mut(&mut self, index: usize) -> Option<&mut MapSlot<V>> {
        self.get_mut(index)
    }
}

impl<V> Map<V> {
    /// `keys` must be distinct, and each gets one of `values`. An empty slot holds the default.
    pub fn new(keys: &[Key<'_>], values: impl IntoIterator<Item = V>) -> Result<Self, Error>
    where
        V: Default,
    {
        let function = build(keys)?;
        let blank = |_| MapSlot { tag: [0; _], value: V::default() };
        let slots: Box<[MapSlot<V>]> = (0..function.range()).map(blank).collect();
        let mut array = SlotArray::new::<Kind>(slots, keys)?;
        let mut values = values.into_iter();
        for &key in keys {
            let index = Option::<usize>::from(function.get(key)).unwrap_or(usize::MAX);
            array.put::<Kind>(index, key)?.value = values.next().ok_or("a key has no value")?;
        }
        match values.next() {
            Some(_) => Err("a value has no key".into()),
            None => Ok(Self { function, array }),
        }
    }

    #[inline(always)]
    pub fn get(&self, key: Key<'_>) -> Option<&V> {
        let index = Option::<usize>::from(self.function.get(key))?;
        self.array.get::<Kind>(index, key).map(|slot| &slot.value)
    }
}

#[cfg(test)]
#[path = "map_saving.rs"]
mod saving;

#[cfg(test)]
mod tests {
    use super::*;
    use std::path::Path;

    pub type Kind = crate::keys::Bytes;
    pub const CHECK: Check = Check::Keys { inline: 7 };

    /// A key's length, below this range.
    pub struct Function(usize);

    pub fn build(_: &[&[u8]]) -> Result<Function, Error> {
        Ok(Function(12))
    }

    impl Function {
        pub fn get(&self, key: &[u8]) -> usize {
            key.len()
        }

        pub fn range(&self) -> usize {
            self.0
        }

        pub fn save(&self, path: &Path) -> Result<(), Error> {
            Ok(std::fs::write(path, self.0.to_string())?)
        }

        pub fn load(path: &Path) -> Result<Self, Error> {
            Ok(Self(std::fs::read_to_string(path)?.parse()?))
        }
    }

    #[test]
    fn it_knows_short_and_long_keys_from_absent_ones_also_after_loading() {
        let keys: [&[u8]; 4] = [b"sycamores", b"oak", b"hawthorn", b"juniper"];
        let values = || keys.map(|key| String::from_utf8_lossy(key).into_owned());
        let map = Map::new(&keys, values()).unwrap();
        let folder = tempfile::tempdir().unwrap();
        map.save(folder.path()).unwrap();
        for map in [map, Map::load(folder.path()).unwrap()] {
            assert_eq!(keys.map(|key| map.get(key).cloned()), values().map(Some));
            for absent in ["", "elm", "hornbeam", "pine", "whitebeam", "beyond the range"] {
                assert_eq!(map.get(absent.as_bytes()), None, "{absent}");
            }
        }
        assert!(Map::new(&keys, [1]).is_err() && Map::new(&keys, 0..).is_err());
        std::fs::write(folder.path().join("function"), "13").unwrap();
        assert!(Map::<String>::load(folder.path()).is_err());
    }
}
