//! NumPy's `.npy` files with a one-dimensional array of integers.

use crate::{Format, Sink, one_line};
use anyhow::{Context, Result, bail, ensure};
use std::io::{BufReader, Read};

const UNREADABLE: &str = "its NumPy header is damaged";

/// The length of all before the header's text, and of that text. `None` if it is no such file.
fn lengths(start: &[u8]) -> Option<(usize, usize)> {
    match *start.strip_prefix(b"\x93NUMPY")? {
        [1, 0, a, b, b'{', ..] => Some((10, u16::from_le_bytes([a, b]).into())),
        [2 | 3, 0, a, b, c, d, b'{', ..] => Some((12, u32::from_le_bytes([a, b, c, d]) as usize)),
        _ => None,
    }
}

pub fn is_array(start: &[u8]) -> bool {
    lengths(start).is_some()
}

/// `start` is a copy of the first bytes of `input`.
pub fn read(start: &[u8], input: impl Read, format: Format, sink: &mut impl Sink) -> Result<()> {
    let (before, length) = lengths(start).context(UNREADABLE)?;
    let header = String::from_utf8_lossy(start.get(before..before + length).context(UNREADABLE)?);
    let (item, count) = (Item::of(&header)?, count(&header)?);
    let width = match format {
        Format::U32 if item.bytes <= 4 => 4,
        Format::U64 | Format::Decimal => 8,
        _ => bail!("it is a NumPy array of integers; give --key-format u64"),
    };
    let mut input = BufReader::with_capacity(1 << 16, input);
    input.read_exact(&mut vec![0; before + length])?;
    for place in 1..=count {
        let key = item
            .read(&mut input)
            .with_context(|| format!("the NumPy array of {count} ends at item {place}"))?;
        sink.key(place, &key[..width])?;
    }
    ensure!(
        input.read(&mut [0])? == 0,
        "other bytes follow its NumPy array; save one array to a file"
    );
    Ok(())
}

struct Item {
    bytes: usize,
    is_signed: bool,
    is_big_endian: bool,
}

impl Item {
    fn of(header: &str) -> Result<Self> {
        let name = field(header, "descr")?
            .split([',', '}'])
            .next()
            .unwrap_or_default()
            .trim_matches(['\'', '"']);
        let &[
            order @ (b'<' | b'>' | b'|'),
            sign @ (b'i' | b'u'),
            bytes @ (b'1' | b'2' | b'4' | b'8'),
        ] = name.as_bytes()
        else {
            let name = one_line(name, 30);
            bail!(
                "it is a NumPy array of `{name}`, not of integers; save it `astype(int)`, or with `savetxt`"
            );
        };
        Ok(Self {
            bytes: usize::from(bytes - b'0'),
            is_signed: sign == b'i',
            is_big_endian: order == b'>',
        })
    }

    /// As a little-endian integer of 8 bytes.
    fn read(&self, input: &mut impl Read) -> std::io::Result<[u8; 8]> {
        let mut key = [0; 8];
        let (own, rest) = key.split_at_mut(self.bytes);
        input.read_exact(own)?;
        if self.is_big_endian {
            own.reverse();
        }
        if self.is_signed && own[self.bytes - 1] >= 0x80 {
            rest.fill(0xFF);
        }
        Ok(key)
    }
}

fn count(header: &str) -> Result<u64> {
    let shape = field(header, "shape")?.strip_prefix('(').and_then(|rest| rest.split_once(')'));
    let (shape, _) = shape.context(UNREADABLE)?;
    shape.trim().trim_end_matches([',', 'L']).parse().ok().with_context(|| {
        format!(
            "it is a NumPy array of shape ({}), not of one dimension; save it after `ravel()`",
            one_line(shape, 30)
        )
    })
}

/// All that follows a key of the header's dictionary.
fn field<'a>(header: &'a str, key: &str) -> Result<&'a str> {
    let value = header.split_once(key).and_then(|(_, rest)| rest.split_once(':'));
    Ok(value.context(UNREADABLE)?.1.trim_start())
}
