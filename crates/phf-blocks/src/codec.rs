//! A binary encoding in little-endian 64-bit words, whose reader trusts nothing.

use xxhash_rust::xxh3::xxh3_64;

/// Saved bytes can't be loaded.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
pub enum FormatError {
    #[error("this is not a saved function of the expected kind")]
    WrongKind,
    #[error("the format version is {0}, which this release does not know")]
    UnknownVersion(u64),
    #[error("the checksum does not match: the data is truncated or altered")]
    Checksum,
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
    pub fn new(magic: &[u8; 8], version: u64) -> Self {
        let mut writer = Self(magic.to_vec());
        writer.word(version);
        writer
    }

    pub fn word(&mut self, word: u64) {
        self.0.extend(word.to_le_bytes());
    }

    /// The count, then the words.
    pub fn words(&mut self, words: &[u64]) {
        self.word(words.len() as u64);
        words.iter().for_each(|&word| self.word(word));
    }

    pub fn finish(mut self) -> Vec<u8> {
        self.word(xxh3_64(&self.0));
        self.0
    }
}

/// Reads what a [`Writer`] wrote. It never allocates more than the input's size.
pub struct Reader<'a>(&'a [[u8; 8]]);

impl<'a> Reader<'a> {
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
            found if found == version => Ok(Self(body)),
            found => Err(FormatError::UnknownVersion(found)),
        }
    }

    pub fn word(&mut self) -> Result<u64, FormatError> {
        let word = self.0.split_off_first().ok_or(FormatError::Inconsistent("it ends early"))?;
        Ok(u64::from_le_bytes(*word))
    }

    /// A word that must not exceed `most`; `part` names it in the error.
    pub fn at_most(&mut self, most: u64, part: &'static str) -> Result<usize, FormatError> {
        let word = self.word()?;
        require(word <= most, part)?;
        usize::try_from(word).map_err(|_| FormatError::Inconsistent(part))
    }

    pub fn words(&mut self) -> Result<Box<[u64]>, FormatError> {
        let count = self.at_most(self.0.len().saturating_sub(1) as u64, "an array's length")?;
        (0..count).map(|_| self.word()).collect()
    }

    pub fn finish(self) -> Result<(), FormatError> {
        require(self.0.is_empty(), "data after the end")
    }
}
