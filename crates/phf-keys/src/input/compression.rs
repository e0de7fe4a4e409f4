//! gzip, zstd, lz4, xz and bzip2, recognised by their first bytes.
//!
//! Each library decodes one member. What may lie between members is handled here, alike for all.

use super::buffered::Buffered;
use std::cell::Cell;
use std::io::{self, BufRead, Read};
use std::rc::Rc;

/// The most that a decoder may keep of the past: 2 GiB, which `zstd --long=31` asks for.
const WINDOW_LOG: u32 = 31;

const MAGIC_BYTES: usize = 10;

#[derive(Debug, Clone, Copy, PartialEq)]
enum Kind {
    Gzip,
    Zstd,
    Lz4,
    /// As `lz4 -l` writes it.
    LegacyLz4,
    Xz,
    Bzip2,
    /// Notes that zstd and lz4 allow between their frames.
    Skippable,
}

impl Kind {
    fn of(start: &[u8]) -> Option<Self> {
        Some(match start {
            [0x1F, 0x8B, ..] => Self::Gzip,
            [0x28, 0xB5, 0x2F, 0xFD, ..] => Self::Zstd,
            [0x04, 0x22, 0x4D, 0x18, ..] => Self::Lz4,
            [0x02, 0x21, 0x4C, 0x18, ..] => Self::LegacyLz4,
            [0x50..=0x5F, 0x2A, 0x4D, 0x18, ..] => Self::Skippable,
            [0xFD, b'7', b'z', b'X', b'Z', 0, ..] => Self::Xz,
            // Text may begin with its three letters, so the mark of a block or of the end must follow.
            [b'B', b'Z', b'h', b'1'..=b'9', rest @ ..]
                if rest.starts_with(b"1AY&SY") || rest.starts_with(b"\x17rE8P\x90") =>
            {
                Self::Bzip2
            }
            _ => return None,
        })
    }

    fn name(self) -> &'static str {
        match self {
            Self::Gzip => "gzip",
            Self::Zstd => "zstd",
            Self::Lz4 | Self::LegacyLz4 => "lz4",
            Self::Xz => "xz",
            Self::Bzip2 => "bzip2",
            Self::Skippable => "zstd or lz4",
        }
    }
}

pub fn decompress(raw: Box<dyn Read>) -> io::Result<Box<dyn Read>> {
    let mut input = Buffered::new(raw);
    Ok(match Kind::of(input.ahead(MAGIC_BYTES)?) {
        Some(kind) => Box::new(Archive::new(kind, input)),
        None => Box::new(input),
    })
}

/// Whether it has an archive's first bytes, but goes on as none does. One that only ends too soon
/// is an archive.
pub fn is_false_start(start: Vec<u8>) -> bool {
    let Some(kind) = Kind::of(&start) else { return false };
    let mut archive = Archive::new(kind, Buffered::new(Box::new(io::Cursor::new(start))));
    archive.read(&mut [0]).is_err() && !archive.starved.get()
}

struct Archive {
    kind: Kind,
    starved: Rc<Cell<bool>>,
    /// `None` at the end, and after an error.
    member: Option<Member>,
}

enum Member {
    Between(Buffered),
    Gzip(Box<flate2::bufread::GzDecoder<Buffered>>),
    Zstd(zstd::Decoder<'static, Buffered>),
    Lz4(Box<lz4_flex::frame::FrameDecoder<Buffered>>),
    /// With its current block.
    LegacyLz4(Buffered, io::Cursor<Vec<u8>>),
    Xz(Box<lzma_rust2::XzReader<Buffered>>),
    Bzip2(bzip2::bufread::BzDecoder<Buffered>),
}

impl Archive {
    fn new(kind: Kind, input: Buffered) -> Self {
        Self { kind, starved: input.starved.clone(), member: Some(Member::Between(input)) }
    }

    fn read_members(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let Some(mut member) = self.member.take() {
            let length = member.read(buffer)?;
            if length > 0 {
                self.member = Some(member);
                return Ok(length);
            }
            // This library takes a frame that ends between two blocks for a whole one.
            if matches!(member, Member::Lz4(_)) && self.starved.get() {
                return Err(io::ErrorKind::UnexpectedEof.into());
            }
            self.member = self.next_member(member.into_input())?;
        }
        Ok(0)
    }

