//! Guessing from the start of a table how it is written, and where its header is.

use super::quotes::Tidy;
use crate::{Delimiter, Options, one_line};
use anyhow::{Result, bail, ensure};
use csv::ByteRecord;
use std::io::Read;

const DELIMITERS: [u8; 4] = [b',', b';', b'\t', b'|'];

/// The header is looked for in this many lines, and judged by this many rows below it.
const SEARCHED_LINES: usize = 50;
const JUDGED_ROWS: usize = 100;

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

/// `wanted` is a position if the table is that wide, and else a name. `name:` or `position:` before it settles which.
pub fn find_column(start: &[u8], wanted: &str, options: &Options) -> Result<Found> {
    let guesses = match options.delimiter {
        Some(Delimiter(given)) => guesses(start, &[given], given != b' ' && !options.no_quotes)?,
        None => guesses(start, &DELIMITERS, !options.no_quotes)?,
    };
    let by_name = |name| named(&guesses, name).filter(|_| options.header != Some(false));
    let by_position = |number| numbered(&guesses, number, options.header == Some(true));
    let (numbered, named) = match (by_name(wanted), wanted.split_once(':')) {
        (None, Some(("name", name))) => (None, by_name(name)),
        (None, Some(("position", number))) => (by_position(number), None),
        (found, _) => (by_position(wanted), found),
    };
    match (numbered, named) {
        (Some(found), _) => check_position(&found.guess, &guesses, options).map(|()| found),
        (None, Some(found)) => check_name(&found, &guesses, options).map(|()| found),
        (None, None) => refuse(&guesses, wanted),
    }
}

/// The lines above a header are a title, unless one of them is as full as a row or has the name too.
fn check_name(found: &Found, guesses: &[Guess], options: &Options) -> Result<()> {
    let Found { guess: table, column, .. } = found;
    let name = &table.first[*column];
    let twins = table.first.iter().filter(|cell| *cell == name).count();
    ensure!(
        twins == 1,
        "{twins} columns have that name; give a position, such as --column {} --header",
        column + 1
    );
    let is_row = |above: &&Guess| {
        let is_alike = above.first.len() == table.first.len() && options.header.is_none();
        (above.delimiter == table.delimiter && above.lines_skipped < table.lines_skipped)
            && above.first != table.first
            && filled(&above.first) >= table.first.len().min(2)
            && (is_alike || above.first.iter().any(|cell| cell == name))
    };
    let Some(above) = guesses.iter().filter(is_row).min_by_key(|above| above.lines_skipped) else {
        return Ok(());
    };
    bail!(
        "the table would start on line {}, which leaves out a row on line {}: {}. Give a position, or \
        --no-quotes if it has a stray quote. If it is a title, give --header",
        table.lines_skipped + 1,
        above.lines_skipped + 1,
        above.names()
    )
}

/// A position counts from the first row, so whatever may stand there in place of a key must be settled.
fn check_position(table: &Guess, guesses: &[Guess], options: &Options) -> Result<()> {
    let is_title = filled(&table.first) < 2 && table.has_mostly(|row| filled(row) > 1);
    ensure!(
        !is_title || options.delimiter.is_some() && options.header == Some(false),
        "its first row looks like a title: {}. Give the column's name, or take the title off, as \
        `tail -n +2 FILE` does. If that row holds a key, give --no-header and --delimiter",
        table.names()
    );
    let is_tab = table.delimiter == b'\t';
    let is_rival = |other: &Guess| {
        let is_likely = other.is_table() || other.divides() && other.first.len() > 1 && !is_tab;
        other.offset == 0 && other.delimiter != table.delimiter && is_likely
    };
    let is_stray = !is_tab && !table.divides() && table.width() > 1;
    let is_aligned =
        is_tab && !table.is_regular() && table.has_mostly(|row| filled(row) < row.len());
    ensure!(
        options.delimiter.is_some() || !(is_stray || is_aligned || guesses.iter().any(is_rival)),
        "its cells may be separated by `{}` or by something else; give --delimiter. For any \
        number of spaces and tabs, that is --delimiter space",
        Delimiter(table.delimiter)
    );
    ensure!(
        options.header.is_some() || !table.looks_like_header(),
        "its first row looks like a header: {}. Give --header, or --no-header if it holds a key. \
        A name that is a number needs `name:` before it",
        table.names()
    );
    Ok(())
}

fn named(guesses: &[Guess], name: &str) -> Option<Found> {
    let (guess, column) = guesses.iter().find_map(|it| Some((it, position(&it.first, name)?)))?;
    Some(Found { guess: guess.clone(), column, has_header: true })
}

