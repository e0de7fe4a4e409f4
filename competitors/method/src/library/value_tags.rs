//! The format of a map's values, in which each item begins with a byte that tells its kind.
//!
//! The usual formats don't give back all that serde can express: postcard stores no types, and
//! JSON, CBOR and MessagePack turn `Some(None)` into `None`.

/// A number follows, little-endian and in its own width. A `CHAR` has four bytes.
pub const BOOL: u8 = 0;
pub const I8: u8 = 1;
pub const I16: u8 = 2;
pub const I32: u8 = 3;
pub const I64: u8 = 4;
pub const I128: u8 = 5;
pub const U8: u8 = 6;
pub const U16: u8 = 7;
pub const U32: u8 = 8;
pub const U64: u8 = 9;
pub const U128: u8 = 10;
pub const F32: u8 = 11;
pub const F64: u8 = 12;
pub const CHAR: u8 = 13;

/// A length of four bytes follows, and then so many bytes.
pub const STRING: u8 = 14;
pub const BYTES: u8 = 15;

/// The name of a field or a variant. Its number follows in two bytes, and then a `STRING` if it is new.
pub const NAME: u8 = 16;

pub const UNIT: u8 = 17;
pub const NONE: u8 = 18;
/// One item follows.
pub const SOME: u8 = 19;

/// Items follow up to `END`, in a `MAP` by pairs. A struct is a map, and so is a variant with its content.
pub const SEQUENCE: u8 = 20;
pub const MAP: u8 = 21;
pub const END: u8 = 22;
