//! A map around a function.

use super::{Exported, Form, Function, Key};
use crate::keys::Error;
use crate::table::{Check, Slot, SlotArray, Slots};
use std::marker::PhantomData;

/// A map from a fixed set of keys to values. Each slot has a tag of `TAG` bytes.
pub struct Map<X: Exported, const TAG: usize, V> {
    pub(super) function: Function<X>,
    pub(super) array: SlotArray<TypedSlots<X, TAG, V>>,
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
    ) -> Result<Self, Error>
    where
        V: Default,
    {
        let function = Function::<X>::new(keys)?;
        let blank = |_| Slot { tag: [0; TAG], value: V::default() };
        let all = (0..function.range()).map(blank).collect();
        let slots = TypedSlots { all, exported: PhantomData };
        let mut array = SlotArray::new::<<X::Form as Form>::Keys>(slots, keys)?;
        let mut values = values.into_iter();
        for &key in keys {
            let index = function.get(key).into().unwrap_or(usize::MAX);
            let slot = array.put::<<X::Form as Form>::Keys>(index, key)?;
            slot.value = values.next().ok_or("a key has no value")?;
        }
        match values.next() {
            Some(_) => Err("a value has no key".into()),
            None => Ok(Self { function, array }),
        }
    }

    /// The value of `key`.
    #[inline(always)]
    pub fn get(&self, key: Key<'_, X::Form>) -> Option<&V> {
        let index = self.function.form.as_ref()?.get(key).into()?;
        self.array.get::<<X::Form as Form>::Keys>(index, key).map(|slot| &slot.value)
    }
}
