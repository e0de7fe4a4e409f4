//! Reading files as people save them.

mod compression;
mod containers;
mod delimited;
mod header;
mod quotes;
mod text;

pub use delimited::Delimited;
pub(crate) use text::{Uncommented, decode};

use anyhow::{Context, Result, ensure};
use std::fs::File;
use std::io::{self, BufRead, BufReader, Cursor, Read};
use std::path::Path;

/// The content of a file, or of standard input for `-`: decompressed, without a byte-order mark, as
/// UTF-8 if it was UTF-16, and with every line end as LF. All other bytes are untouched.
pub fn open(path: &Path) -> Result<impl BufRead + use<>> {
    Ok(lines(decode(skip(unpack(path)?, 0)?)))
}

pub(crate) fn lines(text: Box<dyn Read>) -> impl BufRead {
    BufReader::with_capacity(1 << 16, text::LineFeeds { inner: text, after_return: false })
}

/// What follows the first `bytes`, unless that is a container.
pub(crate) fn skip(mut content: Box<dyn Read>, bytes: u64) -> Result<Box<dyn Read>> {
    let skipped = io::copy(&mut content.by_ref().take(bytes), &mut io::sink())?;
    ensure!(skipped == bytes, "it has only {skipped} bytes, fewer than --skip-bytes");
    let (start, content) = peek(content, containers::START_BYTES)?;
    containers::refuse(&start)?;
    Ok(content)
}

pub(crate) fn unpack(path: &Path) -> Result<Box<dyn Read>> {
    if path == Path::new("-") {
        return Ok(compression::decompress(io::stdin())?);
    }
    ensure!(!path.is_dir(), "it is a folder, not a file");
    Ok(compression::decompress(File::open(path).context("it can't be opened")?)?)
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
