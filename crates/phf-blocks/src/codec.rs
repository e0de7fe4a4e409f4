//! A binary encoding in little-endian 64-bit words, whose reader trusts nothing.

use crate::words::{StoredWord, Words};
use xxhash_rust::xxh3::xxh3_64;

/// Saved bytes can't be loaded.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
pub enum FormatError {
    /// The magic bytes are another kind's, or none.
    #[error("this is not a saved function of the expected kind")]
    WrongKind,
    /// A later release saved it.
    #[error("the format version is {0}, which this release does not know")]
    UnknownVersion(u64),
    /// It was cut short or changed.
    #[error("the checksum does not match: the data is truncated or altered")]
    Checksum,
    /// It has the right checksum, but this part can't be.
    #[error("the data is inconsistent: {0}")]
    Inconsistent(&'static str),
}

/// Fails as [`FormatError::Inconsistent`] unless `condition` holds.
pub fn require(condition: bool, part: &'static str) -> Result<(), FormatError> {
    if condition { Ok(()) } else { Err(FormatError::Inconsistent(part)) }
}

/// Writes the magic bytes, the version, any words, and an XXH3 checksum of all that.
pub struct Writer(Vec<u8>);

impl Writer {
    /// Starts with the magic bytes and the version.
    pub fn new(magic: &[u8; 8], version: u64) -> Self {
        let mut writer = Self(magic.to_vec());
        writer.word(version);
        writer
    }

    /// Appends one word.
    pub fn word(&mut self, word: u64) {
        self.0.extend(word.to_le_bytes());
    }

    /// The count, then the words.
    pub fn words(&mut self, words: &[u64]) {
        self.word(words.len() as u64);
        words.iter().for_each(|&word| self.word(word));
    }

    /// As [`words`](Self::words).
    pub fn array(&mut self, words: &Words) {
        self.word(words.len() as u64);
        self.0.extend_from_slice(words.as_flattened());
    }

    /// The count, then numbers of at most 32 bits, packed into words.
    pub fn numbers<T: Copy + Into<u32>>(&mut self, numbers: &[T]) {
        self.word(numbers.len() as u64);
        for &number in numbers {
            self.0.extend(&number.into().to_le_bytes()[..size_of::<T>()]);
        }
        self.0.resize(self.0.len().next_multiple_of(8), 0);
    }

    /// Appends the checksum.
    pub fn finish(mut self) -> Vec<u8> {
        self.word(xxh3_64(&self.0));
        self.0
    }
}

/// Reads what a [`Writer`] wrote. It never allocates more than the input's size.
pub struct Reader<'a> {
    rest: &'a [StoredWord],
    in_place: bool,
}

impl<'a> Reader<'a> {
    /// Checks the magic bytes, the checksum and the version.
    pub fn new(bytes: &'a [u8], magic: &[u8; 8], version: u64) -> Result<Self, FormatError> {
        if !bytes.starts_with(magic) {
            return Err(FormatError::WrongKind);
        }
        let ([_, found, body @ .., checksum], []) = bytes.as_chunks::<8>() else {
            return Err(FormatError::Checksum);
        };
        if xxh3_64(&bytes[..bytes.len() - 8]) != u64::from_le_bytes(*checksum) {
            return Err(FormatError::Checksum);
        }
        match u64::from_le_bytes(*found) {
            found if found == version => Ok(Self::of(body)),
            found => Err(FormatError::UnknownVersion(found)),
        }
    }

    pub(crate) fn of(words: &'a [StoredWord]) -> Self {
        Self { rest: words, in_place: false }
    }

    /// # Safety
    ///
    /// No [`array`](Self::array) that it gives may be read after `'a`.
    pub(crate) unsafe fn in_place(words: &'a [StoredWord]) -> Self {
        Self { rest: words, in_place: true }
    }

    pub(crate) fn unread_words(&self) -> usize {
        self.rest.len()
    }

    /// The next word.
    pub fn word(&mut self) -> Result<u64, FormatError> {
        let word = self.rest.split_off_first().ok_or(FormatError::Inconsistent("it ends early"))?;
        Ok(u64::from_le_bytes(*word))
    }

    /// A word that must not exceed `most`; `part` names it in the error.
    pub fn at_most(&mut self, most: u64, part: &'static str) -> Result<usize, FormatError> {
        let word = self.word()?;
        require(word <= most, part)?;
        usize::try_from(word).map_err(|_| FormatError::Inconsistent(part))
    }

    /// What [`Writer::words`] wrote.
    pub fn words(&mut self) -> Result<Box<[u64]>, FormatError> {
        Ok(self.stored_words()?.iter().map(|&word| u64::from_le_bytes(word)).collect())
    }

    /// As [`words`](Self::words), but without a copy if a [`View`](crate::container::View) is read.
    pub fn array(&mut self) -> Result<Words, FormatError> {
        let words = self.stored_words()?;
        // SAFETY: the caller of `in_place` answers for the result's lifetime.
        Ok(if self.in_place { unsafe { Words::borrowing(words) } } else { Words::copy_of(words) })
    }

    /// What [`Writer::numbers`] wrote, of the same type.
    pub fn numbers<T: TryFrom<u32>>(&mut self) -> Result<Box<[T]>, FormatError> {
        let too_long = FormatError::Inconsistent("an array's length");
        let length = self
            .at_most(u64::MAX, "an array's length")?
            .checked_mul(size_of::<T>())
            .ok_or(too_long)?;
        let words = self.rest.split_off(..length.div_ceil(8)).ok_or(too_long)?;
        let number = |bytes: &[u8]| {
            let number = bytes.iter().rfold(0, |number, &byte| number << 8 | u32::from(byte));
            T::try_from(number).map_err(|_| FormatError::Inconsistent("a number"))
        };
        words.as_flattened()[..length].chunks(size_of::<T>()).map(number).collect()
    }

    fn stored_words(&mut self) -> Result<&'a [StoredWord], FormatError> {
        let count = self.at_most(u64::MAX, "an array's length")?;
        self.rest.split_off(..count).ok_or(FormatError::Inconsistent("an array's length"))
    }

    /// Fails if words are left.
    pub fn finish(self) -> Result<(), FormatError> {
        require(self.rest.is_empty(), "data after the end")
    }
}
