//! gzip, zstd, lz4, xz and bzip2, recognised by their first bytes.

use lz4_flex::frame::FrameDecoder;
use std::io::{self, BufRead, BufReader, Read};

/// The most that a decoder may keep of the past: 2 GiB, which `zstd --long=31` asks for.
const WINDOW_LOG: u32 = 31;

pub fn decompress(raw: impl Read + 'static) -> io::Result<Box<dyn Read>> {
    let (start, raw) = super::peek(raw, b"BZh91AY&SY".len() as u64)?;
    let input = BufReader::with_capacity(1 << 16, raw);
    let (name, decoder): (_, Box<dyn Read>) = match start[..] {
        [0x1F, 0x8B, 8, ..] => ("gzip", Box::new(flate2::bufread::MultiGzDecoder::new(input))),
        // `pzstd` begins with a frame that is to be skipped.
        [0x28, 0xB5, 0x2F, 0xFD, ..] | [0x50..=0x5F, 0x2A, 0x4D, 0x18, ..] => {
            let mut decoder = zstd::Decoder::with_buffer(input)?;
            decoder.window_log_max(WINDOW_LOG)?;
            ("zstd", Box::new(decoder))
        }
        [0x04, 0x22, 0x4D, 0x18, ..] => {
            ("lz4", Box::new(Lz4Frames(Some(FrameDecoder::new(Unended(input))))))
        }
        // `lz4 -l` marks no end.
        [0x02, 0x21, 0x4C, 0x18, ..] => ("lz4", Box::new(FrameDecoder::new(input))),
        [0xFD, b'7', b'z', b'X', b'Z', 0, ..] => (
            "xz",
            Box::new(lzma_rust2::XzReader::new_mem_limit(input, true, 1 << (WINDOW_LOG - 10))),
        ),
        // Text may begin with its three letters, so the mark of a block or of the end must follow.
        [b'B', b'Z', b'h', b'1'..=b'9', ref mark @ ..]
            if mark == b"1AY&SY" || mark == b"\x17rE8P\x90" =>
        {
            ("bzip2", Box::new(bzip2::bufread::MultiBzDecoder::new(input)))
        }
        _ => return Ok(Box::new(input)),
    };
    Ok(Box::new(Archive { name, decoder }))
}

/// Names the format in its errors.
struct Archive {
    name: &'static str,
    decoder: Box<dyn Read>,
}

impl Read for Archive {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.decoder.read(buffer).map_err(|error| {
            io::Error::other(format!(
                "the {} archive is cut off or damaged ({error}); if it is none, pipe `gzip < FILE` into `--keys -`",
                self.name
            ))
        })
    }
}

/// The library reports an end after each frame, and takes one that is cut between blocks for whole.
struct Lz4Frames<R: Read>(Option<FrameDecoder<Unended<R>>>);

impl<R: BufRead> Read for Lz4Frames<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let Some(decoder) = self.0.as_mut().filter(|_| !buffer.is_empty()) {
            if let length @ 1.. = decoder.read(buffer)? {
                return Ok(length);
            }
            // A decoder can't go on to a frame with smaller blocks.
            let has_more = !decoder.get_mut().0.fill_buf()?.is_empty();
            let rest = self.0.take().filter(|_| has_more).map(FrameDecoder::into_inner);
            self.0 = rest.map(FrameDecoder::new);
        }
        Ok(0)
    }
}

/// Makes reading beyond the end an error.
struct Unended<R>(R);

impl<R: Read> Read for Unended<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self.0.read(buffer)? {
            0 if !buffer.is_empty() => Err(io::Error::other("a frame lacks its end")),
            length => Ok(length),
        }
    }
}
