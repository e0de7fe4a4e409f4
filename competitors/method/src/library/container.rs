//! The container of all that is saved.
//!
//! It is eight magic bytes, the version, and then parts. A part is its length, its bytes, and the
//! XXH3 of all that went before. Numbers have eight bytes, little-endian. The first part names
//! what wrote it.

use crate::keys::Error;
use std::fs::{self, File};
use std::io::{Read, Write};
use std::path::Path;
use std::sync::atomic::{AtomicU64, Ordering};
use xxhash_rust::xxh3::Xxh3Default;

const MAGIC: [u8; 8] = *b"phfsaved";

/// Format 1 was each library's own bytes, without a container.
const VERSION: u64 = 2;

const DAMAGED: &str = "the saved data is cut short or altered";
pub const MAYBE_FORMAT_1: &str =
    "this is not in the current format; if an earlier export saved it, `load_format_1` opens it";

/// Libraries save their words as they lie in memory.
fn with_platform(name: &str) -> String {
    let order = if cfg!(target_endian = "little") { "little" } else { "big" };
    format!("{name}, {} bits, {order}-endian", usize::BITS)
}

pub struct Writer {
    bytes: Vec<u8>,
    checksum: Xxh3Default,
}

impl Writer {
    pub fn new(name: &str) -> Self {
        let mut writer = Self { bytes: Vec::new(), checksum: Xxh3Default::new() };
        writer.put(&MAGIC);
        writer.put(&VERSION.to_le_bytes());
        writer.part(with_platform(name).as_bytes());
        writer
    }

    pub fn part(&mut self, bytes: &[u8]) {
        self.put(&(bytes.len() as u64).to_le_bytes());
        self.put(bytes);
        self.put(&self.checksum.digest().to_le_bytes());
    }

    pub fn finish(self) -> Vec<u8> {
        self.bytes
    }

    fn put(&mut self, bytes: &[u8]) {
        self.bytes.extend_from_slice(bytes);
        self.checksum.update(bytes);
    }
}

pub struct Reader<R> {
    input: R,
    unread: u64,
    checksum: Xxh3Default,
}

impl Reader<File> {
    pub fn of_file(path: &Path, name: &str) -> Result<Self, Error> {
        let file =
            File::open(path).map_err(|error| format!("can't open {}: {error}", path.display()))?;
        let length = file.metadata()?.len();
        Self::new(file, length, name)
    }
}

impl<R: Read> Reader<R> {
    /// `input` has `length` bytes, which a writer of this `name` must have given.
    pub fn new(input: R, length: u64, name: &str) -> Result<Self, Error> {
        let mut reader = Self { input, unread: length, checksum: Xxh3Default::new() };
        if reader.number()?.to_le_bytes() != MAGIC {
            return Err(MAYBE_FORMAT_1.into());
        }
        let version = reader.number()?;
        if version != VERSION {
            return Err(format!("this export does not know format {version}").into());
        }
        let expected = with_platform(name);
        let found = reader.part()?;
        if found != expected.as_bytes() {
            let found = String::from_utf8_lossy(&found);
            return Err(format!("this was saved as `{found}`, and not as `{expected}`").into());
        }
        Ok(reader)
    }

    /// The next part, which is checked.
    pub fn part(&mut self) -> Result<Vec<u8>, Error> {
        let mut bytes = vec![0; self.begin_part()?];
        self.fill(&mut bytes)?;
        self.end_part()?;
        Ok(bytes)
    }

    /// The length of a part to be read with `fill`. It is unchecked until `end_part`.
    pub fn begin_part(&mut self) -> Result<usize, Error> {
        let length = self.number()?;
        if length > self.unread {
            return Err(DAMAGED.into());
        }
        Ok(length.try_into()?)
    }

    pub fn fill(&mut self, bytes: &mut [u8]) -> Result<(), Error> {
        self.unread = self.unread.checked_sub(bytes.len() as u64).ok_or(DAMAGED)?;
        self.input.read_exact(bytes)?;
        self.checksum.update(bytes);
        Ok(())
    }

    pub fn end_part(&mut self) -> Result<(), Error> {
        let checksum = self.checksum.digest();
        if self.number()? == checksum { Ok(()) } else { Err(DAMAGED.into()) }
    }

    pub fn finish(self) -> Result<(), Error> {
        if self.unread == 0 { Ok(()) } else { Err("other data follows what was saved".into()) }
    }

    fn number(&mut self) -> Result<u64, Error> {
        let mut bytes = [0; 8];
        self.fill(&mut bytes)?;
        Ok(u64::from_le_bytes(bytes))
    }
}

/// Whenever this fails or is killed, `path` holds either what it held before or all of `bytes`.
pub fn replace_file(path: &Path, bytes: &[u8]) -> Result<(), Error> {
    static SAVES: AtomicU64 = AtomicU64::new(0);
    let serial = SAVES.fetch_add(1, Ordering::Relaxed);
    let partial = path.with_added_extension(format!("{}-{serial}.partial", std::process::id()));
    let write = || {
        let mut file = File::create(&partial)?;
        file.write_all(bytes)?;
        file.sync_all()?;
        fs::rename(&partial, path)
    };
    write().map_err(|error| {
        let _ = fs::remove_file(&partial);
        format!("can't save to {}: {error}", path.display()).into()
    })
}
