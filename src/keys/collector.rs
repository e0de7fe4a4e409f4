//! Taking in the keys of a file, and telling what was dropped.

use super::distinct::Distinct;
use super::{Format, Room, SharedFile, arena};
use crate::text::{KeyCounter, console, quoting, units};
use anyhow::Result;
use itertools::Itertools;
use phf_keys::{Options, Sink, integer};
use std::path::{Path, PathBuf};

/// The characters of a key that are shown.
const LONGEST_SHOWN: usize = 40;

/// The distinct keys in the order of their first appearance, their number and their format.
pub fn read(paths: &[PathBuf], options: &Options) -> Result<(SharedFile, u64, Format)> {
    let keys = Distinct::new()?;
    let format = options.format;
    let mut collector = Collector {
        keys,
        room: Room::now(format),
        format,
        file: String::new(),
        example: None,
        seen: 0,
        counter: KeyCounter::new("Reading"),
    };
    let format = phf_keys::read(paths, options, &mut collector)?;
    collector.settle()?;
    let Collector { keys, example, counter, .. } = collector;
    drop(counter);
    if let Some(example) = example {
        let dropped = units::plural(keys.duplicates, "duplicate key");
        console::warn(format!("dropped {dropped}, such as {example}"));
    }
    if format != options.format {
        console::warn("the numbers fit neither u64 nor i64, so each is a key of 16 bytes");
    }
    let n = keys.count();
    let keys = keys.finish()?;
    let arena = arena::map(keys.file())?;
    let first = arena::records(&arena).take(3).map(|key| spelled(key, format)).join(", ");
    let more = if n > 3 { ", …" } else { "" };
    console::note(format!("Read {}: {first}{more}", units::plural(n as usize, "key")));
    Ok((keys, n, format))
}

/// A key as its user would know it.
fn spelled(key: &[u8], format: Format) -> String {
    let number = || key.iter().rfold(0u128, |high, &byte| high << 8 | u128::from(byte));
    let text = match format {
        Format::Lines => format!("`{}`", String::from_utf8_lossy(key)),
        Format::Bytes(_) => {
            key.iter().take(LONGEST_SHOWN).map(|byte| format!("{byte:02x}")).collect()
        }
        Format::Hex | Format::WideHex => format!("{:#x}", number()),
        Format::Kmer(k) => (0..k)
            .rev()
            .map(|base| ['A', 'C', 'G', 'T'][(number() >> (2 * base)) as usize % 4])
            .collect(),
        _ => number().to_string(),
    };
    quoting::one_line(&text, LONGEST_SHOWN)
}

struct Collector {
    keys: Distinct,
    room: Room,
    format: Format,
    /// What ends a place, if there are several files.
    file: String,
    /// The first duplicate, with its place.
    example: Option<String>,
    /// With the duplicates.
    seen: u64,
    counter: KeyCounter,
}

impl Sink for Collector {
    #[inline]
    fn key(&mut self, place: u64, key: &[u8]) -> Result<()> {
        self.keys.push(place, key)?;
        self.seen += 1;
        if self.seen.is_multiple_of(KeyCounter::STEP) {
            self.counter.show(self.seen, None);
        }
        self.room.admit(self.keys.count(), self.keys.key_bytes())
    }

    fn warn(&mut self, text: String) {
        console::warn(text);
    }

    fn begin(&mut self, path: &Path) -> Result<()> {
        self.settle()?;
        self.file = format!(" of `{}`", path.display());
        Ok(())
    }

    fn widen(&mut self, signed: bool) -> Result<()> {
        self.settle()?;
        let narrow = std::mem::replace(&mut self.keys, Distinct::new()?);
        (self.format, self.keys.duplicates) = (self.format.widened(), narrow.duplicates);
        let narrow = arena::map(narrow.finish()?.file())?;
        self.room = Room::now(self.format);
        arena::records(&narrow).try_for_each(|key| self.key(0, &phf_keys::widened(key, signed)))
    }
}

impl Collector {
    fn settle(&mut self) -> Result<()> {
        self.keys.settle()?;
        if let (None, Some((place, key))) = (&self.example, &self.keys.first_duplicate) {
            self.example = self.describe(*place, key).map(|text| text + &self.file);
        }
        self.room.admit(self.keys.count(), self.keys.key_bytes())
    }

    /// `None` where duplicates are expected.
    fn describe(&self, place: u64, key: &[u8]) -> Option<String> {
        Some(match self.format {
            Format::Lines => format!(
                "`{}` on line {place}",
                quoting::one_line(&String::from_utf8_lossy(key), 80)
            ),
            Format::Decimal | Format::WideDecimal | Format::Hex | Format::WideHex => {
                format!("the number on line {place}")
            }
            Format::U32 | Format::U64 => format!("`{}` in record {place}", integer(key)),
            Format::Bytes(_) => format!("record {place}"),
            Format::Kmer(_) => return None,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand_xoshiro::Xoshiro256PlusPlus;
    use rand_xoshiro::rand_core::{Rng, SeedableRng};
    use std::io::Write;

    const PIECES: [&[u8]; 38] = [
        b"|",
        b"0x",
        b".0",
        b"e+1",
        b"340282366920938463463374607431768211455",
        b"{\"",
        b"[",
        b"%%",
        b"\x93NUMPY\x01\0\x20\0{",
        b"'descr':'<i2',",
        b"'shape':(2,)",
        b"\x04\x22\x4D\x18",
        b"\x02\x21\x4C\x18",
        b"\x50\x2A\x4D\x18",
        b"\xFD7zXZ\0",
        b"BZh91AY&SY",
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
        let formats = [
            "lines",
            "u32",
            "u64",
            "decimal",
            "bytes:3",
            "kmer:1",
            "kmer:4",
            "kmer:32",
            "kmer:64",
            "decimal128",
            "hex",
        ];
        let file = tempfile::NamedTempFile::new().unwrap();
        let mut accepted = 0;
        for case in 0..cases {
            let mut source = Xoshiro256PlusPlus::seed_from_u64(case);
            let mut random = |below: usize| source.next_u64() as usize % below;
            let content = random_file(&mut random);
            std::fs::write(&file, &content).unwrap();
            let format: Format = formats[random(formats.len())].parse().unwrap();
            let column = [None, Some("id"), Some("2")][random(3)]
                .filter(|_| format.record_bytes().is_none())
                .map(String::from);
            let delimiter =
                ["", "", "space", "|"][random(4)].parse().ok().filter(|_| column.is_some());
            let is_text = format.record_bytes().is_none();
            let is_table = column.is_some();
            let options = Options {
                format,
                column,
                delimiter,
                takes_any_lines: random(2) == 0,
                header: [None, None, Some(true), Some(false)][random(4)].filter(|_| is_text),
                no_quotes: is_table && random(4) == 0,
                comment: (is_text && random(4) == 0).then(|| "7".into()),
                skip_bytes: random(8).checked_sub(5).map(|bytes| bytes as u64),
            };
            let Ok((arena, count, format)) = read(&[file.path().into()], &options) else {
                continue;
            };
            let arena = std::fs::read(arena.path()).unwrap();
            let distinct =
                std::collections::HashSet::<&[u8]>::from_iter(crate::keys::records(&arena));
            assert_eq!(distinct.len() as u64, count, "case {case}: {}", content.escape_ascii());
            assert!(
                format.width().is_none_or(|width| distinct.iter().all(|key| key.len() == width))
            );
            accepted += 1;
        }
        assert!((cases / 20..cases).contains(&accepted), "{accepted} of {cases} were accepted");
    }
}
