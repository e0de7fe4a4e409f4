//! Byte-order marks, UTF-16 and line ends.

use encoding_rs_io::DecodeReaderBytes;
use std::io::{self, Read};

const UTF16_LITTLE_ENDIAN: &[u8] = b"\xFF\xFE";
const UTF16_BIG_ENDIAN: &[u8] = b"\xFE\xFF";

pub fn decode(raw: Box<dyn Read>) -> io::Result<Box<dyn Read>> {
    let (start, mut raw) = super::peek(raw, 4096)?;
    if start.starts_with("\u{FEFF}".as_bytes()) {
        raw.read_exact(&mut [0; 3])?;
        return Ok(raw);
    }
    let mark = match start.get(..2) {
        Some(UTF16_LITTLE_ENDIAN | UTF16_BIG_ENDIAN) => &[],
        _ if is_unmarked_utf16(&start, u16::from_le_bytes) => UTF16_LITTLE_ENDIAN,
        _ if is_unmarked_utf16(&start, u16::from_be_bytes) => UTF16_BIG_ENDIAN,
        _ => return Ok(raw),
    };
    Ok(Box::new(DecodeReaderBytes::new(mark.chain(raw))))
}

/// Keys may hold zero bytes, so this asks for much: whole units, line ends among them, no other
/// control character, and mostly ASCII.
fn is_unmarked_utf16(start: &[u8], unit_of: fn([u8; 2]) -> u16) -> bool {
    let (pairs, rest) = start.as_chunks();
    let count =
        |wanted: fn(u16) -> bool| pairs.iter().filter(|&&pair| wanted(unit_of(pair))).count();
    rest.is_empty()
        && count(|unit| matches!(unit, 10 | 13)) > 0
        && count(|unit| matches!(unit, 0..9 | 11 | 12 | 14..32)) == 0
        && 4 * count(|unit| unit < 128) > 3 * pairs.len()
}

/// Turns CRLF and CR into LF.
pub struct LineFeeds<R> {
    inner: R,
    after_return: bool,
}

impl<R> LineFeeds<R> {
    pub fn new(inner: R) -> Self {
        Self { inner, after_return: false }
    }
}

impl<R: Read> Read for LineFeeds<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let length = self.inner.read(buffer)?;
            if length == 0
                || !self.after_return && memchr::memchr(b'\r', &buffer[..length]).is_none()
            {
                return Ok(length);
            }
            let mut kept = 0;
            for index in 0..length {
                let byte = buffer[index];
                buffer[kept] = if byte == b'\r' { b'\n' } else { byte };
                kept += usize::from(!(self.after_return && byte == b'\n'));
                self.after_return = byte == b'\r';
            }
            if kept > 0 {
                return Ok(kept);
            }
        }
    }
}
