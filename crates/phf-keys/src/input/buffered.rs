//! A buffered reader that can look ahead, for finding what follows an archive's member.

use std::cell::Cell;
use std::io::{self, BufRead, Read};
use std::rc::Rc;

pub struct Buffered {
    inner: Box<dyn Read>,
    buffer: Box<[u8]>,
    start: usize,
    end: usize,
    /// Set when bytes were asked for beyond the last. Looking ahead does not set it.
    pub starved: Rc<Cell<bool>>,
}

impl Buffered {
    pub fn new(inner: Box<dyn Read>) -> Self {
        Self { inner, buffer: vec![0; 1 << 16].into(), start: 0, end: 0, starved: Rc::default() }
    }

    /// At least the next `length` bytes, unless fewer are left.
    pub fn ahead(&mut self, length: usize) -> io::Result<&[u8]> {
        if self.end - self.start < length {
            self.buffer.copy_within(self.start..self.end, 0);
            (self.start, self.end) = (0, self.end - self.start);
            while self.end < length {
                match self.inner.read(&mut self.buffer[self.end..]) {
                    Ok(0) => break,
                    Ok(read) => self.end += read,
                    Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                    Err(error) => return Err(error),
                }
            }
        }
        Ok(&self.buffer[self.start..self.end])
    }
}

impl BufRead for Buffered {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if self.ahead(1)?.is_empty() {
            self.starved.set(true);
        }
        Ok(&self.buffer[self.start..self.end])
    }

    fn consume(&mut self, length: usize) {
        self.start += length;
    }
}

impl Read for Buffered {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if buffer.is_empty() {
            return Ok(0);
        }
        let length = self.fill_buf()?.read(buffer)?;
        self.consume(length);
        Ok(length)
    }
}
