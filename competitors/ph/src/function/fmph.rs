use super::hasher::{Query, Xxh3Of};
use super::wrapper::Ph;
use ph::fmph::{self, BuildConf};
use phfbench_method::keys::{Entry, Error, Given};
use std::path::Path;

pub type Fmph<E> = Ph<E, fmph::Function<Xxh3Of<E>>>;

impl<E: Entry> Fmph<E> {
    pub fn new(keys: &[Given<'_, E>], level_size: u16, threads: usize) -> Result<Self, Error> {
        Self::build(keys, threads, |keys| {
            let settings = BuildConf::hash_lsize_mt(Xxh3Of::default(), level_size, threads > 1);
            fmph::Function::from_slice_with_conf(keys, settings)
        })
    }

    #[inline(always)]
    pub fn get(&self, key: Given<'_, E>) -> Option<usize> {
        self.inner.get(&Query::<E>(self.entry.hold(key))).map(|value| value as usize)
    }

    pub fn save(&self, path: &Path) -> Result<(), Error> {
        self.save_with(path, |inner, file| inner.write(file))
    }

    pub fn load(path: &Path) -> Result<Self, Error> {
        Self::load_with(path, |file| fmph::Function::read_with_hasher(file, Xxh3Of::default()))
    }
}
