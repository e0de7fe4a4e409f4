//! The map that `export --table` writes. Here only the tests compile it.

use crate::map::tests::{CHECK, Hasher, Kind};
use crate::table::Swiss;
use phfbench_method::keys::{Error, KeyKind};
use phfbench_method::table::Slot;

pub type Key<'a> = <Kind as KeyKind>::Key<'a>;

/// A map from a fixed set of keys to values.
pub struct Map<V>(Swiss<Kind, Hasher, Slot<{ CHECK.tag_bytes::<Kind>() }, V>>);

impl<V> Map<V> {
    /// `keys` must be distinct, and each gets one of `values`.
    pub fn new(keys: &[Key<'_>], values: impl IntoIterator<Item = V>) -> Result<Self, Error> {
        let mut values = values.into_iter();
        let slot = |_| Ok(Slot { tag: [0; _], value: values.next().ok_or("a key has no value")? });
        let table = Swiss::new(CHECK, keys, slot)?;
        match values.next() {
            Some(_) => Err("a value has no key".into()),
            None => Ok(Self(table)),
        }
    }

    #[inline(always)]
    pub fn get(&self, key: Key<'_>) -> Option<&V> {
        self.0.get(CHECK, key).map(|slot| &slot.value)
    }
}

#[cfg(test)]
mod tests {
    use phfbench_method::table::Check;

    pub type Kind = phfbench_method::keys::Integers;
    pub type Hasher = crate::hashing::Foldhash;
    pub const CHECK: Check = Check::Keys { inline: 7 };

    #[test]
    fn it_finds_its_keys_and_no_others() {
        let map = super::Map::new(&[4, 9], ["four", "nine"]).unwrap();
        assert_eq!([9, 0, 4].map(|key| map.get(key)), [Some(&"nine"), None, Some(&"four")]);
    }
}
