//! The whole table that a run measures around each function.

use anyhow::{Result, bail};
use phfbench_method::Config;
use phfbench_method::keys::{Bytes, Integers};
use phfbench_method::table::{Check, Layout};
use serde::{Deserialize, Serialize};
use std::fmt;

/// As `--table` takes it.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub enum TableKind {
    Keys,
    Fingerprint(u8),
    Unchecked,
}

impl std::str::FromStr for TableKind {
    type Err = anyhow::Error;

    fn from_str(text: &str) -> Result<Self> {
        let bits = text.strip_prefix("fingerprint:").and_then(|bits| bits.parse().ok());
        Ok(match (text, bits) {
            ("keys", _) => Self::Keys,
            ("unchecked", _) => Self::Unchecked,
            (_, Some(bits @ 1..=64)) => Self::Fingerprint(bits),
            _ => bail!("it must be keys, unchecked, or fingerprint:BITS with 1 to 64 bits"),
        })
    }
}

impl fmt::Display for TableKind {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Keys => write!(out, "keys"),
            Self::Fingerprint(bits) => write!(out, "fingerprint:{bits}"),
            Self::Unchecked => write!(out, "unchecked"),
        }
    }
}

impl TryFrom<String> for TableKind {
    type Error = anyhow::Error;

    fn try_from(text: String) -> Result<Self> {
        text.parse()
    }
}

impl From<TableKind> for String {
    fn from(kind: TableKind) -> Self {
        kind.to_string()
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct TableRecord {
    pub kind: TableKind,
    pub value_bytes: usize,
    /// The longest key of bytes that lies in its slot. `None` until the keys have decided it.
    pub inline_key_bytes: Option<u8>,
    /// The share of lookups that are for keys outside the set.
    pub absent: f64,
}

impl TableRecord {
    /// Where no keys decide it, as in an export.
    const USUALLY_INLINE: u8 = 23;

    pub fn layout(&self) -> Layout {
        let inline = self.inline_key_bytes.unwrap_or(Self::USUALLY_INLINE);
        let check = match self.kind {
            TableKind::Keys => Check::Keys { inline },
            TableKind::Fingerprint(bits) => Check::Fingerprint { bits },
            TableKind::Unchecked => Check::Unchecked,
        };
        Layout { check, inline, value_bytes: self.value_bytes }
    }

    pub fn slot_bytes(&self, of_integers: bool) -> u64 {
        let check = self.layout().check;
        let tag =
            if of_integers { check.tag_bytes::<Integers>() } else { check.tag_bytes::<Bytes>() };
        (tag + self.value_bytes) as u64
    }

    /// With the inline length that a configuration asks for.
    pub fn for_config(self, config: &Config) -> Self {
        Self { inline_key_bytes: config.inline().or(self.inline_key_bytes), ..self }
    }

    pub fn is_checked(&self) -> bool {
        self.kind != TableKind::Unchecked
    }
}

impl fmt::Display for TableRecord {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self.kind {
            TableKind::Keys => write!(out, "keys and ")?,
            TableKind::Fingerprint(bits) => write!(out, "{bits}-bit fingerprints and ")?,
            TableKind::Unchecked => {}
        }
        let absent = crate::text::units::rounded(100.0 * self.absent, 2);
        write!(out, "{}-byte values, {absent}% absent", self.value_bytes)
    }
}
