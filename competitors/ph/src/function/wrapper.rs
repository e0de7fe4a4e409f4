use super::hasher::{GaveUp, Xxh3};
use ph::GetSize;
use phfbench_method::keys::{Entry, Error, Given, Held};
use std::io;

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

    pub(crate) fn bytes_for_queries(&self) -> usize {
        // No query reads the hasher.
        self.inner.size_bytes() - size_of::<Xxh3>() + size_of::<E>()
    }

    pub(crate) fn write_with(
        &self,
        write: impl Fn(&F, &mut dyn io::Write) -> io::Result<()>,
    ) -> Result<Vec<u8>, Error> {
        let mut bytes = self.entry.header(self.range).to_le_bytes().to_vec();
        write(&self.inner, &mut bytes)?;
        Ok(bytes)
    }

    pub(crate) fn read_with(
        bytes: &[u8],
        read: impl Fn(&mut dyn io::Read) -> io::Result<F>,
    ) -> Result<Self, Error> {
        let (header, mut rest) = bytes.split_first_chunk().ok_or("the file is too short")?;
        let (entry, range) = E::from_header(u64::from_le_bytes(*header));
        Ok(Self { entry, inner: read(&mut rest)?, range })
    }
}
