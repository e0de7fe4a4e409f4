//! Keys from a file: lines, one column of a table, binary records or k-mers.

use super::collector::Collector;
use super::{Format, MAX_KEY_BYTES, SharedFile, kmers, suspicion};
use crate::input::{self, Delimited};
use crate::{console, quoting, units};
use anyhow::{Context, Result, ensure};
use std::io::{BufRead, Read};
use std::path::Path;

/// The distinct keys in the order of their first appearance, and their number.
pub fn read(path: &Path, format: Format, column: Option<&str>) -> Result<(SharedFile, u64)> {
    let mut keys = Collector::new(format)?;
    let mut texts = Texts { keys: &mut keys, format, first_padded: None };
    match (format, format.width(), column) {
        (Format::Kmer(k), ..) => kmers::read(input::open(path)?, k, &mut keys)?,
        (Format::U32 | Format::U64 | Format::Bytes(_), Some(width), _) => {
            read_records(input::open_binary(path)?, width, &mut keys)?;
        }
        (_, _, Some(column)) => read_column(input::open_text(path)?, column, &mut texts)?,
        (_, _, None) => read_lines(input::open(path)?, &mut texts)?,
    }
    keys.finish()
}

fn read_records(input: impl Read + 'static, width: usize, keys: &mut Collector) -> Result<()> {
    let (start, mut input) = input::peek(input, suspicion::START_BYTES)?;
    suspicion::of_records(&start).into_iter().for_each(console::warn);
    let (block_bytes, mut block, mut count) =
        ((1usize << 16).next_multiple_of(width), Vec::new(), 0);
    while input.by_ref().take(block_bytes as u64).read_to_end(&mut block)? > 0 {
        let records = block.chunks_exact(width);
        let rest = records.remainder().len();
        for record in records {
            count += 1;
            keys.push(count, record)?;
        }
        ensure!(
            rest == 0,
            "its length is no multiple of {width}: record {}, at byte {}, has only {}",
            count + 1,
            count * width as u64,
            units::plural(rest, "byte")
        );
        block.clear();
    }
    Ok(())
}

fn read_lines(input: impl Read + 'static, texts: &mut Texts) -> Result<()> {
    let (start, input) = input::peek(input, suspicion::START_BYTES)?;
    suspicion::of_lines(&start).into_iter().for_each(console::warn);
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

fn read_column(input: impl Read + 'static, name: &str, texts: &mut Texts) -> Result<()> {
    let (mut table, column) = Delimited::open_column(input, name)?;
    let mut row = csv::ByteRecord::new();
    let (mut first_short, mut first_long, mut first_spanning) = (None, None, None);
    while let Some(line) = table.next(&mut row)? {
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
        console::warn(format!(
            "rows that end before column `{name}` were passed over, first on line {line}"
        ));
    }
    if let Some(line) = first_long {
        console::warn(format!(
            "line {line} has more cells than the first row, so its key may be cut; put cells that hold the delimiter in quotes"
        ));
    }
    if let Some(line) = first_spanning {
        console::warn(format!("the key on line {line} spans several lines; is a quote left open?"));
    }
    texts.warn();
    Ok(())
}

/// Turns lines or cells into keys.
struct Texts<'a> {
    keys: &'a mut Collector,
    format: Format,
    first_padded: Option<u64>,
}

impl Texts<'_> {
    fn push(&mut self, line: u64, text: &[u8]) -> Result<()> {
        match (self.format, text) {
            (_, []) => Ok(()),
            (Format::Decimal, _) if text.trim_ascii().is_empty() => Ok(()),
            (Format::Decimal, _) => {
                let number = decimal(text).with_context(|| format!("line {line}"))?;
                self.keys.push(line, &number.to_le_bytes())
            }
            (_, [.., last]) => {
                if matches!(last, b' ' | b'\t') {
                    self.first_padded.get_or_insert(line);
                }
                self.keys.push(line, text)
            }
        }
    }

    fn warn(&self) {
        if let Some(line) = self.first_padded {
            console::warn(format!(
                "spaces at the end of a key are part of it, first on line {line}"
            ));
        }
    }
}

fn decimal(text: &[u8]) -> Result<u64> {
    let number = str::from_utf8(text).ok().and_then(|text| text.trim().parse().ok());
    number.with_context(|| {
        let text = quoting::one_line(&String::from_utf8_lossy(text), 40);
        format!("`{text}` is not a whole number from 0 to {}, in digits alone", u64::MAX)
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand_xoshiro::Xoshiro256PlusPlus;
    use rand_xoshiro::rand_core::{Rng, SeedableRng};
    use std::io::Write;

    const PIECES: [&[u8]; 22] = [
        b"\n",
        b"\r\n",
        b"\r",
        b",",
        b";",
        b"\t",
        b"\"",
        b" ",
        b"id",
        b"7",
        b"18446744073709551616",
        b"-",
        b">",
        b"@",
        b"+",
        b"ACGT",
        b"n",
        b"\0",
        b"\xEF\xBB\xBF",
        b"\xFF\xFE",
        b"\x1F\x8B\x08",
        b"\x28\xB5\x2F\xFD",
    ];

    fn random_file(random: &mut impl FnMut(usize) -> usize) -> Vec<u8> {
        let mut content = Vec::from(["", "", "id,b\n", ">a\n", "@a\nAC\n+\n"][random(5)]);
        for _ in 0..random(24) {
            content.extend(PIECES[random(PIECES.len())]);
        }
        if random(4) == 0 {
            let mut gzip = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::none());
            gzip.write_all(&content).unwrap();
            content = gzip.finish().unwrap();
            content.truncate(content.len() - random(2) * random(content.len()));
        }
        content
    }

    /// `FUZZ_CASES` makes it longer.
    #[test]
    fn any_file_gives_an_error_or_distinct_keys() {
        let cases: u64 = std::env::var("FUZZ_CASES").map_or(3000, |cases| cases.parse().unwrap());
        let formats = ["lines", "u32", "u64", "decimal", "bytes:3", "kmer:1", "kmer:4", "kmer:32"];
        let (file, mut accepted) = (tempfile::NamedTempFile::new().unwrap(), 0);
        for case in 0..cases {
            let mut source = Xoshiro256PlusPlus::seed_from_u64(case);
            let mut random = |below: usize| source.next_u64() as usize % below;
            let content = random_file(&mut random);
            std::fs::write(&file, &content).unwrap();
            let format: Format = formats[random(formats.len())].parse().unwrap();
            let column = [None, Some("id"), Some("2")][random(3)]
                .filter(|_| format.check_column(true).is_ok());
            let Ok((arena, count)) = read(file.path(), format, column) else { continue };
            let arena = std::fs::read(arena.path()).unwrap();
            let distinct =
                std::collections::HashSet::<&[u8]>::from_iter(crate::keys::records(&arena));
            assert_eq!(distinct.len() as u64, count, "case {case}: {}", content.escape_ascii());
            accepted += 1;
        }
        assert!((cases / 10..cases).contains(&accepted), "{accepted} of {cases} were accepted");
    }
}
