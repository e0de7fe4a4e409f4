use super::hasher::{Query, Xxh3};
use super::wrapper::Ph;
use ph::fmph::{GOBuildConf, GOConf, GOFunction, GroupSize, SeedSize};
use phfbench_method::keys::{Entry, Error, Given};
use phfbench_method::library::{Form, Saved, Settings};

pub use ph::fmph::{Bits8, TwoToPowerBitsStatic as Log2};

/// With seeds of the size `S`, for groups of the size `G`.
pub type FmphGo<E, S, G> = Ph<E, GOFunction<G, S, Xxh3>>;

impl<E: Entry, S: SeedSize + Default + 'static, G: GroupSize + Default + Sync + 'static> Form
    for FmphGo<E, S, G>
{
    type Keys = E::Given;
    type Value = Option<usize>;

    fn new(keys: &[Given<'_, E>], settings: &Settings) -> Result<Self, Error> {
        let threads = settings.threads;
        Self::build(keys, threads, |keys| {
            let sizes = GOConf::hash_bps_bpg(Xxh3::of::<E>(), S::default(), G::default());
            let mut conf = GOBuildConf::new(sizes);
            conf.relative_level_size = settings.get("level_size");
            conf.use_multiple_threads = threads > 1;
            GOFunction::from_slice_with_conf(keys, conf)
        })
    }

    #[inline(always)]
    fn get(&self, key: Given<'_, E>) -> Option<usize> {
        self.inner.get(&Query::<E>(self.entry.hold(key))).map(|value| value as usize)
    }

    fn range(&self) -> usize {
        self.range
    }

    fn size_in_bytes(&self) -> Option<usize> {
        Some(self.bytes_for_queries())
    }
}

impl<E: Entry, S: SeedSize + Default + 'static, G: GroupSize + Default + Sync + 'static> Saved
    for FmphGo<E, S, G>
{
    fn write(&self) -> Result<Vec<u8>, Error> {
        self.write_with(|inner, out| inner.write(out))
    }

    unsafe fn read(bytes: &[u8], _: &Settings) -> Result<Self, Error> {
        Self::read_with(bytes, |input| GOFunction::read_with_hasher(input, Xxh3::of::<E>()))
    }
}
