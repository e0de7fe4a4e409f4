//! What the keys are, as `--key-format` says.

use super::MAX_KEY_BYTES;
use anyhow::{Context, Result, bail, ensure};
use std::fmt;

/// Two bits for each base fill a `u64`.
const MAX_K: usize = 32;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Format {
    #[default]
    Lines,
    U32,
    U64,
    Decimal,
    Bytes(usize),
    Kmer(usize),
}

impl Format {
    pub fn is_integer(self) -> bool {
        !matches!(self, Self::Lines | Self::Bytes(_))
    }

    /// The bytes of each key, if all have as many.
    pub fn width(self) -> Option<usize> {
        match self {
            Self::Lines => None,
            Self::U32 => Some(4),
            Self::U64 | Self::Decimal | Self::Kmer(_) => Some(8),
            Self::Bytes(width) => Some(width),
        }
    }

    pub fn check_column(self, has_column: bool) -> Result<()> {
        let is_text = matches!(self, Self::Lines | Self::Decimal);
        ensure!(is_text || !has_column, "--column needs --key-format lines or decimal");
        Ok(())
    }

    /// What the keys are once they are read.
    pub fn as_stored(self) -> String {
        match self {
            Self::Decimal | Self::Kmer(_) => Self::U64.to_string(),
            _ => self.to_string(),
        }
    }
}

impl std::str::FromStr for Format {
    type Err = anyhow::Error;

    fn from_str(text: &str) -> Result<Self> {
        let text = text.trim().to_ascii_lowercase();
        let (name, number) = text.split_once(':').unwrap_or((&text, ""));
        let up_to = |most: usize| {
            let number = number.parse().ok().filter(|number| (1..=most).contains(number));
            number.with_context(|| format!("{name}: must be followed by a number from 1 to {most}"))
        };
        Ok(match (name, number) {
            ("lines", "") => Self::Lines,
            ("u32", "") => Self::U32,
            ("u64", "") => Self::U64,
            ("decimal", "") => Self::Decimal,
            ("bytes", _) => Self::Bytes(up_to(MAX_KEY_BYTES)?),
            ("kmer", _) => Self::Kmer(up_to(MAX_K)?),
            _ => bail!("it must be lines, u32, u64, decimal, bytes:W or kmer:K"),
        })
    }
}

impl fmt::Display for Format {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Lines => write!(out, "lines"),
            Self::U32 => write!(out, "u32"),
            Self::U64 => write!(out, "u64"),
            Self::Decimal => write!(out, "decimal"),
            Self::Bytes(width) => write!(out, "bytes:{width}"),
            Self::Kmer(k) => write!(out, "kmer:{k}"),
        }
    }
}