    fn next_member(&mut self, mut input: Buffered) -> io::Result<Option<Member>> {
        // Tapes and `dd` pad with zeros, and xz allows them between members.
        while let zeros @ 1.. = input.ahead(1)?.iter().take_while(|&&byte| byte == 0).count() {
            input.consume(zeros);
        }
        let start = input.ahead(MAGIC_BYTES)?;
        if start.is_empty() {
            return Ok(None);
        }
        self.kind =
            Kind::of(start).ok_or_else(|| io::Error::other("other bytes follow its end"))?;
        self.starved.set(false);
        Member::start(self.kind, input).map(Some)
    }
}

impl Read for Archive {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if buffer.is_empty() {
            return Ok(0);
        }
        self.read_members(buffer).map_err(|error| {
            let name = self.kind.name();
            io::Error::other(match self.starved.get() {
                true => format!("the {name} archive is cut off before its end"),
                false => format!("the {name} archive is cut off or damaged ({error})"),
            })
        })
    }
}

impl Member {
    fn start(kind: Kind, mut input: Buffered) -> io::Result<Self> {
        Ok(match kind {
            Kind::Gzip => Self::Gzip(flate2::bufread::GzDecoder::new(input).into()),
            Kind::Zstd => {
                let mut decoder = zstd::Decoder::with_buffer(input)?.single_frame();
                decoder.window_log_max(WINDOW_LOG)?;
                Self::Zstd(decoder)
            }
            Kind::Lz4 => Self::Lz4(lz4_flex::frame::FrameDecoder::new(input).into()),
            Kind::LegacyLz4 => {
                word(&mut input)?;
                Self::LegacyLz4(input, Default::default())
            }
            Kind::Xz => Self::Xz(
                lzma_rust2::XzReader::new_mem_limit(input, false, 1 << (WINDOW_LOG - 10)).into(),
            ),
            Kind::Bzip2 => Self::Bzip2(bzip2::bufread::BzDecoder::new(input)),
            Kind::Skippable => {
                let [_magic, length] = [word(&mut input)?, word(&mut input)?];
                if io::copy(&mut input.by_ref().take(length.into()), &mut io::sink())?
                    < length.into()
                {
                    return Err(io::ErrorKind::UnexpectedEof.into());
                }
                Self::Between(input)
            }
        })
    }

    /// 0 at its end.
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self {
            Self::Between(_) => Ok(0),
            Self::Gzip(decoder) => decoder.read(buffer),
            Self::Zstd(decoder) => decoder.read(buffer),
            Self::Lz4(decoder) => decoder.read(buffer),
            Self::LegacyLz4(input, block) => {
                if block.fill_buf()?.is_empty() {
                    *block = io::Cursor::new(legacy_lz4_block(input)?);
                }
                block.read(buffer)
            }
            Self::Xz(decoder) => decoder.read(buffer),
            Self::Bzip2(decoder) => decoder.read(buffer),
        }
    }

    fn into_input(self) -> Buffered {
        match self {
            Self::Between(input) | Self::LegacyLz4(input, _) => input,
            Self::Gzip(decoder) => decoder.into_inner(),
            Self::Zstd(decoder) => decoder.finish(),
            Self::Lz4(decoder) => decoder.into_inner(),
            Self::Xz(decoder) => decoder.into_inner(),
            Self::Bzip2(decoder) => decoder.into_inner(),
        }
    }
}

/// Empty at the end, which has no mark: the input ends, or no block's length follows.
fn legacy_lz4_block(input: &mut Buffered) -> io::Result<Vec<u8>> {
    const BLOCK_BYTES: usize = 8 << 20;
    let lengths = 1..=lz4_flex::block::get_maximum_output_size(BLOCK_BYTES) as u32;
    if !input
        .ahead(4)?
        .first_chunk()
        .is_some_and(|&word| lengths.contains(&u32::from_le_bytes(word)))
    {
        return Ok(Vec::new());
    }
    let mut packed = vec![0; word(input)? as usize];
    input.read_exact(&mut packed)?;
    lz4_flex::block::decompress(&packed, BLOCK_BYTES).map_err(io::Error::other)
}

fn word(input: &mut impl Read) -> io::Result<u32> {
    let mut bytes = [0; 4];
    input.read_exact(&mut bytes)?;
    Ok(u32::from_le_bytes(bytes))
}
