//! Reads keys from files as people save them: lines, tables, integers and k-mers.
//!
//! phfbench and the programs that it exports both read through this, so they get the same keys.

mod file;
mod format;
pub mod input;
mod kmers;
mod numbers;
mod numpy;
mod options;
mod records;
#[cfg(feature = "source")]
pub mod source;
mod suspicion;

pub use anyhow::Result;
pub use file::read;
pub use format::Format;
pub use options::{Delimiter, Options};

pub const MAX_KEY_BYTES: usize = 1 << 20;

/// Takes what [`read`] finds.
pub trait Sink {
    /// Each key in the file's order, duplicates too. Integers come as their little-endian bytes.
    /// `place` is its line, or its number in a binary file.
    fn key(&mut self, place: u64, key: &[u8]) -> Result<()>;

    /// Something that a user should know, and that is no reason to stop.
    fn warn(&mut self, text: String);

    /// Before each file, if there are several.
    fn begin(&mut self, _path: &std::path::Path) -> Result<()> {
        Ok(())
    }

    /// Numbers take 16 bytes from here on, so those so far must be [`widened`].
    fn widen(&mut self, _signed: bool) -> Result<()> {
        anyhow::bail!(
            "with it the numbers fit neither u64 nor i64; they need --key-format decimal128 or hex128"
        )
    }
}

/// A number of 8 bytes in 16.
pub fn widened(key: &[u8], signed: bool) -> [u8; 16] {
    let number = integer(key);
    if signed { i128::from(number as i64) } else { i128::from(number) }.to_le_bytes()
}

/// A key of up to 8 bytes as the integer that it stands for.
#[inline]
pub fn integer(key: &[u8]) -> u64 {
    let mut bytes = [0; 8];
    bytes[..key.len()].copy_from_slice(key);
    u64::from_le_bytes(bytes)
}

/// Text from outside as one printable line of at most `most` characters.
pub fn one_line(text: &str, most: usize) -> String {
    let printable =
        |c: char| if c.is_control() || matches!(c, '\u{FFFE}' | '\u{FFFF}') { ' ' } else { c };
    let mut characters = text.trim().chars().map(printable);
    let start: String = characters.by_ref().take(most).collect();
    if characters.next().is_some() { start + "…" } else { start }
}
