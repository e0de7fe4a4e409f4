//! Guessing from the start of a table how it is written, and where its header is.

use super::quotes::Tidy;
use crate::{Delimiter, Options, one_line};
use anyhow::{Result, bail, ensure};
use csv::ByteRecord;
use std::io::Read;

const DELIMITERS: [u8; 4] = [b',', b';', b'\t', b'|'];

/// The header is looked for in this many lines, and judged by this many rows below it.
const SEARCHED_LINES: usize = 50;
const JUDGED_ROWS: usize = 20;

/// One way to read the start of a file.
#[derive(Clone)]
pub struct Guess {
    pub lines_skipped: usize,
    pub offset: usize,
    pub delimiter: u8,
    pub quoting: bool,
    pub first: ByteRecord,
    below: Vec<ByteRecord>,
}

/// Where a column was found.
pub struct Found {
    pub guess: Guess,
    pub column: usize,
    /// If not, the first row holds a key too.
    pub has_header: bool,
}

pub fn reader<R: Read>(input: R, delimiter: u8, quoting: bool) -> csv::Reader<R> {
    let mut builder = csv::ReaderBuilder::new();
    builder.delimiter(delimiter).quoting(quoting).has_headers(false).flexible(true);
    builder.terminator(csv::Terminator::Any(b'\n')).from_reader(input)
}

/// The name as it is spelled, or else in any letter case.
pub fn position(header: &ByteRecord, name: &str) -> Option<usize> {
    let folded = |text: &str| text.trim().to_lowercase();
    let exact = header.iter().position(|cell| cell == name.as_bytes());
    exact.or_else(|| {
        header.iter().position(|cell| folded(&String::from_utf8_lossy(cell)) == folded(name))
    })
}

pub fn find_name(start: &[u8], name: &str) -> Result<Found> {
    let guesses = guesses(start, &DELIMITERS, true)?;
    named(&guesses, name).map_or_else(|| refuse(&guesses, name), Ok)
}

/// `wanted` is a name or a position. `name:` or `position:` before it settles which.
pub fn find_column(start: &[u8], wanted: &str, options: &Options) -> Result<Found> {
    let guesses = match options.delimiter {
        Some(Delimiter(given)) => guesses(start, &[given], given != b' ' && !options.no_quotes)?,
        None => guesses(start, &DELIMITERS, !options.no_quotes)?,
    };
    let by_name = |name| named(&guesses, name).filter(|_| options.header != Some(false));
    let by_position = |number| numbered(&guesses, number, options.header == Some(true));
    let is_surely_named =
        |found: &Found| found.guess.offset == guesses[0].offset && found.guess.looks_like_header();
    let (named, numbered) = match (by_name(wanted), wanted.split_once(':')) {
        (None, Some(("name", name))) => (by_name(name), None),
        (None, Some(("position", number))) => (None, by_position(number)),
        (Some(found), _) if is_surely_named(&found) => (Some(found), None),
        (found, _) => (found, by_position(wanted)),
    };
    let found = match (numbered, named) {
        (Some(found), _) => check_position(found, &guesses, options)?,
        (None, Some(found)) => check_name(found)?,
        (None, None) => refuse(&guesses, wanted)?,
    };
    if options.header.is_none() {
        check_title(&found.guess, &guesses)?;
    }
    Ok(found)
}

/// The lines above a table are a title, unless one of them is as full as a row.
fn check_title(table: &Guess, guesses: &[Guess]) -> Result<()> {
    let is_row = |above: &&Guess| {
        (above.delimiter, above.first.len()) == (table.delimiter, table.first.len())
            && above.lines_skipped < table.lines_skipped
            && above.first != table.first
            && above.first.iter().filter(|cell| !cell.is_empty()).count()
                >= table.first.len().min(2)
    };
    let Some(above) = guesses.iter().filter(is_row).min_by_key(|above| above.lines_skipped) else {
        return Ok(());
    };
    bail!(
        "the table would start on line {}, which leaves out a row on line {}: {}. Name one of its columns, or give \
        --no-quotes if it has a stray quote. If it is a title, give --header or --no-header",
        table.lines_skipped + 1,
        above.lines_skipped + 1,
        above.names()
    )
}

fn check_name(found: Found) -> Result<Found> {
    let name = &found.guess.first[found.column];
    let twins = found.guess.first.iter().filter(|cell| *cell == name).count();
    ensure!(
        twins == 1,
        "{twins} columns have that name; give a position, such as --column {} --header",
        found.column + 1
    );
    Ok(found)
}

fn check_position(found: Found, guesses: &[Guess], options: &Options) -> Result<Found> {
    let taken = &found.guess;
    let fits_too = |other: &&Guess| {
        other.offset == taken.offset && other.delimiter != taken.delimiter && other.is_table()
    };
    if let Some(other) = guesses.iter().find(fits_too) {
        let [taken, other] = [taken, other].map(|guess| Delimiter(guess.delimiter));
        bail!("its cells may be separated by `{taken}` or by `{other}`; give --delimiter");
    }
    ensure!(
        options.header.is_some() || !taken.names_numbers(),
        "its first row looks like a header: {}. Give --header, or --no-header if it holds a key",
        taken.names()
    );
    Ok(found)
}

fn named(guesses: &[Guess], name: &str) -> Option<Found> {
    let found = |guess: &Guess| {
        Some(Found {
            column: position(&guess.first, name)?,
            guess: guess.clone(),
            has_header: true,
        })
    };
    guesses.iter().find_map(found)
}

fn numbered(guesses: &[Guess], number: &str, has_header: bool) -> Option<Found> {
    let guess = guesses.first()?.clone();
    let column = number.trim().parse::<usize>().ok()?.checked_sub(1)?;
    (column < guess.first.len()).then_some(Found { guess, column, has_header })
}

