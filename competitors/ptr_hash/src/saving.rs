//! The library can't save its Elias-Fano sequences, so this is for the other ways to remap.

use super::function::{Buckets, PtrHash, Table};
use super::hasher::Hashing;
use epserde::{deser::Deserialize, ser::Serialize};
use phfbench_method::keys::Error;
use phfbench_method::library::{Saved, Settings};
use ptr_hash::pack::MutPacked;

impl<H: Hashing, B: Buckets, R: MutPacked + 'static, const PARTS: bool, const MINIMAL: bool> Saved
    for PtrHash<H, B, R, PARTS, MINIMAL>
where
    Table<H, B, R, true, MINIMAL>: Serialize + Deserialize,
    Table<H, B, R, false, MINIMAL>: Serialize + Deserialize,
{
    fn write(&self) -> Result<Vec<u8>, Error> {
        let mut bytes = Vec::new();
        // SAFETY: it writes only integers and arrays of them, which have no padding.
        unsafe {
            match self {
                Self::One(table) => table.serialize(&mut bytes)?,
                Self::Many(table) => table.serialize(&mut bytes)?,
            }
        };
        Ok(bytes)
    }

    unsafe fn read(bytes: &[u8], _: &Settings) -> Result<Self, Error> {
        // SAFETY: `write` gave the bytes. They name their type, so only one of these reads them.
        unsafe {
            match Deserialize::deserialize_full(&mut &*bytes) {
                Ok(table) if PARTS => Ok(Self::Many(table)),
                _ => Ok(Self::One(Deserialize::deserialize_full(&mut &*bytes)?)),
            }
        }
    }
}
