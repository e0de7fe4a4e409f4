//! A map around a function.

use super::{BuildError, Exported, Form, Function, Key};
use crate::keys::AsKey;
use crate::table::{Check, Slot, SlotArray, Slots};
use std::marker::PhantomData;

type Kind<X> = <<X as Exported>::Form as Form>::Keys;

/// A map from a fixed set of keys to values. Each slot has a tag of `TAG` bytes.
pub struct Map<X: Exported, const TAG: usize, V> {
    pub(super) function: Function<X>,
    pub(super) array: SlotArray<TypedSlots<X, TAG, V>>,
    pub(super) len: usize,
}

pub(super) struct TypedSlots<X, const TAG: usize, V> {
    pub(super) all: Box<[Slot<TAG, V>]>,
    pub(super) exported: PhantomData<X>,
}

impl<X: Exported, const TAG: usize, V> Slots for TypedSlots<X, TAG, V> {
    type Slot = Slot<TAG, V>;

    #[inline(always)]
    fn check(&self) -> Check {
        X::CHECK
    }

    #[inline(always)]
    fn slot(&self, index: usize) -> Option<&Self::Slot> {
        self.all.get(index)
    }

    fn slot_mut(&mut self, index: usize) -> Option<&mut Self::Slot> {
        self.all.get_mut(index)
    }
}

impl<X: Exported, const TAG: usize, V> Map<X, TAG, V> {
    /// Each of `keys` gets one of `values`, and two equal keys give an error. An empty slot holds
    /// the default.
    pub fn new(
        keys: &[Key<'_, X::Form>],
        values: impl IntoIterator<Item = V>,
    ) -> Result<Self, BuildError>
    where
        V: Default,
    {
        let function = Function::<X>::new(keys)?;
        let blank = |_| Slot { tag: [0; TAG], value: V::default() };
        let all = (0..function.range()).map(blank).collect();
        let slots = TypedSlots { all, exported: PhantomData };
        let mut array = SlotArray::new::<Kind<X>>(slots, keys).map_err(BuildError::Method)?;
        let mut values = values.into_iter();
        for &key in keys {
            let index = index_of(&function, key).unwrap_or(usize::MAX);
            let slot = array.put::<Kind<X>>(index, key).map_err(BuildError::Method)?;
            slot.value = values.next().ok_or(BuildError::KeyWithoutValue)?;
        }
        match values.next() {
            Some(_) => Err(BuildError::ValueWithoutKey),
            None => Ok(Self { function, array, len: keys.len() }),
        }
    }

    /// The value of `key`.
    #[inline(always)]
    pub fn get(&self, key: impl AsKey<Kind<X>>) -> Option<&V> {
        let key = key.as_key();
        self.array.get::<Kind<X>>(index_of(&self.function, key)?, key).map(|slot| &slot.value)
    }

    /// Whether [`get`](Self::get) finds a value.
    pub fn contains_key(&self, key: impl AsKey<Kind<X>>) -> bool {
        self.get(key).is_some()
    }

    /// The number of keys.
    pub fn len(&self) -> usize {
        self.len
    }

    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// All keys with their values, in no particular order. It compiles only if the map stores its keys.
    pub fn iter(&self) -> impl Iterator<Item = (Key<'_, X::Form>, &V)> {
        const { assert!(matches!(X::CHECK, Check::Keys { .. }), "`iter` needs --table keys") };
        self.entries()
    }

    pub(super) fn entries(&self) -> impl Iterator<Item = (Key<'_, X::Form>, &V)> {
        self.array.slots.all.iter().enumerate().filter_map(|(index, slot)| {
            let key = self.array.tags.key::<Kind<X>>(&slot.tag)?;
            // An empty slot has the key of another.
            (index_of(&self.function, key) == Some(index)).then_some((key, &slot.value))
        })
    }
}

#[inline(always)]
fn index_of<X: Exported>(function: &Function<X>, key: Key<'_, X::Form>) -> Option<usize> {
    function.form.as_ref()?.get(key).into()
}
