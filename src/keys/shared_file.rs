//! Files that workers and outside programs can open.

use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};

/// A temporary file that child processes can open by a path. On Linux it lives in memory and has
/// no name on any disk, so not even `kill -9` leaves it behind.
pub struct SharedFile {
    file: File,
    path: PathBuf,
    #[cfg(not(target_os = "linux"))]
    _name: tempfile::TempPath,
}

impl SharedFile {
    #[cfg(target_os = "linux")]
    pub fn new() -> io::Result<Self> {
        use std::os::fd::FromRawFd;
        // SAFETY: the name is a C string.
        let descriptor = unsafe { libc::memfd_create(c"phfbench".as_ptr(), libc::MFD_CLOEXEC) };
        if descriptor < 0 {
            return Err(io::Error::last_os_error());
        }
        // SAFETY: the descriptor is open, and nothing else owns it.
        let file = unsafe { File::from_raw_fd(descriptor) };
        // /proc may count processes differently than this one's namespace does.
        let process = std::fs::canonicalize("/proc/self")?;
        Ok(Self { file, path: process.join(format!("fd/{descriptor}")) })
    }

    #[cfg(not(target_os = "linux"))]
    pub fn new() -> io::Result<Self> {
        let (file, name) = tempfile::NamedTempFile::new()?.into_parts();
        Ok(Self { file, path: name.to_path_buf(), _name: name })
    }

    pub fn file(&self) -> &File {
        &self.file
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    pub fn size(&self) -> u64 {
        self.file.metadata().map_or(0, |metadata| metadata.len())
    }
}
