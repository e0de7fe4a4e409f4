//! Reads values in the format of [`value_tags`](super::value_tags).

use super::LoadError;
use super::value_tags::*;
use serde::de::value::MapAccessDeserializer;
use serde::de::{self, DeserializeSeed, Deserializer, Visitor};

type Read<T> = Result<T, Mismatch>;

/// It is small, as every item's result has room for one.
#[derive(Debug)]
pub struct Mismatch(Box<LoadError>);

impl std::fmt::Display for Mismatch {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        self.0.fmt(out)
    }
}

impl std::error::Error for Mismatch {}

impl de::Error for Mismatch {
    #[cold]
    fn custom<T: std::fmt::Display>(cause: T) -> Self {
        Self(LoadError::OtherValues(cause.to_string()).into())
    }
}

impl From<Mismatch> for LoadError {
    fn from(mismatch: Mismatch) -> Self {
        *mismatch.0
    }
}

#[cold]
fn mismatch(cause: &str) -> Mismatch {
    de::Error::custom(cause)
}

#[cold]
fn damaged() -> Mismatch {
    Mismatch(LoadError::Damaged.into())
}

pub struct ValueReader<'de> {
    pub unread: &'de [u8],
    names: Vec<&'de str>,
}

impl<'de> ValueReader<'de> {
    pub fn new(unread: &'de [u8]) -> Self {
        Self { unread, names: Vec::new() }
    }

    #[inline]
    fn is_at(&self, tag: u8) -> bool {
        self.unread.first() == Some(&tag)
    }

    #[inline]
    fn skips(&mut self, tag: u8) -> bool {
        self.is_at(tag) && self.unread.split_off_first().is_some()
    }

    #[inline]
    fn take<const N: usize>(&mut self) -> Read<[u8; N]> {
        let (bytes, rest) = self.unread.split_first_chunk().ok_or_else(damaged)?;
        self.unread = rest;
        Ok(*bytes)
    }

    fn bytes(&mut self) -> Read<&'de [u8]> {
        let length = u32::from_le_bytes(self.take()?) as usize;
        self.unread.split_off(..length).ok_or_else(damaged)
    }

    fn text(&mut self) -> Read<&'de str> {
        str::from_utf8(self.bytes()?).map_err(|_| damaged())
    }

    fn name(&mut self) -> Read<&'de str> {
        let number = usize::from(u16::from_le_bytes(self.take()?));
        if number == self.names.len() && self.skips(STRING) {
            let name = self.text()?;
            self.names.push(name);
        }
        self.names.get(number).copied().ok_or_else(damaged)
    }

    /// Passes on what was read of a sequence or a map, if that was all of it.
    #[inline]
    fn whole<T>(&mut self, value: T) -> Read<T> {
        if self.skips(END) { Ok(value) } else { Err(mismatch("a saved one has more items")) }
    }

    #[inline]
    fn item<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Read<Option<S::Value>> {
        if self.is_at(END) { Ok(None) } else { seed.deserialize(self).map(Some) }
    }
}

/// A number of the same kind is the usual case. serde converts another only if it stays equal, but
/// it would round one to a float.
macro_rules! numbers {
    ($($method:ident: $visit:ident $type:ty = $tag:ident),+) => {$(
        #[inline]
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Read<V::Value> {
            if self.skips($tag) {
                visitor.$visit(<$type>::from_le_bytes(self.take()?))
            } else if matches!($tag, F32 | F64) {
                Err(mismatch(concat!("a saved one is no ", stringify!($type))))
            } else {
                self.deserialize_any(visitor)
            }
        }
    )+};
}

