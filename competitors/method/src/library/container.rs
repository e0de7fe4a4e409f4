//! The container of all that is saved.
//!
//! It is eight magic bytes, the format, and then parts. A part is its length, its bytes, and the
//! XXH3 of all that went before. The magic bytes are `phfsaved`. Numbers have eight bytes,
//! little-endian.
//!
//! The first part names the SPEC, the kind of keys, the kind of table, the byte order and, where it
//! matters, the word size. The second names the library and its version. A function follows as its
//! library writes it. A map has its number of keys before that, and after it its long keys, its
//! values as `value_tags.rs` says, and its inline keys or fingerprints.

use super::{LoadError, SaveError};
use std::fs::{self, File};
use std::io::{Read, Write};
use std::path::Path;
use std::sync::atomic::{AtomicU64, Ordering};
use xxhash_rust::xxh3::Xxh3Default;

const MAGIC: [u8; 8] = *b"phfsaved";

const FORMAT: u64 = 3;

/// It names no version and no number of keys, and has its values in postcard's untyped format.
/// Format 1 was each library's own bytes.
pub const FORMAT_2: u64 = 2;

const BYTE_ORDER: &str = if cfg!(target_endian = "little") { "little" } else { "big" };

/// What a save says of itself.
pub struct Label {
    pub name: String,
    /// With its version.
    pub library: &'static str,
    /// Whether its bytes are the same for any word size, and for any version of the library.
    pub is_portable: bool,
}

impl Label {
    /// Most libraries save their words as they lie in memory, and a map does so with integer keys.
    fn platform(&self, bits: &str, order: &str) -> String {
        let words = if self.is_portable { String::new() } else { format!("{bits} bits, ") };
        format!("{words}{order}-endian")
    }

    fn own_platform(&self) -> String {
        self.platform(&usize::BITS.to_string(), BYTE_ORDER)
    }

    /// Cargo tells a build script which target its program is for.
    pub fn check_target(&self, variable: impl Fn(&str) -> Option<String>) -> Result<(), SaveError> {
        let bits = variable("CARGO_CFG_TARGET_POINTER_WIDTH");
        let order = variable("CARGO_CFG_TARGET_ENDIAN");
        let host = self.own_platform();
        match bits.zip(order).map(|(bits, order)| self.platform(&bits, &order)) {
            Some(target) if target != host => Err(SaveError::OtherTarget { host, target }),
            _ => Ok(()),
        }
    }

    fn check_setting(&self, found: String) -> Result<(), LoadError> {
        let with = |platform| format!("{}, {platform}", self.name);
        let expected = with(self.own_platform());
        // Format 2 always names a word size.
        let is_of = |bits| found == with(format!("{bits} bits, {BYTE_ORDER}-endian"));
        if found == expected || (self.is_portable && (is_of(32) || is_of(64))) {
            return Ok(());
        }
        Err(LoadError::OtherSetting { found, expected })
    }
}

pub struct Writer {
    bytes: Vec<u8>,
    checksum: Xxh3Default,
}

impl Writer {
    pub fn new(label: &Label) -> Result<Self, SaveError> {
        label.check_target(|name| std::env::var(name).ok())?;
        let mut writer = Self { bytes: Vec::new(), checksum: Xxh3Default::new() };
        writer.put(&MAGIC);
        writer.put(&FORMAT.to_le_bytes());
        writer.part(format!("{}, {}", label.name, label.own_platform()).as_bytes());
        writer.part(label.library.as_bytes());
        Ok(writer)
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
    pub format: u64,
    input: R,
    unread: u64,
    checksum: Xxh3Default,
}

impl Reader<File> {
    pub fn of_file(path: &Path, label: &Label) -> Result<Self, LoadError> {
        let file = File::open(path).map_err(|cause| unreadable(path, cause))?;
        let length = file.metadata().map_err(LoadError::Io)?.len();
        Self::new(file, length, label)
    }
}

/// The error keeps its kind, and gains the path.
pub fn unreadable(path: &Path, cause: std::io::Error) -> LoadError {
    LoadError::Io(std::io::Error::new(cause.kind(), format!("{}: {cause}", path.display())))
}

impl<R: Read> Reader<R> {
    /// `input` has `length` bytes, which a writer with this `label` must have given.
    pub fn new(input: R, length: u64, label: &Label) -> Result<Self, LoadError> {
        let mut reader = Self { format: 0, input, unread: length, checksum: Xxh3Default::new() };
        if reader.number()?.to_le_bytes() != MAGIC {
            return Err(LoadError::NotASave);
        }
        reader.format = reader.number()?;
        if !(FORMAT_2..=FORMAT).contains(&reader.format) {
            return Err(LoadError::UnknownFormat(reader.format));
        }
        label.check_setting(reader.text()?)?;
        if reader.format > FORMAT_2 {
            let found = reader.text()?;
            if found != label.library && !label.is_portable {
                return Err(LoadError::OtherVersion { found, expected: label.library.into() });
            }
        }
        Ok(reader)
    }

    /// The next part, which is checked.
    pub fn part(&mut self) -> Result<Vec<u8>, LoadError> {
        let mut bytes = vec![0; self.begin_part()?];
        self.fill(&mut bytes)?;
        self.end_part()?;
        Ok(bytes)
    }

    /// The length of a part to be read with `fill`. It is unchecked until `end_part`.
    pub fn begin_part(&mut self) -> Result<usize, LoadError> {
        let length = self.number()?;
        usize::try_from(length).ok().filter(|_| length <= self.unread).ok_or(LoadError::Damaged)
    }

    pub fn fill(&mut self, bytes: &mut [u8]) -> Result<(), LoadError> {
        self.unread = self.unread.checked_sub(bytes.len() as u64).ok_or(LoadError::Damaged)?;
        self.input.read_exact(bytes).map_err(LoadError::Io)?;
        self.checksum.update(bytes);
        Ok(())
    }

    pub fn end_part(&mut self) -> Result<(), LoadError> {
        let checksum = self.checksum.digest();
        if self.number()? == checksum { Ok(()) } else { Err(LoadError::Damaged) }
    }

    pub fn finish(self) -> Result<(), LoadError> {
        if self.unread == 0 { Ok(()) } else { Err(LoadError::Damaged) }
    }

    fn text(&mut self) -> Result<String, LoadError> {
        Ok(String::from_utf8_lossy(&self.part()?).into())
    }

    fn number(&mut self) -> Result<u64, LoadError> {
        let mut bytes = [0; 8];
        self.fill(&mut bytes)?;
        Ok(u64::from_le_bytes(bytes))
    }
}

/// Whenever this fails or is killed, `path` holds either what it held before or all of `bytes`.
pub fn replace_file(path: &Path, bytes: &[u8]) -> Result<(), SaveError> {
    static SAVES: AtomicU64 = AtomicU64::new(0);
    let serial = SAVES.fetch_add(1, Ordering::Relaxed);
    let partial = path.with_added_extension(format!("{}-{serial}.partial", std::process::id()));
    let write = || {
        let mut file = File::create(&partial)?;
        if let Ok(earlier) = fs::metadata(path) {
            file.set_permissions(earlier.permissions())?;
        }
        file.write_all(bytes)?;
        file.sync_all()?;
        fs::rename(&partial, path)
    };
    write().map_err(|cause| {
        let _ = fs::remove_file(&partial);
        SaveError::Io { path: path.into(), cause }
    })
}
