use super::hasher::{Query, Xxh3};
use super::seeds::params;
use super::wrapper::Ph;
use ph::GetSize;
use ph::phast::{CompressedArray, Function, SeedOnly};
use ph::seeds::SeedSize;
use phfbench_method::keys::{Entry, Error, Given};
use phfbench_method::library::{Form, Saved, Settings};

/// With seeds of the size `S`, and the values of bumped keys in an `R`.
pub type Phast<E, S, R> = Ph<E, Function<S, SeedOnly, R, Xxh3>>;

impl<E: Entry, S: SeedSize + 'static, R: CompressedArray + GetSize + Sync + 'static> Form
    for Phast<E, S, R>
{
    type Keys = E::Given;
    type Value = usize;

    fn new(keys: &[Given<'_, E>], settings: &Settings) -> Result<Self, Error> {
        let threads = settings.threads;
        let params = params(settings)?;
        Self::build(keys, threads, |keys| {
            Function::with_slice_p_threads_hash_sc(
                keys,
                &params,
                threads,
                Xxh3::of::<E>(),
                SeedOnly,
            )
        })
    }

    #[inline(always)]
    fn get(&self, key: Given<'_, E>) -> usize {
        self.inner.get(&Query::<E>(self.entry.hold(key)))
    }

    fn range(&self) -> usize {
        self.range
    }

    fn size_in_bytes(&self) -> Option<usize> {
        Some(self.bytes_for_queries())
    }
}

impl<E: Entry, S: SeedSize + 'static, R: CompressedArray + GetSize + Sync + 'static> Saved
    for Phast<E, S, R>
{
    fn write(&self) -> Result<Vec<u8>, Error> {
        self.write_with(|inner, out| inner.write(out))
    }

    unsafe fn read(bytes: &[u8], _: &Settings) -> Result<Self, Error> {
        Self::read_with(bytes, |input| {
            Function::read_with_hasher_sc(input, Xxh3::of::<E>(), SeedOnly)
        })
    }
}
