//! Reading the rows of CSV and TSV.

use super::header::{self, Found, Guess};
use super::quotes::{Tidy, WAY_OUT};
use anyhow::{Result, ensure};
use csv::ByteRecord;
use std::io::{self, Read};

/// The header is looked for within this many bytes.
const SEARCHED_BYTES: u64 = 4 << 20;

const MAX_ROW_BYTES: u64 = 16 << 20;

pub struct Delimited {
    pub delimiter: u8,
    /// The first row, in a table without a header.
    pub header: ByteRecord,
    pub has_header: bool,
    /// Those of a title.
    lines_skipped: u64,
    reader: csv::Reader<io::Take<Tidy<Box<dyn Read>>>>,
}

impl Delimited {
    /// A table whose header has this name.
    pub fn open(input: impl Read + 'static, name: &str) -> Result<Self> {
        let (start, input) = super::peek(input, SEARCHED_BYTES)?;
        Self::at(header::find_name(&start, name)?, input, false)
    }

    /// A table, and the index of a column that is given by its name or its position.
    pub fn open_column(
        input: impl Read + 'static,
        wanted: &str,
        options: &crate::Options,
    ) -> Result<(Self, usize)> {
        let (start, input) = super::peek(input, SEARCHED_BYTES)?;
        let found = header::find_column(&start, wanted, options)?;
        let column = found.column;
        Ok((Self::at(found, input, true)?, column))
    }

    fn at(found: Found, mut input: Box<dyn Read>, watches_quotes: bool) -> Result<Self> {
        let Found { guess, has_header, column } = found;
        let Guess { delimiter, quoting, first: mut header, .. } = guess;
        let lines_skipped = guess.lines_skipped as u64;
        io::copy(&mut input.by_ref().take(guess.offset as u64), &mut io::sink())?;
        let mut tidy = Tidy::new(input, delimiter, quoting);
        tidy.cells.watched = watches_quotes.then_some(column);
        tidy.cells.lines_ended = lines_skipped;
        let mut reader = header::reader(tidy.take(MAX_ROW_BYTES), delimiter, quoting);
        if has_header {
            reader.read_byte_record(&mut header)?;
        }
        Ok(Self { delimiter, header, has_header, lines_skipped, reader })
    }

    pub fn column(&self, name: &str) -> Option<usize> {
        header::position(&self.header, name)
    }

    /// Reads a row, and returns the line that it starts on.
    pub fn read_row(&mut self, row: &mut ByteRecord) -> Result<Option<u64>> {
        self.reader.get_mut().set_limit(MAX_ROW_BYTES);
        if !self.reader.read_byte_record(row)? {
            return Ok(None);
        }
        // The row's own position would be that of the empty lines before it, so count back.
        let breaks = memchr::memchr_iter(b'\n', row.as_slice()).count() as u64;
        let first = row.position().map_or(1, csv::Position::line);
        let line = self.lines_skipped
            + first.max(self.reader.position().line().saturating_sub(breaks + 1));
        ensure!(
            self.reader.get_ref().limit() > 0,
            "line {line}: a row is longer than {} MiB. {WAY_OUT}",
            MAX_ROW_BYTES >> 20
        );
        ensure!(
            !row.iter().any(|cell| self.swallows_rows(cell)),
            "line {line}: a quote opens a cell that swallows the rows below. {WAY_OUT}"
        );
        Ok(Some(line))
    }

    /// Two stray quotes look like one cell. A real one seldom holds a tab, or several whole rows.
    fn swallows_rows(&self, cell: &[u8]) -> bool {
        let is_row = |line: &&[u8]| {
            memchr::memchr_iter(self.delimiter, line).count() + 1 == self.header.len()
        };
        let mut below = cell.split(|&byte| byte == b'\n').skip(1);
        if self.delimiter == b'\t' && self.header.len() > 1 {
            return below.any(|line| is_row(&line));
        }
        let below: Vec<_> = below.collect();
        below.len() > 2 && below[..below.len() - 1].iter().all(is_row)
    }
}
