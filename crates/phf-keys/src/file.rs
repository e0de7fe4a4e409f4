//! Keys from files: lines, one column of a table, binary records or k-mers.

use crate::input::{self, Delimited, Uncommented};
use crate::numbers::Numbers;
use crate::{Format, MAX_KEY_BYTES, Options, Sink, kmers, numpy, records, suspicion};
use anyhow::{Context, Result, bail, ensure};
use std::io::{BufRead, Read};
use std::path::{Path, PathBuf};

/// Hands each key of the files to `sink`; `-` is standard input. There is at least one.
///
/// Returns the format of the keys: that of `options`, or a wider one if numbers needed it.
pub fn read(paths: &[PathBuf], options: &Options, sink: &mut impl Sink) -> Result<Format> {
    options.check()?;
    let from_input = paths.iter().filter(|path| *path == Path::new("-")).count();
    ensure!(from_input <= 1, "standard input can be read only once");
    let numbers = Numbers::new(options.format);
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
            _ if options.skip_bytes > Some(0) => "no key follows the bytes that are skipped".into(),
            _ => "it is empty".into(),
        };
        bail!("there are no keys in `{names}`: {cause}");
    }
    Ok(if reader.numbers.is_wide { options.format.widened() } else { options.format })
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
        let (start, content) = input::peek(
            input::skip(input::unpack(path)?, skip_bytes.unwrap_or(0))?,
            suspicion::START_BYTES,
        )?;
        if numpy::is_array(&start) {
            ensure!(
                column.is_none() && !self.numbers.is_wide,
                "it is a NumPy array; give --key-format u64, and no --column"
            );
            return numpy::read(&start, content, format, &mut self.keys);
        }
        if let Some(width) = format.record_bytes() {
            return records::read(&start, content, width, skip_bytes.is_some(), &mut self.keys);
        }
        self.read_text(input::decode(content))?;
        if let Some(line) = self.first_padded.take() {
            self.keys.warn(format!("spaces around a key are part of it, first on line {line}"));
        }
        Ok(())
    }

    fn read_text(&mut self, mut text: Box<dyn Read>) -> Result<()> {
        let Options { format, takes_any_lines, ref column, ref comment, .. } = *self.options;
        if let Some(prefix) = comment.clone() {
            let lines = input::lines(text);
            text = Box::new(Uncommented { lines, prefix, rest: Default::default() });
        }
        let (start, text) = input::peek(text, suspicion::START_BYTES)?;
        let refuse = |sign: Option<_>| suspicion::refuse(sign.filter(|_| !takes_any_lines));
        refuse(suspicion::of_syntax(&start))?;
        if let Some(name) = column {
            let opened = Delimited::open_column(text, name, self.options);
            let has_header = opened.as_ref().is_ok_and(|(table, _)| table.has_header);
            refuse(suspicion::of_comments(&start).filter(|_| !has_header))?;
            let (table, column) = opened?;
            let is_undivided = table.header.len() == 1 && self.options.delimiter.is_none();
            refuse(suspicion::of_cells(&start).filter(|_| is_undivided && !has_header))?;
            return self.read_column(table, column);
        }
        match format {
            Format::Kmer(k) if kmers::has_records(&start)? => {
                return kmers::read(input::lines(text), k, &mut self.keys);
            }
            Format::Lines => refuse(suspicion::of_lines(&start))?,
            _ => {}
        }
        self.read_lines(input::lines(text))
    }

    fn read_lines(&mut self, mut input: impl BufRead) -> Result<()> {
        let mut text = Vec::new();
        let mut awaits_header = self.options.header == Some(true);
        for line in 1.. {
            text.clear();
            if input.by_ref().take(MAX_KEY_BYTES as u64 + 1).read_until(b'\n', &mut text)? == 0 {
                break;
            }
            if text == b"\n" || !std::mem::take(&mut awaits_header) {
                self.push(line, text.strip_suffix(b"\n").unwrap_or(&text))?;
            }
        }
        Ok(())
    }

    fn read_column(&mut self, mut table: Delimited, column: usize) -> Result<()> {
        let mut row = csv::ByteRecord::new();
        let mut first_short = None;
        // Values seldom hold a tab.
        let may_widen = self.options.delimiter.is_some() || table.delimiter == b'\t';
        while let Some(line) = table.read_row(&mut row)? {
            ensure!(
                may_widen || row.iter().skip(table.header.len()).all(<[u8]>::is_empty),
                "line {line} has more cells than the first row, so its key may be cut. Put cells that hold the \
                delimiter in quotes, or give --delimiter to take the rows as they are"
            );
            match row.get(column) {
                Some(key) => self.push(line, key)?,
                None => _ = first_short.get_or_insert(line),
            }
        }
        if let Some(line) = first_short {
            self.keys
                .warn(format!("rows that end before the column have no key, first on line {line}"));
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
            (Format::Kmer(k), _) => kmers::read_cell(text, k, line, &mut self.keys),
            _ => self.numbers.push(line, text, &mut self.keys),
        }
    }
}
