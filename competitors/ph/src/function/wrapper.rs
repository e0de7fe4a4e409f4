use super::hasher::{GaveUp, Xxh3};
use ph::GetSize;
use phfbench_method::keys::{Entry, Error, Given, Held};

/// One of the library's functions.
pub struct Ph<E, F> {
    pub(crate) entry: E,
    pub(crate) inner: F,
    pub(crate) range: usize,
}

impl<E: Entry, F: GetSize> Ph<E, F> {
    pub(crate) fn build<'a>(
        keys: &[Given<'a, E>],
        threads: usize,
        build: impl Fn(&[Held<'a, E>]) -> F,
    ) -> Result<Self, Error> {
        let (entry, inner) = E::build(keys, threads, |keys| GaveUp::catch(|| build(keys)))?;
        Ok(Self { entry, inner, range: keys.len() })
    }

    pub fn range(&self) -> usize {
        self.range
    }

    pub fn size_in_bytes(&self) -> usize {
        // No query reads the hasher.
        self.inner.size_bytes() - size_of::<Xxh3>() + size_of::<E>()
    }
}
