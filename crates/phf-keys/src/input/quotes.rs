//! Preparing a table for the CSV parser: between cells it is tidied, and within quotes untouched.

use std::io::{self, BufRead, BufReader, Read};

/// No more spaces than this are held back to see whether a quote follows.
const MAX_SPACES: usize = 1000;

#[derive(Clone, Copy, PartialEq)]
enum Place {
    /// At the start of a cell, after this many spaces that are not yet written.
    Start(usize),
    AfterReturn,
    Plain,
    Quoted,
    /// A second quote makes it part of the cell.
    AfterQuote,
}

/// Outside quotes, turns every line end into LF, and drops the spaces before an opening quote.
pub struct Tidy<R> {
    input: BufReader<R>,
    delimiter: u8,
    /// If not, a quote is a character like any other.
    quoting: bool,
    place: Place,
    ready: io::Cursor<Vec<u8>>,
}

impl<R: Read> Tidy<R> {
    pub fn new(input: R, delimiter: u8, quoting: bool) -> Self {
        Self {
            input: BufReader::new(input),
            delimiter,
            quoting,
            place: Place::Start(0),
            ready: Default::default(),
        }
    }

    /// Returns whether there was more input.
    fn refill(&mut self) -> io::Result<bool> {
        let (bytes, mut out) = (self.input.fill_buf()?, Vec::new());
        for &byte in bytes {
            self.place = match (self.place, byte) {
                (Place::AfterReturn, b'\n') => Place::Start(0),
                // Any number of spaces is one delimiter.
                (Place::Start(_) | Place::AfterReturn, b' ') if self.delimiter == b' ' => {
                    Place::Start(0)
                }
                (Place::AfterReturn, b' ') => Place::Start(1),
                (Place::Start(spaces @ ..MAX_SPACES), b' ') => Place::Start(spaces + 1),
                (Place::Start(_) | Place::AfterReturn | Place::AfterQuote, b'"')
                    if self.quoting =>
                {
                    out.push(byte);
                    Place::Quoted
                }
                (Place::Quoted, _) => {
                    out.push(byte);
                    if byte == b'"' { Place::AfterQuote } else { Place::Quoted }
                }
                (place, _) => {
                    release_spaces(place, &mut out);
                    out.push(if byte == b'\r' { b'\n' } else { byte });
                    match byte {
                        b'\r' => Place::AfterReturn,
                        _ if byte == b'\n' || byte == self.delimiter => Place::Start(0),
                        _ => Place::Plain,
                    }
                }
            };
        }
        let taken = bytes.len();
        if taken == 0 {
            release_spaces(std::mem::replace(&mut self.place, Place::Plain), &mut out);
        }
        let has_more = taken > 0 || !out.is_empty();
        self.input.consume(taken);
        self.ready = io::Cursor::new(out);
        Ok(has_more)
    }
}

fn release_spaces(place: Place, out: &mut Vec<u8>) {
    if let Place::Start(spaces) = place {
        out.extend(std::iter::repeat_n(b' ', spaces));
    }
}

impl<R: Read> Read for Tidy<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.ready.fill_buf()?.is_empty() && self.refill()? {}
        self.ready.read(buffer)
    }
}
