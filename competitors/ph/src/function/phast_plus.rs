use super::hasher::{Query, Xxh3};
use super::seeds::{Chooser, params};
use super::wrapper::Ph;
use ph::GetSize;
use ph::phast::{CompressedArray, Function2};
use ph::seeds::SeedSize;
use phfbench_method::keys::{Entry, Error, Given};
use phfbench_method::library::{Form, Saved, Settings};

/// Minimal PHast+, with seeds of the size `S` that a `C` chooses, and the values of bumped keys in an `R`.
pub type Minimal<E, S, C, R> = Ph<E, Function2<S, C, R, Xxh3>>;

impl<E: Entry, S: SeedSize + 'static, C: Chooser, R: CompressedArray + GetSize + Sync + 'static>
    Form for Minimal<E, S, C, R>
{
    type Keys = E::Given;
    type Value = usize;

    fn new(keys: &[Given<'_, E>], settings: &Settings) -> Result<Self, Error> {
        let threads = settings.threads;
        let params = params(settings)?;
        let chooser = C::of(settings);
        // With fewer keys the library's count of slices underflows, and it panics or hangs.
        let least = usize::from(chooser.extra_shift(params.bits_per_seed())) + 2;
        if least > 2 && keys.len() < least {
            let cause = format!("wrap=0 needs at least {least} keys with these seed_bits");
            return Err(format!("{cause}; take wrap=1").into());
        }
        Self::build(keys, threads, |keys| {
            Function2::with_slice_p_threads_hash_sc(
                keys,
                &params,
                threads,
                Xxh3::of::<E>(),
                chooser,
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

impl<E: Entry, S: SeedSize + 'static, C: Chooser, R: CompressedArray + GetSize + Sync + 'static>
    Saved for Minimal<E, S, C, R>
{
    fn write(&self) -> Result<Vec<u8>, Error> {
        self.write_with(|inner, out| inner.write(out))
    }

    unsafe fn read(bytes: &[u8], settings: &Settings) -> Result<Self, Error> {
        Self::read_with(bytes, |input| {
            Function2::read_with_hasher_sc(input, Xxh3::of::<E>(), C::of(settings))
        })
    }
}
