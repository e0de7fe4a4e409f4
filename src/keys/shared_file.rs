//! Files that workers and outside programs can open.

use std::fs::File;
use std::io;
use std::path::Path;

/// A temporary file that child processes can open by a path.
pub struct SharedFile {
    file: File,
    path: Box<dyn AsRef<Path> + Send + Sync>,
}

impl SharedFile {
    pub fn new() -> io::Result<Self> {
        let (file, path) = crate::system::temporary_file()?;
        Ok(Self { file, path })
    }

    pub fn file(&self) -> &File {
        &self.file
    }

    pub fn path(&self) -> &Path {
        (*self.path).as_ref()
    }

    pub fn size(&self) -> u64 {
        self.file.metadata().map_or(0, |metadata| metadata.len())
    }
}
