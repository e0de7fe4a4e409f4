//! The map that `export --table` writes.

use super::hashing::Hashing;
use super::table::Swiss;
use super::{of_bytes, of_integers};
use phfbench_method::keys::Error;
use phfbench_method::library::{Exported, Form, Key, ensure_distinct};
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
    ) -> Result<Self, Error> {
        ensure_distinct::<<X::Form as Form>::Keys>(keys)?;
        let mut values = values.into_iter();
        let slot = |_| Ok(Slot { tag: [0; _], value: values.next().ok_or("a key has no value")? });
        let table = Swiss::new(X::CHECK, keys, slot)?;
        match values.next() {
            Some(_) => Err("a value has no key".into()),
            None => Ok(Self(table)),
        }
    }

    /// The value of `key`.
    #[inline(always)]
    pub fn get(&self, key: Key<'_, X::Form>) -> Option<&V> {
        self.0.get(X::CHECK, key).map(|slot| &slot.value)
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
        const SETTINGS: Settings<'static> = Settings { values: &[], threads: 1 };
        const CHECK: Check = Check::Keys { inline: 7 };
    }

    #[test]
    fn it_finds_its_keys_and_no_others() {
        let map = Map::<OfIntegers, 8, _>::new(&[4, 9], ["four", "nine"]).unwrap();
        assert_eq!([9, 0, 4].map(|key| map.get(key)), [Some(&"nine"), None, Some(&"four")]);
        assert!(Map::<OfIntegers, 8, _>::new(&[4, 4], [1, 2]).is_err());
    }
}
