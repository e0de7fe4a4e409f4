//! The map that `export --table` writes.

use super::hashing::Hashing;
use super::table::Swiss;
use super::{of_bytes, of_integers};
use phfbench_method::keys::AsKey;
use phfbench_method::library::{BuildError, Exported, Form, Key, ensure_distinct};
use phfbench_method::table::Slot;

/// A form of the hash map, which tells its hasher.
pub trait Hashed: Form {
    type Hasher: Hashing;
}

impl<H: Hashing> Hashed for of_bytes::Indices<H> {
    type Hasher = H;
}

impl<H: Hashing> Hashed for of_integers::Indices<H> {
    type Hasher = H;
}

type SwissOf<F, S> = Swiss<<F as Form>::Keys, <F as Hashed>::Hasher, S>;

/// A map from a fixed set of keys to values. Each slot has a tag of `TAG` bytes.
pub struct Map<X: Exported<Form: Hashed>, const TAG: usize, V>(SwissOf<X::Form, Slot<TAG, V>>);

impl<X: Exported<Form: Hashed>, const TAG: usize, V> Map<X, TAG, V> {
    /// Each of `keys` gets one of `values`, and two equal keys give an error.
    pub fn new(
        keys: &[Key<'_, X::Form>],
        values: impl IntoIterator<Item = V>,
    ) -> Result<Self, BuildError> {
        ensure_distinct::<<X::Form as Form>::Keys>(keys)?;
        // One more shows that there are too many.
        let values: Vec<V> = values.into_iter().take(keys.len() + 1).collect();
        if values.len() < keys.len() {
            return Err(BuildError::KeyWithoutValue);
        }
        if values.len() > keys.len() {
            return Err(BuildError::ValueWithoutKey);
        }
        let mut values = values.into_iter();
        let slot = |_| Ok(Slot { tag: [0; _], value: values.next().expect("they were counted") });
        Swiss::new(X::CHECK, keys, slot).map(Self).map_err(BuildError::Method)
    }

    /// The value of `key`.
    #[inline(always)]
    pub fn get(&self, key: impl AsKey<<X::Form as Form>::Keys>) -> Option<&V> {
        self.0.get(X::CHECK, key.as_key()).map(|slot| &slot.value)
    }

    pub fn contains_key(&self, key: impl AsKey<<X::Form as Form>::Keys>) -> bool {
        self.get(key).is_some()
    }

    /// The number of keys.
    pub fn len(&self) -> usize {
        self.0.table.len()
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// All keys with their values, in no particular order.
    pub fn iter(&self) -> impl Iterator<Item = (Key<'_, X::Form>, &V)> {
        self.0.table.iter().filter_map(|slot| {
            Some((self.0.tags.key::<<X::Form as Form>::Keys>(&slot.tag)?, &slot.value))
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use phfbench_method::library::Settings;
    use phfbench_method::table::Check;

    struct OfIntegers;

    impl Exported for OfIntegers {
        type Form = of_integers::Indices<crate::hashing::Foldhash>;
        const NAME: &str = "";
        const LIBRARY: &str = "";
        const SETTINGS: Settings<'static> = Settings { values: &[], threads: 1 };
        const CHECK: Check = Check::Keys { inline: 7 };
    }

    #[test]
    fn it_finds_its_keys_and_no_others() {
        let map = Map::<OfIntegers, 8, _>::new(&[4, 9], ["four", "nine"]).unwrap();
        assert_eq!([9, 0, 4].map(|key| map.get(key)), [Some(&"nine"), None, Some(&"four")]);
        assert_eq!((map.len(), map.iter().max()), (2, Some((9, &"nine"))));
        assert!(Map::<OfIntegers, 8, _>::new(&[4, 4], [1, 2]).is_err());
    }
}
