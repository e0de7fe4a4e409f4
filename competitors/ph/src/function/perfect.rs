use super::hasher::{Query, Xxh3};
use super::seeds::{Chooser, params};
use super::wrapper::Ph;
use ph::phast::Perfect;
use ph::seeds::SeedSize;
use phfbench_method::keys::{Entry, Error, Given};
use phfbench_method::library::{Form, Settings};

/// PHast or PHast+ that is not minimal, with seeds of the size `S` that a `C` chooses.
pub type Sparse<E, S, C> = Ph<E, Perfect<S, C, Xxh3>>;

impl<E: Entry, S: SeedSize + 'static, C: Chooser> Form for Sparse<E, S, C> {
    type Keys = E::Given;
    type Value = usize;

    fn new(keys: &[Given<'_, E>], settings: &Settings) -> Result<Self, Error> {
        let threads = settings.threads;
        let params = params(settings)?;
        let chooser = C::of(settings);
        let function = Self::build(keys, threads, |keys| {
            Perfect::with_slice_p_threads_hash_sc(keys, &params, threads, Xxh3::of::<E>(), chooser)
        })?;
        Ok(Self { range: function.inner.output_range(), ..function })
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
