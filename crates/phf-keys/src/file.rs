//! Keys from a file: lines, one column of a table, binary records or k-mers.

use crate::input::{self, Delimited};
use crate::{Format, MAX_KEY_BYTES, Sink, kmers, one_line, suspicion};
use anyhow::{Context, Result, ensure};
use std::io::{BufRead, Read};
use std::path::Path;

/// Hands each key of a file, or of standard input for `-`, to `sink`. There is at least one.
pub fn read(path: &Path, format: Format, column: Option<&str>, sink: &mut impl Sink) -> Result<()> {
    let mut keys = Checked { sink, is_empty: true };
    let mut texts = Texts { keys: &mut keys, format, first_padded: None };
    match (format, format.width(), column) {
        (Format::Kmer(k), ..) => {
            kmers::read(input::open(path)?, k, &mut keys)?;
            ensure!(
                !keys.is_empty,
                "it holds no keys: no sequence has {k} of A, C, G and T in a row"
            );
        }
        (Format::U32 | Format::U64 | Format::Bytes(_), Some(width), _) => {
            read_records(input::open_binary(path, &mut keys)?, width, &mut keys)?;
        }
        (_, _, Some(column)) => read_column(input::open_text(path)?, column, &mut texts)?,
        (_, _, None) => read_lines(input::open(path)?, &mut texts)?,
    }
    ensure!(!keys.is_empty, "it is empty: it holds no keys");
    Ok(())
}

struct Checked<'a, S> {
    sink: &'a mut S,
    is_empty: bool,
}

impl<S: Sink> Sink for Checked<'_, S> {
    fn key(&mut self, place: u64, key: &[u8]) -> Result<()> {
        let limit = MAX_KEY_BYTES >> 20;
        ensure!(
            key.len() <= MAX_KEY_BYTES,
            "line {place}: a key is longer than the limit of {limit} MiB"
        );
        self.is_empty = false;
        self.sink.key(place, key)
    }

    fn warn(&mut self, text: String) {
        self.sink.warn(text);
    }
}

fn read_records(input: impl Read + 'static, width: usize, keys: &mut impl Sink) -> Result<()> {
    let (start, mut input) = input::peek(input, suspicion::START_BYTES)?;
    suspicion::of_records(&start).into_iter().for_each(|sign| keys.warn(sign.into()));
    let (block_bytes, mut block, mut count) =
        ((1usize << 16).next_multiple_of(width), Vec::new(), 0);
    while input.by_ref().take(block_bytes as u64).read_to_end(&mut block)? > 0 {
        let records = block.chunks_exact(width);
        let rest = records.remainder().len();
        for record in records {
            count += 1;
            keys.key(count, record)?;
        }
        ensure!(
            rest == 0,
            "its length is no multiple of {width}: record {}, at byte {}, has only {rest} byte{}",
            count + 1,
            count * width as u64,
            if rest == 1 { "" } else { "s" }
        );
        block.clear();
    }
    Ok(())
}

fn read_lines(input: impl Read + 'static, texts: &mut Texts<impl Sink>) -> Result<()> {
    let (start, input) = input::peek(input, suspicion::START_BYTES)?;
    suspicion::of_lines(&start).into_iter().for_each(|sign| texts.keys.warn(sign));
    let (mut input, mut text) = (std::io::BufReader::with_capacity(1 << 16, input), Vec::new());
    for line in 1.. {
        text.clear();
        if input.by_ref().take(MAX_KEY_BYTES as u64 + 1).read_until(b'\n', &mut text)? == 0 {
            break;
        }
        texts.push(line, text.strip_suffix(b"\n").unwrap_or(&text))?;
    }
    texts.warn();
    Ok(())
}

fn read_column(input: impl Read + 'static, name: &str, texts: &mut Texts<impl Sink>) -> Result<()> {
    let (mut table, column) = Delimited::open_column(input, name)?;
    table.warnings.drain(..).for_each(|text| texts.keys.warn(text));
    let mut row = csv::ByteRecord::new();
    let (mut first_short, mut first_long, mut first_spanning) = (None, None, None);
    while let Some(line) = table.read_row(&mut row)? {
        if row.iter().skip(table.header.len()).any(|cell| !cell.is_empty()) {
            first_long.get_or_insert(line);
        }
        let Some(key) = row.get(column) else {
            first_short.get_or_insert(line);
            continue;
        };
        if key.contains(&b'\n') {
            first_spanning.get_or_insert(line);
        }
        texts.push(line, key)?;
    }
    if let Some(line) = first_short {
        texts.keys.warn(format!(
            "rows that end before column `{name}` were passed over, first on line {line}"
        ));
    }
    if let Some(line) = first_long {
        texts.keys.warn(format!(
            "line {line} has more cells than the first row, so its key may be cut; put cells that hold the delimiter in quotes"
        ));
    }
    if let Some(line) = first_spanning {
        texts
            .keys
            .warn(format!("the key on line {line} spans several lines; is a quote left open?"));
    }
    texts.warn();
    Ok(())
}

/// Turns lines or cells into keys.
struct Texts<'a, S> {
    keys: &'a mut S,
    format: Format,
    first_padded: Option<u64>,
}

impl<S: Sink> Texts<'_, S> {
    fn push(&mut self, line: u64, text: &[u8]) -> Result<()> {
        match (self.format, text) {
            (_, []) => Ok(()),
            (Format::Decimal, _) if text.trim_ascii().is_empty() => Ok(()),
            (Format::Decimal, _) => {
                let number = decimal(text).with_context(|| format!("line {line}"))?;
                self.keys.key(line, &number.to_le_bytes())
            }
            (_, [.., last]) => {
                if matches!(last, b' ' | b'\t') {
                    self.first_padded.get_or_insert(line);
                }
                self.keys.key(line, text)
            }
        }
    }

    fn warn(&mut self) {
        if let Some(line) = self.first_padded {
            self.keys
                .warn(format!("spaces at the end of a key are part of it, first on line {line}"));
        }
    }
}

fn decimal(text: &[u8]) -> Result<u64> {
    let number = str::from_utf8(text).ok().and_then(|text| text.trim().parse().ok());
    number.with_context(|| {
        let text = one_line(&String::from_utf8_lossy(text), 40);
        format!("`{text}` is not a whole number from 0 to {}, in digits alone", u64::MAX)
    })
}
