//! Saving and loading a map.
//!
//! Its parts are the number of keys, the function, the keys that lie apart, the values, and the tags.

use super::container::{FORMAT_2, Label, Reader, Writer, replace_file, unreadable};
use super::map::TypedSlots;
use super::saving::label;
use super::value_reader::ValueReader;
use super::value_writer::ValueWriter;
use super::{Exported, Function, LoadError, Map, SaveError, Saved};
use crate::table::{Check, Slot, SlotArray, Tags};
use serde::{Serialize, de::DeserializeOwned};
use std::io::Read;
use std::marker::PhantomData;
use std::path::Path;

/// The one file in the folder of a saved map.
const FILE: &str = "map";

/// Tags are read in blocks of this many, which stay in the cache on their way to the slots.
const BLOCK: usize = 1024;

impl<X: Exported<Form: Saved>, const TAG: usize, V: Serialize> Map<X, TAG, V> {
    /// The map with its configuration and a checksum.
    pub fn to_bytes(&self) -> Result<Vec<u8>, SaveError> {
        let mut values = ValueWriter::default();
        let mut tags = Vec::with_capacity(TAG * self.array.slots.all.len());
        for slot in &self.array.slots.all {
            slot.value.serialize(&mut values)?;
            tags.extend_from_slice(&slot.tag);
        }
        let mut out = Writer::new(&map_label::<X>())?;
        out.part(&(self.len as u64).to_le_bytes());
        out.part(&self.function.library_bytes()?);
        out.part(&self.array.tags.apart);
        out.part(&values.bytes);
        out.part(&tags);
        Ok(out.finish())
    }

    /// Writes [`to_bytes`](Self::to_bytes) to the file `map` in `folder`, and replaces it in one step.
    pub fn save(&self, folder: &Path) -> Result<(), SaveError> {
        let bytes = self.to_bytes()?;
        let created = std::fs::create_dir_all(folder);
        created.map_err(|cause| SaveError::Io { path: folder.into(), cause })?;
        replace_file(&folder.join(FILE), &bytes)
    }
}

impl<X: Exported<Form: Saved>, const TAG: usize, V: DeserializeOwned> Map<X, TAG, V> {
    /// Reads [`to_bytes`](Self::to_bytes). Bytes that are damaged, those of another configuration,
    /// and values that this type can't hold unchanged give an error.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, LoadError> {
        Self::read(Reader::new(bytes, bytes.len() as u64, &map_label::<X>())?)
    }

    /// As [`from_bytes`](Self::from_bytes), of a folder that [`save`](Self::save) wrote.
    pub fn load(folder: &Path) -> Result<Self, LoadError> {
        let file = folder.join(FILE);
        if !file.exists() && folder.join("slots").exists() {
            return Err(LoadError::NotASave);
        }
        Self::read(Reader::of_file(&file, &map_label::<X>())?)
    }

    /// Opens a folder of format 1, to [`save`](Self::save) it anew.
    ///
    /// # Safety
    ///
    /// As for [`Function::load_format_1`]. The files `function` and `slots` must be of one save.
    pub unsafe fn load_format_1(folder: &Path) -> Result<Self, LoadError> {
        // SAFETY: the caller vouches for the file.
        let function = unsafe { Function::load_format_1(&folder.join("function")) }?;
        let file = folder.join("slots");
        let bytes = std::fs::read(&file).map_err(|cause| unreadable(&file, cause))?;
        let (apart, saved): (Vec<u8>, Vec<(&[u8], V)>) =
            postcard::from_bytes(&bytes).map_err(other_values)?;
        if saved.len() != function.range() {
            return Err(LoadError::Damaged);
        }
        let mut slots = Vec::with_capacity(saved.len());
        for (tag, value) in saved {
            let other_table = |_| LoadError::OtherSetting {
                found: format!("a map with tags of {} bytes", tag.len()),
                expected: map_label::<X>().name,
            };
            slots.push(Slot { tag: tag.try_into().map_err(other_table)?, value });
        }
        Ok(Self::of_parts(function, slots, apart, None))
    }

    fn read(mut input: Reader<impl Read>) -> Result<Self, LoadError> {
        let mut len = None;
        if input.format > FORMAT_2 {
            let bytes = input.part()?.try_into().map_err(|_| LoadError::Damaged)?;
            len = Some(u64::from_le_bytes(bytes) as usize);
        }
        // SAFETY: the label and the checksum show that this form wrote the part.
        let function = unsafe { Function::<X>::of_library_bytes(&input.part()?) }?;
        let apart = input.part()?;
        let bytes = input.part()?;
        let mut values = ValueReader::new(&bytes);
        let slots = if input.format > FORMAT_2 {
            read_slots(input, function.range(), || Ok(V::deserialize(&mut values)?))
        } else {
            read_slots(input, function.range(), || untyped_value(&mut values.unread))
        }?;
        if !values.unread.is_empty() {
            return Err(other_values("the saved ones are longer"));
        }
        Ok(Self::of_parts(function, slots, apart, len))
    }

    /// Earlier formats have no `len`. A map that stores no keys then counts each slot as one.
    fn of_parts(
        function: Function<X>,
        slots: Vec<Slot<TAG, V>>,
        apart: Vec<u8>,
        len: Option<usize>,
    ) -> Self {
        let slots = TypedSlots { all: slots.into(), exported: PhantomData };
        let array = SlotArray { slots, tags: Tags { apart } };
        let mut map = Self { len: len.unwrap_or(function.range()), function, array };
        if len.is_none() && matches!(X::CHECK, Check::Keys { .. }) {
            map.len = map.entries().count();
        }
        map
    }
}

/// Takes the tags from the last part, and gives each the next value.
fn read_slots<const TAG: usize, V>(
    mut input: Reader<impl Read>,
    count: usize,
    mut next_value: impl FnMut() -> Result<V, LoadError>,
) -> Result<Vec<Slot<TAG, V>>, LoadError> {
    if input.begin_part()? != count * TAG {
        return Err(LoadError::Damaged);
    }
    let mut slots = Vec::with_capacity(count);
    let mut block = [[0; TAG]; BLOCK];
    while slots.len() < count {
        let tags = &mut block[..BLOCK.min(count - slots.len())];
        input.fill(tags.as_flattened_mut())?;
        for &mut tag in tags {
            slots.push(Slot { tag, value: next_value()? });
        }
    }
    input.end_part()?;
    input.finish()?;
    Ok(slots)
}

/// Format 2 has its values as postcard writes them.
fn untyped_value<V: DeserializeOwned>(unread: &mut &[u8]) -> Result<V, LoadError> {
    let (value, rest) = postcard::take_from_bytes(unread).map_err(other_values)?;
    *unread = rest;
    Ok(value)
}

fn other_values(cause: impl ToString) -> LoadError {
    LoadError::OtherValues(cause.to_string())
}

fn map_label<X: Exported<Form: Saved>>() -> Label {
    Label { name: format!("a map with {} around {}", X::CHECK, X::NAME), ..label::<X>() }
}
