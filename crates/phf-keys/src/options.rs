//! How files are to be read.

use crate::Format;
use anyhow::{Result, bail, ensure};

/// To be completed with `..Options::default()`.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Options {
    pub format: Format,
    /// A table's column, by its name or its position.
    pub column: Option<String>,
    /// `None` to guess it.
    pub delimiter: Option<Delimiter>,
    /// Of each file, after decompression.
    pub skip_bytes: u64,
}

impl Options {
    pub fn check(&self) -> Result<()> {
        ensure!(
            self.format.is_text() || self.column.is_none(),
            "--column needs --key-format lines or decimal"
        );
        ensure!(self.column.is_some() || self.delimiter.is_none(), "--delimiter needs --column");
        Ok(())
    }
}

/// What separates a table's cells. A space stands for any number of them.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Delimiter(pub(crate) u8);

impl std::str::FromStr for Delimiter {
    type Err = anyhow::Error;

    fn from_str(text: &str) -> Result<Self> {
        Ok(Self(match text.as_bytes() {
            b"tab" | b"\\t" => b'\t',
            b"space" => b' ',
            &[byte] if !b"\"\r\n".contains(&byte) => byte,
            _ => bail!(
                "it must be `tab`, `space`, or one ASCII character that is no quote or line end"
            ),
        }))
    }
}

impl std::fmt::Display for Delimiter {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        match self.0 {
            b'\t' => write!(out, "tab"),
            b' ' => write!(out, "space"),
            other => write!(out, "{}", char::from(other)),
        }
    }
}
