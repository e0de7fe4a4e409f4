use phf_blocks::container::Stored;
use phf_blocks::{KeyOf, KeyType, Typed};
use phfbench_method::keys::{Bytes, Error, Integers, KeyKind};
use std::fs::File;
use std::path::Path;

pub struct Ours<K: Saved, F>(Typed<K::As, F>);

impl<K: Saved, F: phf_blocks::Function + Stored> Ours<K, F> {
    /// `function` must be one of keys of this kind.
    pub fn new(function: F) -> Self {
        Self(Typed::from_untyped(function))
    }

    #[inline(always)]
    pub fn get(&self, key: K::Key<'_>) -> usize {
        self.0.get(&key)
    }

    pub fn get_batch(&self, keys: &[K::Key<'_>], values: &mut [usize]) {
        self.0.get_batch(keys, values);
    }

    pub fn range(&self) -> usize {
        self.0.range()
    }

    pub fn size_in_bytes(&self) -> usize {
        self.0.size_in_bytes()
    }

    pub fn save(&self, path: &Path) -> Result<(), Error> {
        Ok(self.0.save(File::create(path)?)?)
    }

    /// A damaged file gives an error.
    pub fn load(path: &Path) -> Result<Self, Error> {
        Ok(Self(Typed::load(File::open(path)?)?))
    }
}

/// A saved function names the type of its keys.
pub trait Saved: for<'a> KeyKind<Key<'a>: KeyOf<Self::As>> {
    type As: KeyType;
}

impl Saved for Bytes {
    type As = Vec<u8>;
}

impl Saved for Integers {
    type As = u64;
}
