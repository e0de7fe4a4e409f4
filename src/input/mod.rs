//! Reading text files as people save them.

mod compression;
mod delimited;
mod text;

pub use delimited::Delimited;

use anyhow::{Context, Result, ensure};
use std::fs::File;
use std::io::{self, BufRead, BufReader, Cursor, Read};
use std::path::Path;

/// The content of a file, or of standard input for `-`: decompressed, without a byte-order mark,
/// as UTF-8 if it was UTF-16, and with every line end as LF. All other bytes are untouched.
pub fn open(path: &Path) -> Result<impl BufRead + use<>> {
    let raw: Box<dyn Read> = if path == Path::new("-") {
        Box::new(io::stdin())
    } else {
        ensure!(!path.is_dir(), "it is a folder, not a file");
        Box::new(File::open(path).context("it can't be opened")?)
    };
    let decoded = text::decode(compression::decompress(raw)?)?;
    Ok(BufReader::with_capacity(1 << 16, text::LineFeeds::new(decoded)))
}

/// The first `length` bytes, and a reader that still starts with them.
fn peek(mut reader: impl Read + 'static, length: u64) -> io::Result<(Vec<u8>, Box<dyn Read>)> {
    let mut start = Vec::new();
    reader.by_ref().take(length).read_to_end(&mut start)?;
    Ok((start.clone(), Box::new(Cursor::new(start).chain(reader))))
}
