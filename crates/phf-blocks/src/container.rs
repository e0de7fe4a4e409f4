//! The container that every function is saved in.
//!
//! It is little-endian 64-bit words: eight magic bytes that name the kind of function, the version
//! of that kind's layout, the function's own words, and the XXH3 of all before.

use crate::codec::{FormatError, Reader, Writer, require};
use crate::words::{StoredWord, Word};
use std::io::{self, Read};
use std::marker::PhantomData;
use xxhash_rust::xxh3::xxh3_64;

/// The magic bytes and the version.
const HEADER_WORDS: usize = 2;

/// Why a saved function could not be loaded.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum LoadError {
    /// The bytes are no such function.
    #[error(transparent)]
    Format(#[from] FormatError),
    /// They could not be read.
    #[error(transparent)]
    Io(#[from] io::Error),
}

/// What can be put in the container.
///
/// # Safety
///
/// The [`Words`](crate::words::Words) that `read` takes from its input may be borrowed. It must keep
/// them nowhere but in its result, and no shared reference to that may move them out.
pub unsafe trait Stored: Sized {
    /// Names the kind.
    const MAGIC: &'static [u8; 8];
    /// That of the layout which `write` gives.
    const VERSION: u64;

    /// Writes its own words.
    fn write(&self, out: &mut Writer);

    /// Reads its own words. Whatever they are, no query of the result may panic or leave the range.
    fn read(input: &mut Reader) -> Result<Self, FormatError>;
}

/// Whether to make sure that saved bytes are undamaged. Queries are safe either way.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Checksum {
    /// Reads every byte once.
    Verify,
    /// Leaves the large arrays untouched. Damage to them gives wrong values without an error.
    Skip,
}

/// A function that is queried in place, in the bytes that it was saved as.
///
/// It dereferences to the function. Cloning that gives one that owns its memory.
#[derive(Debug)]
pub struct View<'a, F> {
    function: F,
    bytes: PhantomData<&'a [u8]>,
}

impl<'a, F: Stored> View<'a, F> {
    /// The bytes may have any alignment.
    pub fn new(bytes: &'a [u8], checksum: Checksum) -> Result<Self, FormatError> {
        // SAFETY: `Stored` keeps the arrays inside the function, and the view lends that for no
        // longer than it borrows the bytes.
        let function = open(bytes, checksum, |words| unsafe { Reader::in_place(words) })?;
        Ok(Self { function, bytes: PhantomData })
    }
}

impl<F> std::ops::Deref for View<'_, F> {
    type Target = F;

    #[inline(always)]
    fn deref(&self) -> &F {
        &self.function
    }
}

/// `function` in its container.
pub fn to_bytes<F: Stored>(function: &F) -> Vec<u8> {
    let mut out = Writer::new(F::MAGIC, F::VERSION);
    function.write(&mut out);
    out.finish()
}

/// A copy of the function that `bytes` hold.
pub fn from_bytes<F: Stored>(bytes: &[u8]) -> Result<F, FormatError> {
    open(bytes, Checksum::Verify, Reader::of)
}

/// [`from_bytes`] of all that `input` holds.
pub fn load<F: Stored>(mut input: impl Read) -> Result<F, LoadError> {
    let mut bytes = Vec::new();
    // The wrong file may be huge, so look at its start first.
    input.by_ref().take(F::MAGIC.len() as u64).read_to_end(&mut bytes)?;
    if bytes == F::MAGIC {
        input.read_to_end(&mut bytes)?;
    }
    Ok(from_bytes(&bytes)?)
}

fn open<'a, F: Stored>(
    bytes: &'a [u8],
    checksum: Checksum,
    reader: impl FnOnce(&'a [StoredWord]) -> Reader<'a>,
) -> Result<F, FormatError> {
    if !bytes.starts_with(F::MAGIC) {
        return Err(FormatError::WrongKind);
    }
    let words = bytes.as_chunks::<8>().0;
    let [_, version, body @ ..] = words else { return Err(FormatError::Checksum) };
    let is_intact = |length: usize| {
        let matches = |sum: &StoredWord| sum.value() == xxh3_64(&bytes[..8 * length]);
        words.get(length).is_some_and(|sum| checksum == Checksum::Skip || matches(sum))
    };
    let mut input = reader(body);
    let function = match version.value() {
        version if version == F::VERSION => F::read(&mut input),
        version => Err(FormatError::UnknownVersion(version)),
    };
    // Only reading tells where the checksum lies, if other data follows it.
    let length = HEADER_WORDS + body.len() - input.unread_words();
    match function {
        Ok(function) if is_intact(length) => {
            require(bytes.len() == 8 * (length + 1), "other data follows the function")?;
            Ok(function)
        }
        Err(error) if is_intact(words.len() - 1) => Err(error),
        _ => Err(FormatError::Checksum),
    }
}

/// Gives a [`Stored`] type its methods to save and load.
#[macro_export]
macro_rules! saving_methods {
    () => {
        /// The function in a versioned, checksummed format that is the same on every platform.
        pub fn to_bytes(&self) -> Vec<u8> {
            $crate::container::to_bytes(self)
        }

        /// Reads [`to_bytes`](Self::to_bytes). Damaged bytes give an error. Even bytes forged with a
        /// matching checksum can't make loading or a query panic or leave the range.
        pub fn from_bytes(bytes: &[u8]) -> Result<Self, $crate::codec::FormatError> {
            $crate::container::from_bytes(bytes)
        }

        /// As [`from_bytes`](Self::from_bytes), but queries read `bytes` in place, at any alignment.
        /// Only small indexes are computed.
        pub fn view(
            bytes: &[u8],
            checksum: $crate::container::Checksum,
        ) -> Result<$crate::container::View<'_, Self>, $crate::codec::FormatError> {
            $crate::container::View::new(bytes, checksum)
        }

        /// Writes [`to_bytes`](Self::to_bytes) to a file or any other writer.
        pub fn save(&self, mut out: impl std::io::Write) -> std::io::Result<()> {
            out.write_all(&self.to_bytes())?;
            out.flush()
        }

        /// Reads a saved function, which must be all that `input` holds.
        pub fn load(input: impl std::io::Read) -> Result<Self, $crate::container::LoadError> {
            $crate::container::load(input)
        }
    };
}
