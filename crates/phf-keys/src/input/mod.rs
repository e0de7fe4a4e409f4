//! Reading files as people save them.

mod buffered;
mod compression;
mod containers;
mod delimited;
mod header;
mod quotes;
mod text;

pub use delimited::Delimited;

use anyhow::{Context, Result, ensure};
use std::fs::File;
use std::io::{self, BufRead, BufReader, Cursor, Read};
use std::path::Path;

/// The content of a file, or of standard input for `-`: decompressed, without a byte-order mark,
/// and as UTF-8 if it was UTF-16. All other bytes are untouched.
pub fn open_text(path: &Path) -> Result<Box<dyn Read>> {
    Ok(text::decode(unwrapped(compression::decompress(open_raw(path)?)?)?)?)
}

/// [`open_text`], with every line end as LF.
pub fn open(path: &Path) -> Result<impl BufRead + use<>> {
    Ok(BufReader::with_capacity(1 << 16, text::LineFeeds::new(open_text(path)?)))
}

/// Only decompressed. Binary keys may begin like an archive, so it must also go on like one, or
/// be named like one.
pub(crate) fn open_binary(path: &Path, sink: &mut impl crate::Sink) -> Result<Box<dyn Read>> {
    let (start, raw) = peek(open_raw(path)?, 1 << 20)?;
    let is_named = path
        .extension()
        .is_some_and(|end| ["gz", "zst", "lz4", "xz", "bz2"].iter().any(|known| end == *known));
    if is_named || !compression::is_false_start(start) {
        return unwrapped(compression::decompress(raw)?);
    }
    sink.warn("the file begins like an archive but is none, so its bytes are the keys".into());
    Ok(raw)
}

fn unwrapped(content: Box<dyn Read>) -> Result<Box<dyn Read>> {
    let (start, content) = peek(content, containers::START_BYTES)?;
    containers::refuse(&start)?;
    Ok(content)
}

fn open_raw(path: &Path) -> Result<Box<dyn Read>> {
    if path == Path::new("-") {
        return Ok(Box::new(io::stdin()));
    }
    ensure!(!path.is_dir(), "it is a folder, not a file");
    Ok(Box::new(File::open(path).context("it can't be opened")?))
}

/// The first `length` bytes, and a reader that still starts with them.
pub(crate) fn peek(
    mut reader: impl Read + 'static,
    length: u64,
) -> io::Result<(Vec<u8>, Box<dyn Read>)> {
    let mut start = Vec::new();
    reader.by_ref().take(length).read_to_end(&mut start)?;
    Ok((start.clone(), Box::new(Cursor::new(start).chain(reader))))
}
