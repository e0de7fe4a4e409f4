//! How files are to be read.

use crate::Format;
use anyhow::{Result, bail, ensure};

/// To be completed with `..Options::default()`.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Options {
    pub format: Format,
    /// Whether lines are keys even if they look like something else.
    pub takes_any_lines: bool,
    /// A table's column, by its name or its position.
    pub column: Option<String>,
    /// `None` to guess it.
    pub delimiter: Option<Delimiter>,
    /// Whether the first row or line names what follows. `None` if that is not known.
    pub header: Option<bool>,
    /// Whether a quote in a table is an ordinary character.
    pub no_quotes: bool,
    /// What a line begins with that is to be passed over.
    pub comment: Option<String>,
    /// Of each file, after decompression. With it, records are keys whatever they look like.
    pub skip_bytes: Option<u64>,
}

impl Options {
    pub fn check(&self) -> Result<()> {
        let is_for_text = self.column.is_some() || self.header.is_some() || self.comment.is_some();
        ensure!(
            self.format.record_bytes().is_none() || !is_for_text,
            "--column needs text, as --header and --comment do; for numbers give --key-format decimal"
        );
        let is_for_table = self.delimiter.is_some() || self.no_quotes;
        ensure!(
            self.column.is_some() || !is_for_table,
            "--delimiter needs --column, as --no-quotes does"
        );
        ensure!(self.comment.as_deref() != Some(""), "--comment needs at least one character");
        Ok(())
    }
}

/// What separates a table's cells. A space stands for any number of spaces and tabs.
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
