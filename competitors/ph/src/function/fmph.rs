use super::hasher::{Query, Xxh3Of};
use super::wrapper::Ph;
use ph::fmph::{self, BuildConf};
use phfbench_method::keys::{Entry, Error, Given};
use phfbench_method::library::{Form, Saved, Settings};

pub type Fmph<E> = Ph<E, fmph::Function<Xxh3Of<E>>>;

impl<E: Entry> Form for Fmph<E> {
    type Keys = E::Given;
    type Value = Option<usize>;

    fn new(keys: &[Given<'_, E>], settings: &Settings) -> Result<Self, Error> {
        let threads = settings.threads;
        let level_size = settings.get("level_size");
        Self::build(keys, threads, |keys| {
            let conf = BuildConf::hash_lsize_mt(Xxh3Of::default(), level_size, threads > 1);
            fmph::Function::from_slice_with_conf(keys, conf)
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

impl<E: Entry> Saved for Fmph<E> {
    fn write(&self) -> Result<Vec<u8>, Error> {
        self.write_with(|inner, out| inner.write(out))
    }

    unsafe fn read(bytes: &[u8], _: &Settings) -> Result<Self, Error> {
        Self::read_with(bytes, |input| fmph::Function::read_with_hasher(input, Xxh3Of::default()))
    }
}
