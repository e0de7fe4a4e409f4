//! CSV and TSV, whose delimiter and header line are found by the name of one column.

use crate::units::{self, one_line};
use anyhow::{Result, bail, ensure};
use csv::ByteRecord;
use std::io::{self, Read};

const DELIMITERS: [u8; 3] = [b',', b';', b'\t'];

/// The header is looked for in this many lines, within this many bytes.
const SEARCHED_LINES: usize = 50;
const SEARCHED_BYTES: u64 = 4 << 20;

const MAX_ROW_BYTES: u64 = 16 << 20;

pub struct Delimited {
    pub delimiter: u8,
    pub header: ByteRecord,
    lines_skipped: u64,
    reader: csv::Reader<io::Take<Box<dyn Read>>>,
}

/// One way to read the start of a file.
struct Guess {
    lines_skipped: usize,
    offset: usize,
    delimiter: u8,
    header: ByteRecord,
    /// Whether the rows below are as wide as the header.
    regular: bool,
}

impl Delimited {
    /// `input` must have LF line ends.
    pub fn open(input: impl Read + 'static, column: &str) -> Result<Self> {
        let (start, mut input) = super::peek(input, SEARCHED_BYTES)?;
        ensure!(!start.trim_ascii().is_empty(), "it is empty");
        let mut guesses = guesses(&start);
        // A title may hold the name too, but the header is wider and fits the rows.
        guesses.sort_by_key(|guess| std::cmp::Reverse((guess.regular, guess.header.len())));
        let Some(guess) = guesses.iter().find(|guess| position(&guess.header, column).is_some())
        else {
            let names = guesses.iter().take(1).flat_map(|guess| &guess.header);
            let names: Vec<_> = names.map(String::from_utf8_lossy).collect();
            bail!(
                "it has no column `{column}`; its columns are {}",
                one_line(&names.join(", "), 300)
            );
        };
        io::copy(&mut input.by_ref().take(guess.offset as u64), &mut io::sink())?;
        let mut reader = reader(input.take(MAX_ROW_BYTES), guess.delimiter);
        let mut header = ByteRecord::new();
        reader.read_byte_record(&mut header)?;
        Ok(Self {
            delimiter: guess.delimiter,
            header,
            lines_skipped: guess.lines_skipped as u64,
            reader,
        })
    }

    pub fn column(&self, name: &str) -> Option<usize> {
        position(&self.header, name)
    }

    /// Reads a row, and returns the line that it starts on.
    pub fn next(&mut self, row: &mut ByteRecord) -> Result<Option<u64>> {
        self.reader.get_mut().set_limit(MAX_ROW_BYTES);
        if !self.reader.read_byte_record(row)? {
            return Ok(None);
        }
        // The row's own position would be that of the empty lines before it, so count back.
        let breaks = memchr::memchr_iter(b'\n', row.as_slice()).count() as u64;
        let first = row.position().map_or(1, csv::Position::line);
        let line = self.lines_skipped
            + first.max(self.reader.position().line().saturating_sub(breaks + 1));
        let limit = || units::bytes(MAX_ROW_BYTES);
        ensure!(self.reader.get_ref().limit() > 0, "line {line}: a row is longer than {}", limit());
        Ok(Some(line))
    }
}

fn reader<R: Read>(input: R, delimiter: u8) -> csv::Reader<R> {
    csv::ReaderBuilder::new()
        .delimiter(delimiter)
        .has_headers(false)
        .flexible(true)
        .from_reader(input)
}

/// The name as it is spelled, or else in any letter case.
fn position(header: &ByteRecord, name: &str) -> Option<usize> {
    let folded = |text: &str| text.trim().to_lowercase();
    let exact = header.iter().position(|cell| cell == name.as_bytes());
    exact.or_else(|| {
        header.iter().position(|cell| folded(&String::from_utf8_lossy(cell)) == folded(name))
    })
}

fn guesses(start: &[u8]) -> Vec<Guess> {
    let offsets = std::iter::once(0).chain(memchr::memchr_iter(b'\n', start).map(|end| end + 1));
    let mut guesses = Vec::new();
    for (lines_skipped, offset) in offsets.take(SEARCHED_LINES).enumerate() {
        for delimiter in DELIMITERS {
            let mut rows = reader(&start[offset..], delimiter).into_byte_records().flatten();
            let Some(header) = rows.next() else { continue };
            let widths: Vec<usize> = rows.take(20).map(|row| row.len()).collect();
            let fitting = widths.iter().filter(|&&width| width == header.len()).count();
            // A lone column must not be cut at a delimiter that its values hold.
            let regular = if header.len() == 1 {
                fitting == widths.len()
            } else {
                2 * fitting > widths.len()
            };
            guesses.push(Guess { lines_skipped, offset, delimiter, header, regular });
        }
    }
    // Among equals the tab comes first, as values are least likely to hold one.
    guesses.sort_by_key(|guess| (guess.lines_skipped, guess.delimiter != b'\t'));
    guesses
}
