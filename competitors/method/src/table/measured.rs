//! The table that the harness times. A key's value is made from its position.

use super::{Check, SlotArray, Slots, Tags, first_word};
use crate::keys::{Error, KeyKind};

/// What a table answers for a key that it lacks. Else it answers the first word of the value.
pub const ABSENT: u64 = u64::MAX;

/// What a slot holds.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Layout {
    pub check: Check,
    /// The longest key that lies in its slot, in a table that stores keys whatever `check` is.
    pub inline: u8,
    pub value_bytes: usize,
}

impl Layout {
    pub const MOST_VALUE_BYTES: usize = 256;

    /// Writes the value of the key at `position`.
    #[inline]
    pub fn write_value(value: &mut [u8], position: usize) {
        let word = (position as u64).to_le_bytes();
        let (words, rest) = value.as_chunks_mut();
        words.fill(word);
        rest.iter_mut().zip(word).for_each(|(place, byte)| *place = byte);
    }

    /// What a table must answer for the key at `position`.
    pub fn answer_for(self, position: usize) -> u64 {
        first_word(&(position as u64).to_le_bytes()[..self.value_bytes.min(8)])
    }
}

struct Packed {
    check: Check,
    /// An export has this as a constant, so no lookup here works it out either.
    tag: usize,
    count: usize,
    stride: usize,
    bytes: Box<[u8]>,
}

impl Slots for Packed {
    type Slot = [u8];

    #[inline(always)]
    fn check(&self) -> Check {
        self.check
    }

    fn slot(&self, index: usize) -> Option<&[u8]> {
        (index < self.count).then(|| &self.bytes[index * self.stride..][..self.stride])
    }

    fn slot_mut(&mut self, index: usize) -> Option<&mut [u8]> {
        (index < self.count).then(|| &mut self.bytes[index * self.stride..][..self.stride])
    }
}

pub(crate) struct Measured(SlotArray<Packed>);

impl Measured {
    /// Keys get their slots in blocks of this many.
    const BLOCK: usize = 256;

    /// `place` writes the slots of the keys at some positions.
    pub fn new<K: KeyKind>(
        layout: Layout,
        range: usize,
        keys: &[K::Key<'_>],
        place: impl Fn(std::ops::Range<usize>, &mut [u64]),
    ) -> Result<Self, Error> {
        let tag = layout.check.tag_bytes::<K>();
        let stride = tag + layout.value_bytes;
        let bytes = vec![0; range.checked_mul(stride).ok_or("the range is too large")?].into();
        let slots = Packed { check: layout.check, tag, count: range, stride, bytes };
        let mut array = SlotArray::new::<K>(slots, keys)?;
        let mut indices = [0; Self::BLOCK];
        for start in (0..keys.len()).step_by(Self::BLOCK) {
            let block = start..keys.len().min(start + Self::BLOCK);
            place(block.clone(), &mut indices);
            for (position, &index) in block.zip(&indices) {
                let slot = array.put::<K>(index as usize, keys[position])?;
                Layout::write_value(&mut slot[tag..], position);
            }
        }
        Ok(Self(array))
    }

    /// What a loop of lookups needs.
    #[inline(always)]
    pub fn view(&self) -> View<'_> {
        let Packed { check, tag, count, stride, ref bytes } = self.0.slots;
        View { check, tag, count, stride, bytes, tags: &self.0.tags }
    }

    pub fn size_in_bytes(&self) -> usize {
        size_of::<Self>() + self.0.slots.bytes.len() + self.0.tags.apart.capacity()
    }
}

/// A table's fields by value. A loop keeps them in registers, where an export has constants.
#[derive(Clone, Copy)]
pub(crate) struct View<'a> {
    check: Check,
    tag: usize,
    count: usize,
    stride: usize,
    bytes: &'a [u8],
    tags: &'a Tags,
}

impl<'a> View<'a> {
    #[inline(always)]
    fn slot(self, index: u64) -> Option<&'a [u8]> {
        let start = (index < self.count as u64).then(|| index as usize * self.stride)?;
        // SAFETY: `bytes` has `count` slots of `stride` bytes.
        Some(unsafe { self.bytes.get_unchecked(start..start + self.stride) })
    }

    /// `index` is what the function gives `key`.
    #[inline(always)]
    pub fn answer<K: KeyKind>(self, index: u64, key: K::Key<'_>) -> u64 {
        let Some(slot) = self.slot(index) else { return ABSENT };
        // SAFETY: a slot begins with its tag.
        let (tag, value) = unsafe { slot.split_at_unchecked(self.tag) };
        if self.tags.matches::<K>(self.check, key, tag) { first_word(value) } else { ABSENT }
    }

    /// `None` unless each slot has a key of 8 bytes and a value.
    #[inline(always)]
    pub fn of_words(self) -> Option<Words<'a>> {
        let answer_bytes = 1 << (self.stride - self.tag).min(8).checked_ilog2()?;
        let is_key = matches!(self.check, Check::Keys { .. }) && self.tag == 8;
        is_key.then_some(Words { view: self, answer_bytes })
    }
}

/// A table that stores integer keys. Its lookups are so short that [`View::answer`]'s choices
/// would slow them by a third.
#[derive(Clone, Copy)]
pub(crate) struct Words<'a> {
    view: View<'a>,
    /// From 1 to 8.
    answer_bytes: usize,
}

impl Words<'_> {
    /// As [`View::answer`].
    #[inline(always)]
    pub fn answer<K: KeyKind>(self, index: u64, key: K::Key<'_>) -> u64 {
        let Some(slot) = self.view.slot(index) else { return ABSENT };
        // SAFETY: a slot has 8 bytes of its key, and then at least `answer_bytes`.
        let word_at = |start| unsafe { slot.as_ptr().add(start).cast::<[u8; 8]>().read() };
        if word_at(0) != *K::bytes(&key) {
            return ABSENT;
        }
        u64::from_le_bytes(word_at(self.answer_bytes)) >> (64 - 8 * self.answer_bytes)
    }
}
