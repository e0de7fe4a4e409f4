//! The library can't save its Elias-Fano sequences, so this is for the other ways to remap.

use crate::function::{PtrHash, Table};
use epserde::{deser::Deserialize, ser::Serialize};
use phfbench_method::keys::{Error, KeyKind};
use ptr_hash::bucket_fn::BucketFn;
use ptr_hash::hash::KeyHasher;
use ptr_hash::pack::MutPacked;
use std::path::Path;

impl<
    K: KeyKind,
    B: BucketFn,
    R: MutPacked,
    H: KeyHasher<K::Key<'static>>,
    const PARTS: bool,
    const MINIMAL: bool,
> PtrHash<K, B, R, H, PARTS, MINIMAL>
where
    Table<K, B, R, H, true, MINIMAL>: Serialize + Deserialize,
    Table<K, B, R, H, false, MINIMAL>: Serialize + Deserialize,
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
