//! The array that a perfect hash function indexes.

use super::{Check, Tags};
use crate::keys::{Error, KeyKind};

/// Slots that each begin with a tag.
pub trait Slots {
    type Slot: AsRef<[u8]> + AsMut<[u8]> + ?Sized;

    fn check(&self) -> Check;
    fn slot(&self, index: usize) -> Option<&Self::Slot>;
    fn slot_mut(&mut self, index: usize) -> Option<&mut Self::Slot>;
}

pub struct SlotArray<S> {
    pub slots: S,
    pub tags: Tags,
}

impl<S: Slots> SlotArray<S> {
    /// Each of `keys` is then to be [`put`](Self::put).
    pub fn new<K: KeyKind>(slots: S, keys: &[K::Key<'_>]) -> Result<Self, Error> {
        let check = slots.check();
        let mut array = Self { slots, tags: Tags::for_keys::<K>(check, keys) };
        // A blank tag is that of some key. The first key's is safe, as that key has another slot.
        if let (Check::Keys { .. }, [first, ..], Some(_)) =
            (check, keys, array.slots.slot(keys.len()))
        {
            let mut tag = vec![0; check.tag_bytes::<K>()];
            array.tags.write::<K>(check, *first, &mut tag)?;
            // If it lies apart, its own slot will put it at the same place.
            array.tags.apart.clear();
            for index in 0.. {
                let Some(slot) = array.slots.slot_mut(index) else { break };
                slot.as_mut()[..tag.len()].copy_from_slice(&tag);
            }
        }
        Ok(array)
    }

    /// Keys must come in their order. Returns the slot, for its value.
    #[inline]
    pub fn put<K: KeyKind>(
        &mut self,
        index: usize,
        key: K::Key<'_>,
    ) -> Result<&mut S::Slot, Error> {
        let check = self.slots.check();
        let slot = self.slots.slot_mut(index).ok_or("the function left its range")?;
        self.tags.write::<K>(check, key, &mut slot.as_mut()[..check.tag_bytes::<K>()])?;
        Ok(slot)
    }

    #[inline(always)]
    pub fn get<K: KeyKind>(&self, index: usize, key: K::Key<'_>) -> Option<&S::Slot> {
        let check = self.slots.check();
        let slot = self.slots.slot(index)?;
        let tag = &slot.as_ref()[..check.tag_bytes::<K>()];
        self.tags.matches::<K>(check, key, tag).then_some(slot)
    }
}
