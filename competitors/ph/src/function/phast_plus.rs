use super::hasher::{Query, Xxh3};
use super::wrapper::Ph;
use ph::GetSize;
use ph::phast::{CompressedArray, Function2, Params, SeedChooser};
use ph::seeds::SeedSize;
use phfbench_method::keys::{Entry, Error, Given};
use std::path::Path;

/// With seeds of the size `S` that a `C` chooses, and the values of bumped keys in an `R`.
pub type PhastPlus<E, S, C, R> = Ph<E, Function2<S, C, R, Xxh3>>;

impl<E: Entry, S: SeedSize, C: SeedChooser + Sync, R: CompressedArray + GetSize>
    PhastPlus<E, S, C, R>
{
    pub fn new(
        keys: &[Given<'_, E>],
        params: &Params<S>,
        chooser: C,
        threads: usize,
    ) -> Result<Self, Error> {
        // With fewer keys the library's count of slices underflows, and it panics or hangs.
        let least = usize::from(chooser.extra_shift(params.bits_per_seed())) + 2;
        if least > 2 && keys.len() < least {
            return Err(format!(
                "wrap=0 needs at least {least} keys with these seed_bits; take wrap=1"
            )
            .into());
        }
        Self::build(keys, threads, |keys| {
            Function2::with_slice_p_threads_hash_sc(keys, params, threads, Xxh3::of::<E>(), chooser)
        })
    }

    #[inline(always)]
    pub fn get(&self, key: Given<'_, E>) -> usize {
        self.inner.get(&Query::<E>(self.entry.hold(key)))
    }

    pub fn save(&self, path: &Path) -> Result<(), Error> {
        self.save_with(path, |inner, file| inner.write(file))
    }

    /// A file does not tell how its seeds were chosen.
    pub fn load_for(chooser: C, path: &Path) -> Result<Self, Error> {
        Self::load_with(path, |file| Function2::read_with_hasher_sc(file, Xxh3::of::<E>(), chooser))
    }
}
