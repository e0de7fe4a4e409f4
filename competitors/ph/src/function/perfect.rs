use super::hasher::{Query, Xxh3};
use super::wrapper::Ph;
use ph::phast::{Params, Perfect, SeedChooser};
use ph::seeds::SeedSize;
use phfbench_method::keys::{Entry, Error, Given};

/// PHast or PHast+ that is not minimal, with seeds of the size `S` that a `C` chooses.
pub type Sparse<E, S, C> = Ph<E, Perfect<S, C, Xxh3>>;

impl<E: Entry, S: SeedSize, C: SeedChooser + Sync> Sparse<E, S, C> {
    pub fn new(
        keys: &[Given<'_, E>],
        params: &Params<S>,
        chooser: C,
        threads: usize,
    ) -> Result<Self, Error> {
        let function = Self::build(keys, threads, |keys| {
            Perfect::with_slice_p_threads_hash_sc(keys, params, threads, Xxh3::of::<E>(), chooser)
        })?;
        Ok(Self { range: function.inner.output_range(), ..function })
    }

    #[inline(always)]
    pub fn get(&self, key: Given<'_, E>) -> usize {
        self.inner.get(&Query::<E>(self.entry.hold(key)))
    }
}
