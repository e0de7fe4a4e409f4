//! What the keys are, as `--key-format` says.

use super::MAX_KEY_BYTES;
use anyhow::{Context, Result, bail};
use std::fmt;

/// Two bits for each base fill a `u64` up to this K, and a `u128` up to twice that.
const NARROW_K: usize = 32;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Format {
    #[default]
    Lines,
    U32,
    U64,
    Decimal,
    /// Numbers of up to 128 bits.
    WideDecimal,
    Hex,
    WideHex,
    Bytes(usize),
    Kmer(usize),
}

impl Format {
    pub fn is_integer(self) -> bool {
        matches!(self, Self::U32 | Self::U64 | Self::Decimal | Self::Hex | Self::Kmer(..=NARROW_K))
    }

    /// The bytes of each key, if all have as many.
    pub fn width(self) -> Option<usize> {
        match self {
            Self::Lines => None,
            Self::U32 => Some(4),
            Self::U64 | Self::Decimal | Self::Hex | Self::Kmer(..=NARROW_K) => Some(8),
            Self::WideDecimal | Self::WideHex | Self::Kmer(_) => Some(16),
            Self::Bytes(width) => Some(width),
        }
    }

    /// Those of each key in its file, if that is binary. Only such keys and lines can be generated.
    pub fn record_bytes(self) -> Option<usize> {
        self.width().filter(|_| matches!(self, Self::U32 | Self::U64 | Self::Bytes(_)))
    }

    /// What numbers become if some need over 64 bits.
    pub fn widened(self) -> Self {
        if matches!(self, Self::Hex | Self::WideHex) { Self::WideHex } else { Self::WideDecimal }
    }

    /// What the keys are once they are read.
    pub fn as_stored(self) -> String {
        match self {
            Self::Decimal | Self::Hex | Self::Kmer(..=NARROW_K) => Self::U64.to_string(),
            Self::WideDecimal | Self::WideHex | Self::Kmer(_) => Self::Bytes(16).to_string(),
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
            ("decimal128", "") => Self::WideDecimal,
            ("hex", "") => Self::Hex,
            ("hex128", "") => Self::WideHex,
            ("bytes", _) => Self::Bytes(up_to(MAX_KEY_BYTES)?),
            ("kmer", _) => Self::Kmer(up_to(2 * NARROW_K)?),
            _ => bail!(
                "it must be lines, u32, u64, decimal, decimal128, hex, hex128, bytes:W or kmer:K"
            ),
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
            Self::WideDecimal => write!(out, "decimal128"),
            Self::Hex => write!(out, "hex"),
            Self::WideHex => write!(out, "hex128"),
            Self::Bytes(width) => write!(out, "bytes:{width}"),
            Self::Kmer(k) => write!(out, "kmer:{k}"),
        }
    }
}
