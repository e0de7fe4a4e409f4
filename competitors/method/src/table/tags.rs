//! What a slot holds beside its value, to tell its key from an absent one.

use crate::keys::{Bytes, Error, KeyKind};

/// How a lookup knows an absent key.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Check {
    /// By the key itself. One of up to `inline` bytes, from 7 to 254, lies in its slot.
    Keys {
        inline: u8,
    },
    /// By a second hash of 1 to 64 bits.
    Fingerprint {
        bits: u8,
    },
    Unchecked,
}

impl Check {
    pub const fn tag_bytes<K: KeyKind>(self) -> usize {
        match self {
            Self::Keys { .. } if K::IS_INTEGER => size_of::<u64>(),
            Self::Keys { inline } => 1 + inline as usize,
            Self::Fingerprint { bits } => (bits as usize).div_ceil(8).next_power_of_two(),
            Self::Unchecked => 0,
        }
    }
}

impl std::fmt::Display for Check {
    /// Saved maps carry these words.
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        match self {
            Self::Keys { inline } => write!(out, "keys, up to {inline} bytes inline,"),
            Self::Fingerprint { bits } => write!(out, "fingerprints of {bits} bits"),
            Self::Unchecked => write!(out, "no check"),
        }
    }
}

/// A tag that begins with this has, in place of a length and a key, where a longer key lies.
const APART: u8 = u8::MAX;
const LENGTH_SHIFT: u32 = 8;
const START_SHIFT: u32 = 29;

/// No function hashes with this one.
const FINGERPRINT_SEED: u64 = 0x9E37_79B9_7F4A_7C15;

/// Writes and reads tags, and holds the keys that are too long for theirs.
pub struct Tags {
    pub apart: Vec<u8>,
}

impl Tags {
    pub fn for_keys<K: KeyKind>(check: Check, keys: &[K::Key<'_>]) -> Self {
        let longest_inline = match check {
            Check::Keys { inline } if !K::IS_INTEGER => usize::from(inline),
            _ => return Self { apart: Vec::new() },
        };
        let lengths = keys.iter().map(|key| K::bytes(key).len());
        Self { apart: Vec::with_capacity(lengths.filter(|&length| length > longest_inline).sum()) }
    }

    #[inline]
    pub fn write<K: KeyKind>(
        &mut self,
        check: Check,
        key: K::Key<'_>,
        tag: &mut [u8],
    ) -> Result<(), Error> {
        let bytes = K::bytes(&key);
        match check {
            Check::Unchecked => {}
            Check::Fingerprint { bits } => {
                tag.copy_from_slice(&fingerprint::<K>(key, bits).to_le_bytes()[..tag.len()]);
            }
            Check::Keys { .. } if K::IS_INTEGER => tag[..8].copy_from_slice(bytes),
            Check::Keys { .. } if bytes.len() < tag.len() => {
                tag[0] = bytes.len() as u8;
                tag[1..][..bytes.len()].copy_from_slice(bytes);
            }
            Check::Keys { .. } => {
                let start = self.apart.len() as u64;
                let length = bytes.len() as u64;
                if length >> (START_SHIFT - LENGTH_SHIFT) > 0 || start >> (64 - START_SHIFT) > 0 {
                    return Err("a key has 2 MiB or more, or the long ones 32 GiB together".into());
                }
                let place = start << START_SHIFT | length << LENGTH_SHIFT | u64::from(APART);
                tag[..8].copy_from_slice(&place.to_le_bytes());
                self.apart.extend_from_slice(bytes);
            }
        }
        Ok(())
    }

    #[inline(always)]
    pub fn matches<K: KeyKind>(&self, check: Check, key: K::Key<'_>, tag: &[u8]) -> bool {
        match check {
            Check::Unchecked => true,
            Check::Fingerprint { bits } => first_word(tag) == fingerprint::<K>(key, bits),
            Check::Keys { .. } if K::IS_INTEGER => tag[..8] == *K::bytes(&key),
            Check::Keys { .. } => self.key_of(tag) == Some(K::bytes(&key)),
        }
    }

    /// The key in a tag of [`Check::Keys`].
    pub fn key<'a, K: KeyKind>(&'a self, tag: &'a [u8]) -> Option<K::Key<'a>> {
        K::from_bytes(if K::IS_INTEGER { tag } else { self.key_of(tag)? })
    }

    #[inline(always)]
    fn key_of<'a>(&'a self, tag: &'a [u8]) -> Option<&'a [u8]> {
        let (&length, inline) = tag.split_first()?;
        if length != APART {
            return inline.get(..length.into());
        }
        let place = u64::from_le_bytes(*tag.first_chunk()?);
        let length = (place % (1 << START_SHIFT)) >> LENGTH_SHIFT;
        self.apart.get((place >> START_SHIFT) as usize..)?.get(..length as usize)
    }
}

#[inline(always)]
fn fingerprint<K: KeyKind>(key: K::Key<'_>, bits: u8) -> u64 {
    /// A second copy of XXH3 would double the code of each lookup.
    #[inline(never)]
    fn of_bytes(key: &[u8]) -> u64 {
        Bytes::hash(key, FINGERPRINT_SEED)
    }
    let hash =
        if K::IS_INTEGER { K::hash(key, FINGERPRINT_SEED) } else { of_bytes(K::bytes(&key)) };
    hash >> (64 - bits)
}

/// The first 8, 4, 2 or 1 bytes, as many as there are.
#[inline(always)]
pub fn first_word(bytes: &[u8]) -> u64 {
    match *bytes {
        [a, b, c, d, e, f, g, h, ..] => u64::from_le_bytes([a, b, c, d, e, f, g, h]),
        [a, b, c, d, ..] => u32::from_le_bytes([a, b, c, d]).into(),
        [a, b, ..] => u16::from_le_bytes([a, b]).into(),
        [a] => a.into(),
        [] => 0,
    }
}

/// A tag and its value lie together, so that a lookup meets one place in memory.
#[repr(C)]
pub struct Slot<const TAG: usize, V> {
    pub tag: [u8; TAG],
    pub value: V,
}

impl<const TAG: usize, V> AsRef<[u8]> for Slot<TAG, V> {
    fn as_ref(&self) -> &[u8] {
        &self.tag
    }
}

impl<const TAG: usize, V> AsMut<[u8]> for Slot<TAG, V> {
    fn as_mut(&mut self) -> &mut [u8] {
        &mut self.tag
    }
}
