use super::hasher::{Query, Xxh3};
use super::wrapper::Ph;
use ph::fmph::{GOBuildConf, GOConf, GOFunction, GroupSize, SeedSize};
use phfbench_method::keys::{Entry, Error, Given};
use std::path::Path;

/// With seeds of the size `S`, for groups of the size `G`.
pub type FmphGo<E, S, G> = Ph<E, GOFunction<G, S, Xxh3>>;

impl<E: Entry, S: SeedSize + Default, G: GroupSize + Default + Sync> FmphGo<E, S, G> {
    pub fn new(keys: &[Given<'_, E>], level_size: u16, threads: usize) -> Result<Self, Error> {
        Self::build(keys, threads, |keys| {
            let sizes = GOConf::hash_bps_bpg(Xxh3::of::<E>(), S::default(), G::default());
            let mut settings = GOBuildConf::new(sizes);
            settings.relative_level_size = level_size;
            settings.use_multiple_threads = threads > 1;
            GOFunction::from_slice_with_conf(keys, settings)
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
        Self::load_with(path, |file| GOFunction::read_with_hasher(file, Xxh3::of::<E>()))
    }
}