fn numbered(guesses: &[Guess], number: &str, has_header: bool) -> Option<Found> {
    let likelihood = |guess: &&Guess| {
        let cuts = [guess.first.len(), guess.width()].map(|it| it > 1 && !guess.splits_quotes());
        (guess.divides(), cuts, guess.delimiter == b'\t')
    };
    let guess = guesses.iter().filter(|guess| guess.offset == 0).max_by_key(likelihood)?.clone();
    let column = number.trim().parse::<usize>().ok()?.checked_sub(1)?;
    (column < guess.width()).then_some(Found { guess, column, has_header })
}

fn refuse(guesses: &[Guess], name: &str) -> Result<Found> {
    let is_single = guesses.first().is_some_and(|guess| guess.first.len() == 1);
    let hint = if is_single { ". --delimiter says what separates cells" } else { "" };
    let names = guesses.first().map_or(String::new(), Guess::names);
    bail!("it has no column `{name}`; its columns are {names}{hint}")
}

fn number(cell: &[u8]) -> Option<f64> {
    str::from_utf8(cell).ok()?.trim().parse().ok()
}

fn filled(row: &ByteRecord) -> usize {
    row.iter().filter(|cell| !cell.is_empty()).count()
}

/// Whether a cell is a number, and if not, which kinds of characters it has.
fn traits(cell: &[u8]) -> [bool; 5] {
    let is_number = number(cell).is_some();
    let has = |kind: fn(&u8) -> bool| !is_number && cell.iter().any(kind);
    let [upper, lower] = [has(u8::is_ascii_uppercase), has(u8::is_ascii_lowercase)];
    [is_number, upper, lower, has(u8::is_ascii_digit), has(u8::is_ascii_punctuation)]
}

impl Guess {
    /// `place` is the lines that are skipped, and their bytes.
    fn new(start: &[u8], place: (usize, usize), delimiter: u8, quoting: bool) -> Option<Self> {
        let (lines_skipped, offset) = place;
        let tidy = Tidy::new(&start[offset..], delimiter, quoting);
        let mut rows = reader(tidy, delimiter, quoting).into_byte_records().flatten();
        let first = rows.next()?;
        let below = rows.take(JUDGED_ROWS).collect();
        Some(Self { lines_skipped, offset, delimiter, quoting, first, below })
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

    /// Whether the rows below are as wide as the first.
    fn is_regular(&self) -> bool {
        // A lone column must not be cut at a delimiter that its values hold.
        self.has_mostly(|row| row.len() == self.first.len()) && self.first.len() > 1
            || self.width() == 1
    }

    fn has_mostly(&self, is_such: impl Fn(&ByteRecord) -> bool) -> bool {
        2 * self.below.iter().filter(|row| is_such(row)).count() > self.below.len()
    }

    fn divides(&self) -> bool {
        self.has_mostly(|row| row.len() > 1) && !self.splits_quotes()
    }

    fn width(&self) -> usize {
        self.below.iter().map(ByteRecord::len).fold(self.first.len(), usize::max)
    }

    /// Whether the first row is unlike all those below it, or numbers its columns.
    fn looks_like_header(&self) -> bool {
        let is_unlike = |(column, cell): (usize, &[u8])| {
            let differs = |row: &ByteRecord, kind: usize| {
                row.get(column).is_some_and(|below| traits(below)[kind] != traits(cell)[kind])
            };
            (0..5).any(|kind| self.below.iter().all(|row| differs(row, kind)))
        };
        let counted = Vec::from_iter(self.first.iter().filter_map(number));
        let counts_up =
            counted.len() > 1 && counted.iter().zip(0..).all(|(&n, at)| n == f64::from(at));
        !self.below.is_empty() && (counts_up || self.first.iter().enumerate().any(is_unlike))
    }

    /// Most programs write TSV without quoting, so there a quote may be a character. It is one if
    /// it would swallow rows that are whole as they stand.
    fn or_unquoted(self, start: &[u8]) -> Self {
        let spans_lines = |row: &ByteRecord| row.as_slice().contains(&b'\n');
        if self.delimiter != b'\t' || !self.below.iter().chain([&self.first]).any(spans_lines) {
            return self;
        }
        let unquoted = Self::new(start, (self.lines_skipped, self.offset), b'\t', false);
        let is_even = |it: &Self| it.below.iter().all(|row| row.len() == it.first.len());
        unquoted.filter(|it| it.first.len() > 1 && is_even(it)).unwrap_or(self)
    }
}

/// The likeliest first.
fn guesses(start: &[u8], delimiters: &[u8], quoting: bool) -> Result<Vec<Guess>> {
    ensure!(!start.trim_ascii().is_empty(), "it is empty");
    let ends =
        memchr::memchr2_iter(b'\n', b'\r', start).filter(|&end| !start[end..].starts_with(b"\r\n"));
    let offsets = std::iter::once(0).chain(ends.map(|end| end + 1));
    let mut guesses = Vec::new();
    for place in offsets.take(SEARCHED_LINES).enumerate() {
        for &delimiter in delimiters {
            let guess = Guess::new(start, place, delimiter, quoting);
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
