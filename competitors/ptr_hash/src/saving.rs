//! The library can't save its Elias-Fano sequences, so this is for plain remapping.

use crate::function::{PtrHash, Table};
use epserde::{deser::Deserialize, ser::Serialize};
use phfbench_method::keys::{Error, KeyKind};
use ptr_hash::bucket_fn::BucketFn;
use ptr_hash::hash::KeyHasher;
use std::path::Path;

impl<K: KeyKind, B: BucketFn, H: KeyHasher<K::Key<'static>>, const PARTS: bool, const MINIMAL: bool>
    PtrHash<K, B, Vec<u32>, H, PARTS, MINIMAL>
where
    Table<K, B, Vec<u32>, H, true, MINIMAL>: Serialize + Deserialize,
    Table<K, B, Vec<u32>, H, false, MINIMAL>: Serialize + Deserialize,
{
    pub fn save(&self, path: &Path) -> Result<(), Error> {
        // SAFETY: it writes only integers and arrays of them, which have no padding.
        Ok(unsafe {
            match self {
                Self::One(table) => table.store(path),
                Self::Many(table) => table.store(path),
            }
        }?)
    }

    /// The library does not check the file, so it must be one that `save` wrote.
    pub fn load(path: &Path) -> Result<Self, Error> {
        // SAFETY: the file is one that `save` wrote. It names its type, so only one of these reads it.
        unsafe {
            match Deserialize::load_full(path) {
                Ok(table) if PARTS => Ok(Self::Many(table)),
                _ => Ok(Self::One(Deserialize::load_full(path)?)),
            }
        }
    }
}
