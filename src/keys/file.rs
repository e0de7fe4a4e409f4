//! Keys from a file: one per line, or one column of a table.

use super::arena::{Distinct, HEADER_BYTES, SharedFile, Writer};
use super::{MAX_KEY_BYTES, Room};
use crate::input::{self, Delimited};
use crate::{console, units};
use anyhow::{Result, ensure};
use std::io::{BufRead, Read};
use std::path::Path;

/// The distinct keys in the order of their first appearance, and their number.
pub fn read(path: &Path, column: Option<&str>) -> Result<(SharedFile, u64)> {
    let input = input::open(path)?;
    let mut keys =
        Collector { writer: Writer::new()?, room: Room::now(), bytes: 0, lines: Lines::default() };
    match column {
        Some(name) => read_column(Delimited::open(input, name)?, name, &mut keys)?,
        None => read_lines(input, &mut keys)?,
    }
    keys.into_distinct()
}

fn read_lines(mut input: impl BufRead, keys: &mut Collector) -> Result<()> {
    let mut text = Vec::new();
    for line in 1.. {
        text.clear();
        if input.by_ref().take(MAX_KEY_BYTES as u64 + 1).read_until(b'\n', &mut text)? == 0 {
            break;
        }
        keys.push(line, text.strip_suffix(b"\n").unwrap_or(&text))?;
    }
    Ok(())
}

fn read_column(mut table: Delimited, name: &str, keys: &mut Collector) -> Result<()> {
    let column = table.column(name).expect("the header was chosen by this name");
    let mut row = csv::ByteRecord::new();
    let (mut first_short, mut first_spanning) = (None, None);
    while let Some(line) = table.next(&mut row)? {
        match row.get(column) {
            Some(key) => {
                first_spanning = first_spanning.or(key.contains(&b'\n').then_some(line));
                keys.push(line, key)?;
            }
            None => first_short = first_short.or(Some(line)),
        }
    }
    if let Some(line) = first_short {
        console::warn(format!(
            "rows that end before column `{name}` were passed over, first on line {line}"
        ));
    }
    if let Some(line) = first_spanning {
        console::warn(format!("the key on line {line} spans several lines; is a quote left open?"));
    }
    Ok(())
}

struct Collector {
    writer: Writer,
    room: Room,
    bytes: u64,
    lines: Lines,
}

impl Collector {
    fn push(&mut self, line: u64, key: &[u8]) -> Result<()> {
        if key.is_empty() {
            return Ok(());
        }
        let limit = || units::bytes(MAX_KEY_BYTES as u64);
        ensure!(
            key.len() <= MAX_KEY_BYTES,
            "line {line}: a key is longer than the limit of {}",
            limit()
        );
        self.bytes += key.len() as u64;
        self.room.admit(self.writer.count + 1, self.bytes)?;
        self.lines.push(line);
        Ok(self.writer.push(key)?)
    }

    fn into_distinct(self) -> Result<(SharedFile, u64)> {
        let offered = self.writer.count;
        ensure!(offered > 0, "it is empty: it holds no keys");
        let mut keys = Distinct::new(self.writer.finish()?, offered)?;
        let (mut offset, mut example) = (HEADER_BYTES, None);
        for index in 0..offered {
            if let (Some(key), None) = (keys.offer_stored(&mut offset), &example) {
                example = Some((
                    self.lines.of(index),
                    units::one_line(&String::from_utf8_lossy(key), 80),
                ));
            }
        }
        let n = keys.count();
        if let Some((line, key)) = example {
            let dropped = units::plural((offered - n) as usize, "duplicate key");
            console::warn(format!("dropped {dropped}, such as `{key}` on line {line}"));
        }
        Ok((keys.finish()?, n))
    }
}

/// Each key's line, as the distance from the one before: one byte, and a zero for each 255 more.
#[derive(Default)]
struct Lines {
    distances: Vec<u8>,
    last: u64,
}

impl Lines {
    fn push(&mut self, line: u64) {
        let skipped = line.saturating_sub(self.last + 1);
        self.distances.extend(std::iter::repeat_n(0, (skipped / 255) as usize));
        self.distances.push((skipped % 255) as u8 + 1);
        self.last = line;
    }

    fn of(&self, key: u64) -> u64 {
        let mut line = 0;
        let mut lines = self.distances.iter().filter_map(|&distance| {
            line += if distance == 0 { 255 } else { u64::from(distance) };
            (distance > 0).then_some(line)
        });
        lines.nth(key as usize).unwrap_or(self.last)
    }
}
