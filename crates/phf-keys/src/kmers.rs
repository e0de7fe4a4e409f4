//! The canonical k-mers of FASTA and FASTQ, or of lines and cells.
//!
//! Sequences stream through, so a chromosome on one line needs no memory.

use crate::{Format, Sink};
use anyhow::{Context, Result, bail, ensure};
use std::io::BufRead;

/// Whether the text is FASTA or FASTQ, rather than one sequence on each line.
pub fn has_records(start: &[u8]) -> Result<bool> {
    ensure!(
        !matches!(start, [b'H' | b'S', b'\t', ..]),
        "it looks like GFA; pipe `awk '$1 == \"S\" {{print $3}}' FILE` into `--keys -`"
    );
    Ok(matches!(start.trim_ascii_start(), [b'>' | b'@' | b';', ..]))
}

/// One sequence, such as a k-mer that a counter has dumped.
pub fn read_cell(letters: &[u8], k: usize, line: u64, keys: &mut impl Sink) -> Result<()> {
    let read = Window::new(k).read(letters, line, keys);
    read.context("it is neither FASTA nor FASTQ, nor only bases; a table needs --column")
}

/// `input` must have LF line ends.
pub fn read(input: impl BufRead, k: usize, keys: &mut impl Sink) -> Result<()> {
    let mut lines = Lines { input, number: 1 };
    while let Some(marker) = lines.next_start()? {
        let header = lines.number;
        ensure!(
            matches!(marker, b'>' | b'@' | b';'),
            "line {header}: a record of FASTA starts with `>`, and one of FASTQ with `@`"
        );
        lines.skip()?;
        if marker == b';' {
            continue;
        }
        let mut window = Window::new(k);
        let (end, mut bases) = (if marker == b'>' { b'>' } else { b'+' }, 0);
        while let Some(first) = lines.next_start()?.filter(|&first| first != end) {
            bases += if first == b';' {
                lines.skip().map(|_| 0)?
            } else {
                let line = lines.number;
                lines.read(|letters| window.read(letters, line, keys))?
            };
        }
        if marker == b'@' {
            skip_qualities(&mut lines, bases, header)?;
        }
    }
    Ok(())
}

/// Their lines may start with any character, so only their number tells where they end.
fn skip_qualities(lines: &mut Lines<impl BufRead>, bases: usize, header: u64) -> Result<()> {
    ensure!(lines.next_start()?.is_some(), "the record on line {header} ends before its `+` line");
    lines.skip()?;
    let mut qualities = 0;
    while qualities < bases && lines.next_start()?.is_some() {
        qualities += lines.skip()?;
    }
    ensure!(
        qualities == bases,
        "the record on line {header} has {bases} bases, but {qualities} qualities"
    );
    Ok(())
}

struct Lines<R> {
    input: R,
    number: u64,
}

impl<R: BufRead> Lines<R> {
    /// Passes over white space, and returns the byte that follows.
    fn next_start(&mut self) -> Result<Option<u8>> {
        loop {
            match self.input.fill_buf()?.first().copied() {
                Some(byte) if byte.is_ascii_whitespace() => self.number += u64::from(byte == b'\n'),
                first => return Ok(first),
            }
            self.input.consume(1);
        }
    }

    /// Hands over the rest of the line in pieces. Returns its length without white space.
    fn read(&mut self, mut take: impl FnMut(&[u8]) -> Result<()>) -> Result<usize> {
        let mut length = 0;
        loop {
            let buffer = self.input.fill_buf()?;
            let piece = &buffer[..memchr::memchr(b'\n', buffer).unwrap_or(buffer.len())];
            if piece.is_empty() {
                return Ok(length);
            }
            take(piece)?;
            length += piece.iter().filter(|byte| !byte.is_ascii_whitespace()).count();
            let taken = piece.len();
            self.input.consume(taken);
        }
    }

    fn skip(&mut self) -> Result<usize> {
        self.read(|_| Ok(()))
    }
}

/// The last k bases on both strands, as A = 0, C = 1, G = 2 and T = 3, with the first base highest.
struct Window {
    k: usize,
    filled: usize,
    forward: u128,
    reverse: u128,
}

impl Window {
    fn new(k: usize) -> Self {
        Self { k, filled: 0, forward: 0, reverse: 0 }
    }

    fn read(&mut self, letters: &[u8], line: u64, keys: &mut impl Sink) -> Result<()> {
        let width = Format::Kmer(self.k).width().expect("k-mers have a width");
        for &letter in letters {
            if let Some(kmer) = self.push(letter, line)? {
                keys.key(line, &kmer.to_le_bytes()[..width])?;
            }
        }
        Ok(())
    }

    /// Returns the canonical k-mer that ends with this letter.
    fn push(&mut self, letter: u8, line: u64) -> Result<Option<u128>> {
        let base = match letter.to_ascii_uppercase() {
            b'A' => 0,
            b'C' => 1,
            b'G' => 2,
            b'T' | b'U' => 3,
            b' ' | b'\t' => return Ok(None),
            b'E' | b'F' | b'I' | b'L' | b'P' | b'Q' => {
                bail!(
                    "line {line}: `{}` is no base; proteins can't be packed in two bits",
                    char::from(letter)
                )
            }
            b'A'..=b'Z' | b'-' | b'.' | b'*' => {
                self.filled = 0;
                return Ok(None);
            }
            _ => bail!("line {line}: `{}` is no base", letter.escape_ascii()),
        };
        self.forward = (self.forward << 2 | base) & (u128::MAX >> (128 - 2 * self.k));
        self.reverse = self.reverse >> 2 | (3 - base) << (2 * self.k - 2);
        self.filled += 1;
        Ok((self.filled >= self.k).then_some(self.forward.min(self.reverse)))
    }
}
