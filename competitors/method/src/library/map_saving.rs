//! Saving and loading a map.
//!
//! Its parts are the function, the keys that lie apart, the values in postcard's format, and the tags.

use super::container::{MAYBE_FORMAT_1, Reader, Writer, replace_file};
use super::map::TypedSlots;
use super::{Exported, Function, Map, Saved};
use crate::keys::Error;
use crate::table::{Slot, SlotArray, Tags};
use serde::{Serialize, de::DeserializeOwned};
use std::io::Read;
use std::marker::PhantomData;
use std::path::Path;

/// The one file in the folder of a saved map.
const FILE: &str = "map";

/// Tags are read in blocks of this many, which stay in the cache on their way to the slots.
const BLOCK: usize = 1024;

const OTHER_VALUES: &str = "the map was saved with values of another type";
const OTHER_SLOTS: &str = "the slots are not those of the function";

impl<X: Exported<Form: Saved>, const TAG: usize, V: Serialize> Map<X, TAG, V> {
    /// The map with its configuration and a checksum.
    pub fn to_bytes(&self) -> Result<Vec<u8>, Error> {
        let mut values = Vec::new();
        let mut tags = Vec::with_capacity(TAG * self.array.slots.all.len());
        for slot in &self.array.slots.all {
            values = postcard::to_extend(&slot.value, values)?;
            tags.extend_from_slice(&slot.tag);
        }
        let mut out = Writer::new(&name::<X>());
        out.part(&self.function.library_bytes()?);
        out.part(&self.array.tags.apart);
        out.part(&values);
        out.part(&tags);
        Ok(out.finish())
    }

    /// Writes [`to_bytes`](Self::to_bytes) to the file `map` in `folder`, and replaces it in one step.
    pub fn save(&self, folder: &Path) -> Result<(), Error> {
        std::fs::create_dir_all(folder)?;
        replace_file(&folder.join(FILE), &self.to_bytes()?)
    }
}

impl<X: Exported<Form: Saved>, const TAG: usize, V: DeserializeOwned> Map<X, TAG, V> {
    /// Reads [`to_bytes`](Self::to_bytes) of a map with values of this type. Bytes that are damaged,
    /// or those of another configuration, give an error.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Error> {
        Self::read(Reader::new(bytes, bytes.len() as u64, &name::<X>())?)
    }

    /// As [`from_bytes`](Self::from_bytes), of a folder that [`save`](Self::save) wrote.
    pub fn load(folder: &Path) -> Result<Self, Error> {
        let file = folder.join(FILE);
        if !file.exists() && folder.join("slots").exists() {
            return Err(MAYBE_FORMAT_1.into());
        }
        Self::read(Reader::of_file(&file, &name::<X>())?)
    }

    /// Opens a folder of format 1, to [`save`](Self::save) it anew.
    ///
    /// # Safety
    ///
    /// As for [`Function::load_format_1`]. The files `function` and `slots` must be of one save.
    pub unsafe fn load_format_1(folder: &Path) -> Result<Self, Error> {
        // SAFETY: the caller vouches for the file.
        let function = unsafe { Function::load_format_1(&folder.join("function")) }?;
        let bytes = std::fs::read(folder.join("slots"))?;
        let (apart, saved): (Vec<u8>, Vec<(&[u8], V)>) = postcard::from_bytes(&bytes)?;
        if saved.len() != function.range() {
            return Err(OTHER_SLOTS.into());
        }
        let mut slots = Vec::with_capacity(saved.len());
        for (tag, value) in saved {
            let tag =
                tag.try_into().map_err(|_| "it was saved with another --table or --inline-keys")?;
            slots.push(Slot { tag, value });
        }
        Ok(Self::of_parts(function, slots, apart))
    }

    fn read(mut input: Reader<impl Read>) -> Result<Self, Error> {
        // SAFETY: the name and the checksum show that this form wrote the part.
        let function = unsafe { Function::<X>::of_library_bytes(&input.part()?) }?;
        let apart = input.part()?;
        let values = input.part()?;
        let count = function.range();
        if input.begin_part()? != count * TAG {
            return Err(OTHER_SLOTS.into());
        }
        let mut slots = Vec::with_capacity(count);
        let mut unread_values = &values[..];
        let mut block = [[0; TAG]; BLOCK];
        while slots.len() < count {
            let tags = &mut block[..BLOCK.min(count - slots.len())];
            input.fill(tags.as_flattened_mut())?;
            for &mut tag in tags {
                let (value, rest) =
                    postcard::take_from_bytes(unread_values).map_err(|_| OTHER_VALUES)?;
                unread_values = rest;
                slots.push(Slot { tag, value });
            }
        }
        input.end_part()?;
        input.finish()?;
        if !unread_values.is_empty() {
            return Err(OTHER_VALUES.into());
        }
        Ok(Self::of_parts(function, slots, apart))
    }

    fn of_parts(function: Function<X>, slots: Vec<Slot<TAG, V>>, apart: Vec<u8>) -> Self {
        let slots = TypedSlots { all: slots.into(), exported: PhantomData };
        Self { function, array: SlotArray { slots, tags: Tags { apart } } }
    }
}

fn name<X: Exported>() -> String {
    format!("a map with {} around {}", X::CHECK, X::NAME)
}
