//! Files that hold keys among much else, and that are not read.

use anyhow::{Result, bail};

/// Enough for every sign below.
pub const START_BYTES: u64 = 512;

/// Each sign is more than the format's first word, with which binary keys may begin by chance.
pub fn refuse(start: &[u8]) -> Result<()> {
    let from = |offset: usize| start.get(offset..).unwrap_or_default();
    if matches!(from(257), [b'u', b's', b't', b'a', b'r', 0 | b' ', b'0' | b' ', b'0' | 0, ..]) {
        bail!("it is a tar archive; unpack it, or pipe `tar -xOf FILE` into `--keys -`");
    }
    if is_zip(start) {
        bail!(
            "it is a zip archive or a spreadsheet; pipe `unzip -p FILE` into `--keys -`, or save it as CSV"
        );
    }
    if start.starts_with(b"PAR1") && matches!(from(4), [0x15, 0 | 2 | 4 | 6, 0x15 | 0x19, ..]) {
        bail!(
            "it is a Parquet file; pipe `duckdb -list -noheader -c \"select COLUMN from 'FILE'\"` into `--keys -`, \
            with --key-format decimal for integers"
        );
    }
    let is_arrow_file = start.starts_with(b"ARROW1\0\0")
        && matches!(from(8), [255, 255, 255, 255, ..] | [0, 0, 0, 0, ..]);
    if is_arrow_file
        || (start.starts_with(&[255; 4]) && from(8).starts_with(b"\x10\0\0\0\0\0\x0A\0"))
    {
        bail!(
            "it is in Arrow's format; write the table with `pyarrow.csv.write_csv`, and give --column"
        );
    }
    if start.starts_with(b"SQLite format 3\0") {
        bail!(
            "it is an SQLite database; pipe `sqlite3 FILE 'select COLUMN from TABLE'` into `--keys -`"
        );
    }
    Ok(())
}

/// Its first entry must have a known version and a name that is text.
fn is_zip(start: &[u8]) -> bool {
    let Some((header, rest)) = start.split_first_chunk::<30>() else { return false };
    let name_bytes = usize::from(u16::from_le_bytes([header[26], header[27]]));
    matches!(header, [b'P', b'K', 3, 4, 10..=63, 0 | 3, ..])
        && (1..=rest.len()).contains(&name_bytes)
        && !rest[..name_bytes].iter().any(u8::is_ascii_control)
}
