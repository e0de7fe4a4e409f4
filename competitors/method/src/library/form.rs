//! What a library's function must offer, to be measured and exported.

use crate::keys::{Error, KeyKind};
use crate::table::Check;
use std::str::FromStr;
use std::time::Duration;

/// A key of the form `F`.
pub type Key<'a, F> = <<F as Form>::Keys as KeyKind>::Key<'a>;

/// The names of the steps of a construction, each with its time.
pub type Phases = Vec<(&'static str, Duration)>;

/// A library's function, with all settings fixed that the library takes as types.
pub trait Form: Sized + Sync + 'static {
    type Keys: KeyKind;
    /// `usize`, or `Option<usize>` if the function knows some absent keys.
    type Value: Into<Option<usize>> + Default;
    /// Whether `get_batch` is the library's own.
    const HAS_BATCH: bool = false;

    /// There must be at least one key, and no two may be equal.
    fn new(keys: &[Key<'_, Self>], settings: &Settings) -> Result<Self, Error>;

    /// As `new`, and tells where the time went, if the library does.
    fn new_timed(keys: &[Key<'_, Self>], settings: &Settings) -> Result<(Self, Phases), Error> {
        Ok((Self::new(keys, settings)?, Phases::new()))
    }

    /// It must be safe for any key, also one outside the set.
    fn get(&self, key: Key<'_, Self>) -> Self::Value;

    /// Writes each key's value, or `u64::MAX` for none. The slices have one length.
    fn get_batch(&self, keys: &[Key<'_, Self>], values: &mut [u64]) {
        for (value, &key) in values.iter_mut().zip(keys) {
            *value = self.get(key).into().map_or(u64::MAX, |value| value as u64);
        }
    }

    fn range(&self) -> usize;

    /// All that a query needs. `None` if the library does not tell.
    fn size_in_bytes(&self) -> Option<usize>;
}

/// A form that its library can turn into bytes.
pub trait Saved: Form {
    /// Whether `read` takes what any word size and any earlier version of the library wrote.
    const IS_PORTABLE: bool = false;

    fn write(&self) -> Result<Vec<u8>, Error>;

    /// # Safety
    ///
    /// `write` must have given these bytes, for this form with these settings. Most libraries do
    /// not check them.
    unsafe fn read(bytes: &[u8], settings: &Settings) -> Result<Self, Error>;
}

/// The checked parameters of one configuration.
#[derive(Debug, Clone, Copy)]
pub struct Settings<'a> {
    /// The name and the value of each parameter that has one.
    pub values: &'a [(&'a str, &'a str)],
    /// The most threads for construction.
    pub threads: usize,
}

impl Settings<'_> {
    /// Empty if the parameter has no value.
    pub fn text(&self, name: &str) -> &str {
        let found = self.values.iter().find(|(known, _)| *known == name);
        found.map_or("", |(_, value)| value)
    }

    /// A number or a flag, if the parameter has one.
    pub fn optional<T: FromStr>(&self, name: &str) -> Option<T> {
        self.text(name).parse().ok()
    }

    /// A number or a flag. Panics if the parameter has none.
    pub fn get<T: FromStr>(&self, name: &str) -> T {
        self.optional(name).unwrap_or_else(|| panic!("the parameter {name} has no valid value"))
    }
}

/// The one configuration that an export is of.
pub trait Exported {
    type Form: Form + Send;
    /// Its SPEC and its kind of keys. What is saved carries this, and loads only under it.
    const NAME: &'static str;
    /// The method's library with its version, which a save carries too.
    const LIBRARY: &'static str;
    const SETTINGS: Settings<'static>;
    /// How a map knows a key outside the set.
    const CHECK: Check;
}
