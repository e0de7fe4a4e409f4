//! Keys from files: lines, one column of a table, binary records or k-mers.

use crate::input::{self, Delimited};
use crate::numbers::Numbers;
use crate::{Format, MAX_KEY_BYTES, Options, Sink, kmers, numpy, records, suspicion};
use anyhow::{Context, Result, ensure};
use std::io::{BufRead, Read};
use std::path::{Path, PathBuf};

/// Hands each key of the files to `sink`; `-` is standard input. There is at least one.
///
/// Returns the format of the keys: that of `options`, or a wider one if numbers needed it.
pub fn read(paths: &[PathBuf], options: &Options, sink: &mut impl Sink) -> Result<Format> {
    options.check()?;
    let from_input = paths.iter().filter(|path| *path == Path::new("-")).count();
    ensure!(from_input <= 1, "standard input can be read only once");
    let numbers = Numbers::new(options.format == Format::WideDecimal);
    let keys = Checked { sink, is_empty: true, file: String::new() };
    let mut reader = Reader { keys, options, numbers, first_padded: None };
    for path in paths {
        if paths.len() > 1 {
            reader.keys.file = format!("`{}`: ", path.display());
            reader.keys.sink.begin(path)?;
        }
        reader
            .read_file(path)
            .with_context(|| format!("can't take keys from `{}`", path.display()))?;
    }
    if reader.keys.is_empty {
        let names = Vec::from_iter(paths.iter().map(|path| path.to_string_lossy())).join("` and `");
        let cause = match options.format {
            Format::Kmer(k) => format!("no sequence has {k} of A, C, G and T in a row"),
            _ if options.column.is_some() => "that column has no values".into(),
            _ if options.skip_bytes > 0 => "no key follows the bytes that are skipped".into(),
            _ => "it is empty".into(),
        };
        anyhow::bail!("there are no keys in `{names}`: {cause}");
    }
    Ok(if reader.numbers.is_wide { Format::WideDecimal } else { options.format })
}

struct Checked<'a, S> {
    sink: &'a mut S,
    is_empty: bool,
    /// What begins a warning, if there are several files.
    file: String,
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
        self.sink.warn(format!("{}{text}", self.file));
    }

    fn widen(&mut self, signed: bool) -> Result<()> {
        self.sink.widen(signed)
    }
}

struct Reader<'a, S> {
    keys: Checked<'a, S>,
    options: &'a Options,
    numbers: Numbers,
    first_padded: Option<u64>,
}

impl<S: Sink> Reader<'_, S> {
    fn read_file(&mut self, path: &Path) -> Result<()> {
        let Options { format, skip_bytes, ref column, .. } = *self.options;
        let (start, content) =
            input::peek(input::skip(input::unpack(path)?, skip_bytes)?, suspicion::START_BYTES)?;
        if numpy::is_array(&start) {
            ensure!(
                column.is_none() && !self.numbers.is_wide,
                "it is a NumPy array; give --key-format u64, and no --column"
            );
            return numpy::read(&start, content, format, &mut self.keys);
        }
        if let Some(width) = format.record_bytes() {
            return records::read(&start, content, width, skip_bytes, &mut self.keys);
        }
        let (start, text) = input::peek(input::decode(content), suspicion::START_BYTES)?;
        let wrapping = suspicion::of_wrapping(&start);
        let is_plain = wrapping.is_none();
        wrapping.into_iter().for_each(|sign| self.keys.warn(sign));
        match (format, column) {
            (Format::Kmer(k), _) => kmers::read(input::lines(text), k, &mut self.keys)?,
            (_, Some(column)) => self.read_column(text, column)?,
            (_, None) => {
                let sign = suspicion::of_lines(&start).filter(|_| is_plain);
                sign.into_iter().for_each(|sign| self.keys.warn(sign));
                self.read_lines(input::lines(text))?;
            }
        }
        if let Some(line) = self.first_padded.take().filter(|_| is_plain) {
            self.keys.warn(format!("spaces around a key are part of it, first on line {line}"));
        }
        Ok(())
    }

    fn read_lines(&mut self, mut input: impl BufRead) -> Result<()> {
        let mut text = Vec::new();
        for line in 1.. {
            text.clear();
            if input.by_ref().take(MAX_KEY_BYTES as u64 + 1).read_until(b'\n', &mut text)? == 0 {
                break;
            }
            self.push(line, text.strip_suffix(b"\n").unwrap_or(&text))?;
        }
        Ok(())
    }

    fn read_column(&mut self, input: impl Read + 'static, name: &str) -> Result<()> {
        let (mut table, column) = Delimited::open_column(input, name, self.options.delimiter)?;
        table.warnings.drain(..).for_each(|text| self.keys.warn(text));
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
            self.push(line, key)?;
        }
        if let Some(line) = first_short {
            self.keys.warn(format!(
                "rows that end before column `{name}` were passed over, first on line {line}"
            ));
        }
        if let Some(line) = first_long {
            self.keys.warn(format!(
                "line {line} has more cells than the first row, so its key may be cut; put cells that hold the delimiter in quotes"
            ));
        }
        if let Some(line) = first_spanning {
            self.keys
                .warn(format!("the key on line {line} spans several lines; is a quote left open?"));
        }
        Ok(())
    }

    /// A line or a cell.
    fn push(&mut self, line: u64, text: &[u8]) -> Result<()> {
        match (self.options.format, text) {
            (_, []) => Ok(()),
            (Format::Lines, _) => {
                if matches!(text, [b' ' | b'\t', ..] | [.., b' ' | b'\t']) {
                    self.first_padded.get_or_insert(line);
                }
                self.keys.key(line, text)
            }
            _ if text.trim_ascii().is_empty() => Ok(()),
            // A line beyond the limit comes in pieces, which must not pass for numbers.
            _ if text.len() > MAX_KEY_BYTES => self.keys.key(line, text),
            _ => self.numbers.push(line, text, &mut self.keys),
        }
    }
}