fn refuse(guesses: &[Guess], name: &str) -> Result<Found> {
    let is_single = guesses.first().is_some_and(|guess| guess.first.len() == 1);
    let hint = if is_single { ". --delimiter says what separates cells" } else { "" };
    bail!(
        "it has no column `{name}`; its columns are {}{hint}",
        guesses.first().map_or(String::new(), Guess::names)
    )
}

fn number(cell: &[u8]) -> Option<f64> {
    str::from_utf8(cell).ok()?.trim().parse().ok()
}

impl Guess {
    fn new(
        start: &[u8],
        lines_skipped: usize,
        offset: usize,
        delimiter: u8,
        quoting: bool,
    ) -> Option<Self> {
        let tidy = Tidy::new(&start[offset..], delimiter, quoting);
        let mut rows = reader(tidy, delimiter, quoting).into_byte_records().flatten();
        let first = rows.next()?;
        Some(Self {
            lines_skipped,
            offset,
            delimiter,
            quoting,
            first,
            below: rows.take(JUDGED_ROWS).collect(),
        })
    }

    fn names(&self) -> String {
        one_line(&Vec::from_iter(self.first.iter().map(String::from_utf8_lossy)).join(", "), 300)
    }

    /// Whether it cuts a cell that another delimiter would find in quotes, as `;` does in `a,"b;c"`.
    fn splits_quotes(&self) -> bool {
        let leaves_open = |cell: &[u8]| {
            let Some(quote) = memchr::memrchr(b'"', cell) else { return false };
            memchr::memchr_iter(b'"', cell).count() % 2 == 1
                && cell[..quote]
                    .trim_ascii_end()
                    .last()
                    .is_some_and(|byte| DELIMITERS.contains(byte) && *byte != self.delimiter)
        };
        let cuts = |row: &ByteRecord| row.iter().take(row.len().saturating_sub(1)).any(leaves_open);
        2 * self.below.iter().chain([&self.first]).filter(|row| cuts(row)).count()
            > self.below.len()
    }

    /// Whether it finds several columns that the rows agree on.
    fn is_table(&self) -> bool {
        self.first.len() > 1 && self.is_regular() && !self.splits_quotes()
    }

    fn fitting_rows(&self) -> usize {
        self.below.iter().filter(|row| row.len() == self.first.len()).count()
    }

    /// Whether the rows below are as wide as the first.
    fn is_regular(&self) -> bool {
        match self.first.len() {
            // A lone column must not be cut at a delimiter that its values hold.
            1 => self.fitting_rows() == self.below.len(),
            _ => 2 * self.fitting_rows() > self.below.len(),
        }
    }

    fn holds_numbers(&self, column: usize) -> bool {
        !self.below.is_empty()
            && self.below.iter().all(|row| row.get(column).and_then(number).is_some())
    }

    /// Whether a word stands above a column of numbers.
    fn names_numbers(&self) -> bool {
        self.first
            .iter()
            .enumerate()
            .any(|(column, cell)| number(cell).is_none() && self.holds_numbers(column))
    }

    /// Whether the first row is unlike those below, or numbers its columns.
    fn looks_like_header(&self) -> bool {
        let numbers = Vec::from_iter(self.first.iter().map(number));
        let is_unlike =
            |(column, cell): (usize, &Option<f64>)| cell.is_some() != self.holds_numbers(column);
        let counted = Vec::from_iter(numbers.iter().flatten());
        let counts_up =
            counted.len() > 1 && counted.windows(2).all(|pair| pair[0] + 1.0 == *pair[1]);
        counts_up || numbers.iter().enumerate().any(is_unlike)
    }

    /// Most programs write TSV without quoting, so there a quote may be a character. It is one if
    /// it would swallow rows that are whole as they stand.
    fn or_unquoted(self, start: &[u8]) -> Self {
        let spans_lines = |row: &ByteRecord| row.as_slice().contains(&b'\n');
        if self.delimiter != b'\t' || !self.below.iter().chain([&self.first]).any(spans_lines) {
            return self;
        }
        let unquoted = Self::new(start, self.lines_skipped, self.offset, b'\t', false);
        unquoted
            .filter(|it| it.first.len() > 1 && it.fitting_rows() == it.below.len())
            .unwrap_or(self)
    }
}

/// The likeliest first.
fn guesses(start: &[u8], delimiters: &[u8], quoting: bool) -> Result<Vec<Guess>> {
    ensure!(!start.trim_ascii().is_empty(), "it is empty");
    let ends =
        memchr::memchr2_iter(b'\n', b'\r', start).filter(|&end| !start[end..].starts_with(b"\r\n"));
    let offsets = std::iter::once(0).chain(ends.map(|end| end + 1));
    let mut guesses = Vec::new();
    for (lines_skipped, offset) in offsets.take(SEARCHED_LINES).enumerate() {
        for &delimiter in delimiters {
            let guess = Guess::new(start, lines_skipped, offset, delimiter, quoting);
            guesses.extend(guess.map(|guess| guess.or_unquoted(start)));
        }
    }
    // A title may hold a name too, but the header is wider and fits the rows. Among equals the tab
    // comes first, as values are least likely to hold one. They are most likely to hold bars.
    guesses.sort_by_cached_key(|guess| {
        let is_usual_table = guess.is_table() && guess.delimiter != b'|';
        let is_regular = guess.is_regular() && !guess.splits_quotes();
        let fit = std::cmp::Reverse((is_usual_table, is_regular, guess.first.len()));
        (fit, guess.lines_skipped, guess.delimiter != b'\t')
    });
    Ok(guesses)
}
