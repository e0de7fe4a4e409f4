//! gzip and zstd, recognised by their first bytes.

use anyhow::{Result, bail};
use std::io::{self, Read};

pub fn decompress(raw: Box<dyn Read>) -> Result<Box<dyn Read>> {
    const TAR_MAGIC_AT: usize = 257;
    let (start, content) = super::peek(decoder(raw)?, 512)?;
    if let Some([b'u', b's', b't', b'a', b'r', 0 | b' ', b'0' | b' ', b'0' | 0, ..]) =
        start.get(TAR_MAGIC_AT..)
    {
        bail!("it is a tar archive; unpack it, or pipe `tar -xOf FILE` into `--keys -`");
    }
    Ok(content)
}

/// Whether it has the first bytes of gzip or zstd, but not even one byte can be unpacked.
pub fn is_false_start(start: Vec<u8>) -> bool {
    decoder(Box::new(io::Cursor::new(start)))
        .is_ok_and(|mut content| content.read(&mut [0]).is_err())
}

fn decoder(raw: Box<dyn Read>) -> Result<Box<dyn Read>> {
    let (magic, raw) = super::peek(raw, 10)?;
    Ok(match magic.as_slice() {
        [0x1F, 0x8B, ..] => Box::new(Archive("gzip", flate2::read::MultiGzDecoder::new(raw))),
        [0x28, 0xB5, 0x2F, 0xFD, ..] | [0x50..=0x5F, 0x2A, 0x4D, 0x18, ..] => {
            Box::new(Archive("zstd", zstd::Decoder::new(raw)?))
        }
        [0xFD, b'7', b'z', b'X', b'Z', 0, ..]
        | [b'P', b'K', 3, 4, ..]
        | [b'B', b'Z', b'h', _, b'1', b'A', b'Y', b'&', b'S', b'Y'] => {
            bail!("it is an xz, bzip2, zip or spreadsheet file; give plain text, gzip or zstd")
        }
        _ => raw,
    })
}

/// Names the format in its errors.
struct Archive<R>(&'static str, R);

impl<R: Read> Read for Archive<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let explain = |error| format!("the {} archive is cut off or damaged ({error})", self.0);
        self.1.read(buffer).map_err(|error| io::Error::other(explain(error)))
    }
}
