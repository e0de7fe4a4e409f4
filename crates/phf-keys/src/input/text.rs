//! Byte-order marks, UTF-16, comments and line ends.

use encoding_rs_io::DecodeReaderBytesBuilder;
use std::io::{self, BufRead, Read};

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

/// Empties the lines that begin with a prefix, so that the others keep their numbers.
pub struct Uncommented<R> {
    pub lines: R,
    pub prefix: String,
    /// What is left of the current line.
    pub rest: io::Cursor<Vec<u8>>,
}

impl<R: BufRead> Read for Uncommented<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.rest.fill_buf()?.is_empty() {
            let starts_line = self.rest.get_ref().last().is_none_or(|&byte| byte == b'\n');
            let mut line = Vec::new();
            self.lines.by_ref().take(1 << 20).read_until(b'\n', &mut line)?;
            if starts_line && line.starts_with(self.prefix.as_bytes()) {
                if !line.ends_with(b"\n") {
                    self.lines.skip_until(b'\n')?;
                }
                line = vec![b'\n'];
            }
            self.rest = io::Cursor::new(line);
        }
        self.rest.read(buffer)
    }
}

/// Turns CRLF and CR into LF.
pub struct LineFeeds<R> {
    pub inner: R,
    pub after_return: bool,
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