impl<'de> Deserializer<'de> for &mut ValueReader<'de> {
    type Error = Mismatch;

    #[inline(never)]
    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Read<V::Value> {
        let [tag] = self.take()?;
        match tag {
            BOOL => visitor.visit_bool(self.take()? == [1]),
            I8 => visitor.visit_i8(i8::from_le_bytes(self.take()?)),
            I16 => visitor.visit_i16(i16::from_le_bytes(self.take()?)),
            I32 => visitor.visit_i32(i32::from_le_bytes(self.take()?)),
            I64 => visitor.visit_i64(i64::from_le_bytes(self.take()?)),
            I128 => visitor.visit_i128(i128::from_le_bytes(self.take()?)),
            U8 => visitor.visit_u8(u8::from_le_bytes(self.take()?)),
            U16 => visitor.visit_u16(u16::from_le_bytes(self.take()?)),
            U32 => visitor.visit_u32(u32::from_le_bytes(self.take()?)),
            U64 => visitor.visit_u64(u64::from_le_bytes(self.take()?)),
            U128 => visitor.visit_u128(u128::from_le_bytes(self.take()?)),
            F32 => visitor.visit_f32(f32::from_le_bytes(self.take()?)),
            F64 => visitor.visit_f64(f64::from_le_bytes(self.take()?)),
            CHAR => {
                let number = u32::from_le_bytes(self.take()?);
                visitor.visit_char(char::from_u32(number).ok_or_else(damaged)?)
            }
            STRING => visitor.visit_borrowed_str(self.text()?),
            BYTES => visitor.visit_borrowed_bytes(self.bytes()?),
            NAME => visitor.visit_borrowed_str(self.name()?),
            UNIT => visitor.visit_unit(),
            NONE => visitor.visit_none(),
            SOME => visitor.visit_some(self),
            SEQUENCE => visitor.visit_seq(&mut *self).and_then(|value| self.whole(value)),
            MAP => visitor.visit_map(&mut *self).and_then(|value| self.whole(value)),
            _ => Err(damaged()),
        }
    }

    numbers!(deserialize_i8: visit_i8 i8 = I8, deserialize_u8: visit_u8 u8 = U8);
    numbers!(deserialize_i16: visit_i16 i16 = I16, deserialize_u16: visit_u16 u16 = U16);
    numbers!(deserialize_i32: visit_i32 i32 = I32, deserialize_u32: visit_u32 u32 = U32);
    numbers!(deserialize_i64: visit_i64 i64 = I64, deserialize_u64: visit_u64 u64 = U64);
    numbers!(deserialize_f32: visit_f32 f32 = F32, deserialize_f64: visit_f64 f64 = F64);

    #[inline]
    fn deserialize_tuple<V: Visitor<'de>>(self, _: usize, visitor: V) -> Read<V::Value> {
        if !self.skips(SEQUENCE) {
            return self.deserialize_any(visitor);
        }
        let value = visitor.visit_seq(&mut *self)?;
        self.whole(value)
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(self, _: &str, visitor: V) -> Read<V::Value> {
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_enum<V: Visitor<'de>>(self, _: &str, _: &[&str], visitor: V) -> Read<V::Value> {
        if !self.skips(MAP) {
            return self.deserialize_any(visitor);
        }
        let value = visitor.visit_enum(MapAccessDeserializer::new(&mut *self))?;
        self.whole(value)
    }

    fn deserialize_ignored_any<V: Visitor<'de>>(self, _: V) -> Read<V::Value> {
        Err(mismatch("a saved one has a field that would be lost"))
    }

    serde::forward_to_deserialize_any! {
        bool i128 u128 char str string bytes byte_buf option unit unit_struct seq tuple_struct map
        struct identifier
    }
}

impl<'de> de::SeqAccess<'de> for ValueReader<'de> {
    type Error = Mismatch;

    #[inline]
    fn next_element_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Read<Option<S::Value>> {
        self.item(seed)
    }
}

impl<'de> de::MapAccess<'de> for ValueReader<'de> {
    type Error = Mismatch;

    fn next_key_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Read<Option<S::Value>> {
        self.item(seed)
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Read<S::Value> {
        seed.deserialize(self)
    }
}
