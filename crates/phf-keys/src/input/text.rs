//! Byte-order marks, UTF-16 and line ends.

use encoding_rs_io::DecodeReaderBytesBuilder;
use std::io::{self, Read};

/// As UTF-8 if a byte-order mark says that it is UTF-16, and without that mark.
pub fn decode(raw: Box<dyn Read>) -> Box<dyn Read> {
    let text = DecodeReaderBytesBuilder::new().utf8_passthru(true).strip_bom(true).build(raw);
    Box::new(Whole { text, last: [0; 3] })
}

/// Refuses text that ends in what the decoder makes of half a character.
struct Whole<R> {
    text: R,
    last: [u8; 3],
}

impl<R: Read> Read for Whole<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.text.read(buffer)?;
        for &byte in &buffer[length.saturating_sub(3)..length] {
            self.last = [self.last[1], self.last[2], byte];
        }
        if length == 0 && !buffer.is_empty() && self.last == "\u{FFFD}".as_bytes() {
            return Err(io::Error::other("it is cut off within a character; copy it again"));
        }
        Ok(length)
    }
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
