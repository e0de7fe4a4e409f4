//! For a map whose function can be saved.

use super::{Error, Function, Map, MapSlot, SlotArray};
use crate::table::Tags;
use std::path::Path;

impl<V> Map<V> {
    /// Writes the files `function` and `slots`.
    pub fn save(&self, folder: &Path) -> Result<(), Error>
    where
        V: serde::Serialize,
    {
        std::fs::create_dir_all(folder)?;
        self.function.save(&folder.join("function"))?;
        let slots: Vec<_> =
            self.array.slots.iter().map(|slot| (&slot.tag[..], &slot.value)).collect();
        let bytes = postcard::to_stdvec(&(&self.array.tags.apart, slots))?;
        Ok(std::fs::write(folder.join("slots"), bytes)?)
    }

    /// The folder must be one that `save` wrote, with values of this type.
    pub fn load(folder: &Path) -> Result<Self, Error>
    where
        V: serde::de::DeserializeOwned,
    {
        let function = Function::load(&folder.join("function"))?;
        let bytes = std::fs::read(folder.join("slots"))?;
        let (apart, saved): (Vec<u8>, Vec<(&[u8], V)>) = postcard::from_bytes(&bytes)?;
        if saved.len() != function.range() {
            return Err("the slots are not those of the function".into());
        }
        let slot = |(tag, value): (&[u8], V)| Ok(MapSlot { tag: tag.try_into()?, value });
        let slots = saved.into_iter().map(slot).collect::<Result<_, Error>>()?;
        Ok(Self { function, array: SlotArray { slots, tags: Tags { apart } } })
    }
}
