//! Writes values in the format of [`value_tags`](super::value_tags).

use super::SaveError;
use super::value_tags::*;
use serde::ser::{self, Serialize};
use std::collections::HashMap;

type Done = Result<(), SaveError>;

impl ser::Error for SaveError {
    fn custom<T: std::fmt::Display>(cause: T) -> Self {
        Self::Value(cause.to_string())
    }
}

#[derive(Default)]
pub struct ValueWriter {
    pub bytes: Vec<u8>,
    names: HashMap<&'static str, u16>,
}

impl ValueWriter {
    #[inline]
    fn put(&mut self, tag: u8, bytes: &[u8]) -> Done {
        self.bytes.push(tag);
        self.bytes.extend_from_slice(bytes);
        Ok(())
    }

    fn put_with_length(&mut self, tag: u8, bytes: &[u8]) -> Done {
        let length = u32::try_from(bytes.len()).map_err(|_| too("long"))?;
        self.put(tag, &length.to_le_bytes())?;
        self.bytes.extend_from_slice(bytes);
        Ok(())
    }

    fn put_name(&mut self, name: &'static str) -> Done {
        if let Some(number) = self.names.get(name) {
            return self.put(NAME, &number.to_le_bytes());
        }
        let number = u16::try_from(self.names.len()).map_err(|_| too("rich in names"))?;
        self.names.insert(name, number);
        self.put(NAME, &number.to_le_bytes())?;
        self.put_with_length(STRING, name.as_bytes())
    }

    /// A variant's content lies in a map of its own.
    fn open(&mut self, variant: Option<&'static str>, tag: u8) -> Result<Items<'_>, SaveError> {
        if let Some(variant) = variant {
            self.bytes.push(MAP);
            self.put_name(variant)?;
        }
        self.bytes.push(tag);
        Ok(Items { writer: self, is_in_variant: variant.is_some() })
    }
}

fn too(what: &str) -> SaveError {
    SaveError::Value(format!("it is too {what}"))
}

macro_rules! numbers {
    ($($method:ident: $type:ty = $tag:ident),+) => {$(
        fn $method(self, number: $type) -> Done {
            self.put($tag, &number.to_le_bytes())
        }
    )+};
}

impl<'a> ser::Serializer for &'a mut ValueWriter {
    type Ok = ();
    type Error = SaveError;
    type SerializeSeq = Items<'a>;
    type SerializeTuple = Items<'a>;
    type SerializeTupleStruct = Items<'a>;
    type SerializeTupleVariant = Items<'a>;
    type SerializeMap = Items<'a>;
    type SerializeStruct = Items<'a>;
    type SerializeStructVariant = Items<'a>;

    numbers!(serialize_i8: i8 = I8, serialize_i16: i16 = I16, serialize_i32: i32 = I32);
    numbers!(serialize_u8: u8 = U8, serialize_u16: u16 = U16, serialize_u32: u32 = U32);
    numbers!(serialize_i64: i64 = I64, serialize_i128: i128 = I128, serialize_f32: f32 = F32);
    numbers!(serialize_u64: u64 = U64, serialize_u128: u128 = U128, serialize_f64: f64 = F64);

    fn serialize_bool(self, value: bool) -> Done {
        self.put(BOOL, &[value.into()])
    }

    fn serialize_char(self, value: char) -> Done {
        self.put(CHAR, &u32::from(value).to_le_bytes())
    }

    fn serialize_str(self, text: &str) -> Done {
        self.put_with_length(STRING, text.as_bytes())
    }

    fn serialize_bytes(self, bytes: &[u8]) -> Done {
        self.put_with_length(BYTES, bytes)
    }

    fn serialize_none(self) -> Done {
        self.put(NONE, &[])
    }

    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Done {
        self.put(SOME, &[])?;
        value.serialize(self)
    }

    fn serialize_unit(self) -> Done {
        self.put(UNIT, &[])
    }

    fn serialize_unit_struct(self, _: &str) -> Done {
        self.put(UNIT, &[])
    }

    fn serialize_unit_variant(self, name: &'static str, index: u32, variant: &'static str) -> Done {
        self.serialize_newtype_variant(name, index, variant, &())
    }

    fn serialize_newtype_struct<T: Serialize + ?Sized>(self, _: &str, value: &T) -> Done {
        value.serialize(self)
    }

    fn serialize_newtype_variant<T: Serialize + ?Sized>(
        self,
        _: &str,
        _: u32,
        variant: &'static str,
        value: &T,
    ) -> Done {
        let mut items = self.open(None, MAP)?;
        items.field(variant, value)?;
        items.close()
    }

    fn serialize_seq(self, _: Option<usize>) -> Result<Items<'a>, SaveError> {
        self.open(None, SEQUENCE)
    }

    fn serialize_tuple(self, _: usize) -> Result<Items<'a>, SaveError> {
        self.open(None, SEQUENCE)
    }

    fn serialize_tuple_struct(self, _: &str, _: usize) -> Result<Items<'a>, SaveError> {
        self.open(None, SEQUENCE)
    }

    fn serialize_tuple_variant(
        self,
        _: &str,
        _: u32,
        variant: &'static str,
        _: usize,
    ) -> Result<Items<'a>, SaveError> {
        self.open(Some(variant), SEQUENCE)
    }

    fn serialize_map(self, _: Option<usize>) -> Result<Items<'a>, SaveError> {
        self.open(None, MAP)
    }

    fn serialize_struct(self, _: &str, _: usize) -> Result<Items<'a>, SaveError> {
        self.open(None, MAP)
    }

    fn serialize_struct_variant(
        self,
        _: &str,
        _: u32,
        variant: &'static str,
        _: usize,
    ) -> Result<Items<'a>, SaveError> {
        self.open(Some(variant), MAP)
    }
}

/// Those of a sequence or a map that is open.
pub struct Items<'a> {
    writer: &'a mut ValueWriter,
    is_in_variant: bool,
}

impl Items<'_> {
    fn field<T: Serialize + ?Sized>(&mut self, name: &'static str, value: &T) -> Done {
        self.writer.put_name(name)?;
        value.serialize(&mut *self.writer)
    }

    fn close(self) -> Done {
        self.writer.put(END, if self.is_in_variant { &[END] } else { &[] })
    }
}

/// Implements one of serde's traits, with methods for items that have no name or for those that do.
macro_rules! items {
    ($trait:ident: $($unnamed:ident),* $(; $named:ident)?) => {
        impl ser::$trait for Items<'_> {
            type Ok = ();
            type Error = SaveError;

            $(fn $unnamed<T: Serialize + ?Sized>(&mut self, value: &T) -> Done {
                value.serialize(&mut *self.writer)
            })*

            $(fn $named<T: Serialize + ?Sized>(&mut self, name: &'static str, value: &T) -> Done {
                self.field(name, value)
            })?

            fn end(self) -> Done {
                self.close()
            }
        }
    };
}

items!(SerializeSeq: serialize_element);
items!(SerializeTuple: serialize_element);
items!(SerializeTupleStruct: serialize_field);
items!(SerializeTupleVariant: serialize_field);
items!(SerializeMap: serialize_key, serialize_value);
items!(SerializeStruct: ; serialize_field);
items!(SerializeStructVariant: ; serialize_field);
