use super::wrapper::Ph;
use phfbench_method::keys::{Entry, Error};
use std::io;
use std::path::Path;

impl<E: Entry, F> Ph<E, F> {
    pub(crate) fn save_with(
        &self,
        path: &Path,
        write: fn(&F, &mut dyn io::Write) -> io::Result<()>,
    ) -> Result<(), Error> {
        let mut bytes = self.entry.header(self.range).to_le_bytes().to_vec();
        write(&self.inner, &mut bytes)?;
        Ok(std::fs::write(path, bytes)?)
    }

    /// The library does not check the file, so it must be one that `save` wrote.
    pub(crate) fn load_with(
        path: &Path,
        read: impl Fn(&mut dyn io::Read) -> io::Result<F>,
    ) -> Result<Self, Error> {
        let bytes = std::fs::read(path)?;
        let (header, mut rest) = bytes.split_first_chunk().ok_or("the file is too short")?;
        let (entry, range) = E::from_header(u64::from_le_bytes(*header));
        Ok(Self { entry, inner: read(&mut rest)?, range })
    }
}
