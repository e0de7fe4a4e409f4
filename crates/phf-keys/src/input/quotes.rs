//! Preparing a table for the CSV parser: between cells it is tidied, and within quotes untouched.

use std::io::{self, BufRead, BufReader, Read};

/// No more spaces than this are held back to see whether a quote follows.
const MAX_SPACES: usize = 1000;

pub const WAY_OUT: &str = "If quotes are ordinary characters, give --no-quotes";

#[derive(Clone, Copy, PartialEq)]
enum Place {
    /// At the start of a cell, after this many spaces that are not yet written.
    Start(usize),
    Plain,
    Quoted,
    /// A second quote makes it part of the cell.
    AfterQuote,
    /// Only spaces have followed a closing quote.
    Closed,
}

/// Outside quotes, turns every line end into LF, and drops the spaces before an opening quote.
pub struct Tidy<R> {
    input: BufReader<R>,
    ready: io::Cursor<Vec<u8>>,
    place: Place,
    pub cells: Cells,
}

/// How a table is written, and how far it was read.
#[derive(Default)]
pub struct Cells {
    pub delimiter: u8,
    /// If not, a quote is a character like any other.
    pub quoting: bool,
    /// With the column of the keys, a quote that is not closed as it should be is an error.
    pub watched: Option<usize>,
    pub lines_ended: u64,
    column: usize,
    /// What `lines_ended` was at the last opening quote.
    opened: u64,
    after_return: bool,
}

impl Cells {
    fn stray_quote(&self) -> io::Error {
        let line = self.opened + 1;
        io::Error::other(format!(
            "line {line}: a quote opens a cell and does not close it. {WAY_OUT}"
        ))
    }

    fn step(&mut self, place: Place, byte: u8, out: &mut Vec<u8>) -> io::Result<Place> {
        let is_blank = (self.delimiter, byte) == (b' ', b'\t');
        let byte = if is_blank { b' ' } else { byte };
        let was_return = std::mem::replace(&mut self.after_return, byte == b'\r');
        let ends_line = byte == b'\r' || byte == b'\n' && !was_return;
        self.lines_ended += u64::from(ends_line);
        let next = match (place, byte) {
            (Place::Quoted, b'"') => Place::AfterQuote,
            (Place::Quoted, _) | (Place::AfterQuote, b'"') => Place::Quoted,
            (_, b'\n') if was_return => return Ok(place),
            // Any number of spaces and tabs is one delimiter.
            (Place::Start(_), b' ') if self.delimiter == b' ' => return Ok(place),
            (Place::Start(spaces @ ..MAX_SPACES), b' ') => return Ok(Place::Start(spaces + 1)),
            (Place::Start(_), b'"') if self.quoting => {
                self.opened = self.lines_ended;
                Place::Quoted
            }
            _ if ends_line || byte == self.delimiter => {
                self.column = if ends_line { 0 } else { self.column + 1 };
                Place::Start(0)
            }
            (Place::AfterQuote | Place::Closed, b' ') => Place::Closed,
            (Place::AfterQuote | Place::Closed, _) if self.may_change_keys() => {
                return Err(self.stray_quote());
            }
            _ => Place::Plain,
        };
        if next != Place::Quoted {
            release_spaces(place, out);
        }
        out.push(if ends_line && next != Place::Quoted { b'\n' } else { byte });
        Ok(next)
    }

    /// Whether the quotes of this cell are those of a key, or have taken in other lines.
    fn may_change_keys(&self) -> bool {
        self.watched.is_some_and(|column| column == self.column || self.opened < self.lines_ended)
    }
}

fn release_spaces(place: Place, out: &mut Vec<u8>) {
    if let Place::Start(spaces) = place {
        out.extend(std::iter::repeat_n(b' ', spaces));
    }
}

impl<R: Read> Tidy<R> {
    pub fn new(input: R, delimiter: u8, quoting: bool) -> Self {
        let cells = Cells { delimiter, quoting, ..Cells::default() };
        let input = BufReader::new(input);
        Self { input, ready: Default::default(), place: Place::Start(0), cells }
    }
}

impl<R: Read> Read for Tidy<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let mut taken = 1;
        while self.ready.fill_buf()?.is_empty() && taken > 0 {
            let mut out = Vec::new();
            let bytes = self.input.fill_buf()?;
            for &byte in bytes {
                self.place = self.cells.step(self.place, byte, &mut out)?;
            }
            taken = bytes.len();
            if taken == 0 && self.place == Place::Quoted && self.cells.watched.is_some() {
                return Err(self.cells.stray_quote());
            } else if taken == 0 {
                release_spaces(std::mem::replace(&mut self.place, Place::Plain), &mut out);
            }
            self.input.consume(taken);
            self.ready = io::Cursor::new(out);
        }
        self.ready.read(buffer)
    }
}
