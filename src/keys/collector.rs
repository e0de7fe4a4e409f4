//! Taking in the keys of a file, and telling what was dropped.

use super::distinct::Distinct;
use super::{Format, Room, SharedFile};
use crate::{console, quoting, units};
use anyhow::Result;
use phf_keys::{Sink, integer};
use std::path::Path;

/// The distinct keys in the order of their first appearance, and their number.
pub fn read(path: &Path, format: Format, column: Option<&str>) -> Result<(SharedFile, u64)> {
    let (keys, room) = (Distinct::new()?, Room::now(format));
    let mut collector = Collector { keys, room, format };
    phf_keys::read(path, format, column, &mut collector)?;
    collector.keys.settle()?;
    let first = collector.keys.first_duplicate.as_ref();
    if let Some(example) = first.and_then(|(place, key)| collector.describe(*place, key)) {
        let dropped = units::plural(collector.keys.duplicates, "duplicate key");
        console::warn(format!("dropped {dropped}, such as {example}"));
    }
    let n = collector.keys.count();
    Ok((collector.keys.finish()?, n))
}

struct Collector {
    keys: Distinct,
    room: Room,
    format: Format,
}

impl Sink for Collector {
    fn key(&mut self, place: u64, key: &[u8]) -> Result<()> {
        self.keys.push(place, key)?;
        self.room.admit(self.keys.count(), self.keys.key_bytes())
    }

    fn warn(&mut self, text: String) {
        console::warn(text);
    }
}

impl Collector {
    /// `None` where duplicates are expected.
    fn describe(&self, place: u64, key: &[u8]) -> Option<String> {
        Some(match self.format {
            Format::Lines => {
                format!(
                    "`{}` on line {place}",
                    quoting::one_line(&String::from_utf8_lossy(key), 80)
                )
            }
            Format::Decimal => format!("`{}` on line {place}", integer(key)),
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
