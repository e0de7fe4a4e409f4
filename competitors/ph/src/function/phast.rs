use super::hasher::{Query, Xxh3};
use super::wrapper::Ph;
use ph::GetSize;
use ph::phast::{self, CompressedArray, Params, SeedOnly};
use ph::seeds::SeedSize;
use phfbench_method::keys::{Entry, Error, Given};
use std::path::Path;

/// With seeds of the size `S`, and the values of bumped keys in an `R`.
pub type Phast<E, S, R> = Ph<E, phast::Function<S, SeedOnly, R, Xxh3>>;

impl<E: Entry, S: SeedSize, R: CompressedArray + GetSize> Phast<E, S, R> {
    pub fn new(keys: &[Given<'_, E>], params: &Params<S>, threads: usize) -> Result<Self, Error> {
        Self::build(keys, threads, |keys| {
            phast::Function::with_slice_p_threads_hash_sc(
                keys,
                params,
                threads,
                Xxh3::of::<E>(),
                SeedOnly,
            )
        })
    }

    #[inline(always)]
    pub fn get(&self, key: Given<'_, E>) -> usize {
        self.inner.get(&Query::<E>(self.entry.hold(key)))
    }

    pub fn save(&self, path: &Path) -> Result<(), Error> {
        self.save_with(path, |inner, file| inner.write(file))
    }

    pub fn load(path: &Path) -> Result<Self, Error> {
        Self::load_with(path, |file| {
            phast::Function::read_with_hasher_sc(file, Xxh3::of::<E>(), SeedOnly)
        })
    }
}
