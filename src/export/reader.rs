//! The exported project's `keys.rs`, which reads one key format.

use crate::keys::Format;
use crate::quoting;
use phfbench_competitors::export::fill;

pub fn flags(format: Format, column: Option<&str>) -> String {
    let mut words = vec!["--key-format".into(), format.to_string()];
    words.extend(column.map(|column| format!("--column={}", quoting::one_line(column, 200))));
    quoting::shell_command(&words)
}

pub fn source(format: Format, column: Option<&str>) -> String {
    let number = |template, number: usize| fill(template, &[("number", &number.to_string())]);
    let texts = if column.is_some() {
        "content.iter().map(Vec::as_slice)"
    } else {
        "content.split(|byte| b\"\\r\\n\".contains(byte))"
    };
    let content = if column.is_some() { "[Vec<u8>]" } else { "[u8]" };
    let of_texts = |template| fill(template, &[("texts", texts), ("content", content)]);
    let mut parse = match format {
        Format::Lines => of_texts(LINES),
        Format::Decimal => of_texts(DECIMAL),
        Format::U32 => {
            fill(INTEGERS, &[("number", "4"), ("value", "u32::from_le_bytes(bytes).into()")])
        }
        Format::U64 => fill(INTEGERS, &[("number", "8"), ("value", "u64::from_le_bytes(bytes)")]),
        Format::Bytes(width) => number(RECORDS, width),
        Format::Kmer(k) => number(include_str!("templates/kmers.rs.in").trim_end(), k),
    };
    if let Some(column) = column {
        parse += &fill(
            include_str!("templates/column.rs.in").trim_end(),
            &[("column", &format!("{column:?}"))],
        );
    }
    let is_binary = matches!(format, Format::U32 | Format::U64 | Format::Bytes(_));
    let gaps = [
        ("flags", &*flags(format, column)),
        ("content", if column.is_some() { "Vec<Vec<u8>>" } else { "Vec<u8>" }),
        ("gunzip", if is_binary { GUNZIP_BINARY } else { GUNZIP }),
        ("decode", if is_binary { "" } else { DECODE }),
        ("result", if column.is_some() { "cells(&content)" } else { "Ok(content)" }),
        ("parse", &parse),
    ];
    fill(include_str!("templates/keys.rs.in"), &gaps)
}

const GUNZIP: &str = "flate2::read::MultiGzDecoder::new(&content[..]).read_to_end(&mut plain)?;
content = plain;";

const GUNZIP_BINARY: &str = r#"match flate2::read::MultiGzDecoder::new(&content[..]).read_to_end(&mut plain) {
    Ok(_) => content = plain,
    // Binary keys may begin like an archive by chance.
    Err(_) if plain.is_empty() && path.extension().is_none_or(|end| end != "gz") => {}
    Err(error) => return Err(error.into()),
}"#;

const DECODE: &str = r#"if matches!(content[..], [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..] | [1..=255, 0, 1..=255, 0, ..] | [0, 1..=255, 0, 1..=255, ..]) {
    return Err("it looks like UTF-16; convert it to UTF-8".into());
}
if content.starts_with("\u{FEFF}".as_bytes()) {
    content.drain(..3);
}"#;

const LINES: &str = "pub fn parse(content: &$content) -> Result<Vec<&[u8]>, Error> {
    Ok($texts.filter(|key| !key.is_empty()).collect())
}";

const DECIMAL: &str = r#"pub fn parse(content: &$content) -> Result<Vec<u64>, Error> {
    let mut keys = Vec::new();
    for text in $texts.map(String::from_utf8_lossy) {
        if !text.trim().is_empty() {
            let refusal = |_| format!("key {} is not a whole number that fits 64 bits", keys.len() + 1);
            keys.push(text.trim().parse().map_err(refusal)?);
        }
    }
    Ok(keys)
}"#;

const INTEGERS: &str = r#"pub fn parse(content: &[u8]) -> Result<Vec<u64>, Error> {
    let (records, []) = content.as_chunks() else {
        return Err("its length is no multiple of $number".into());
    };
    Ok(records.iter().map(|&bytes| $value).collect())
}"#;

const RECORDS: &str = r#"pub fn parse(content: &[u8]) -> Result<Vec<&[u8]>, Error> {
    if !content.len().is_multiple_of($number) {
        return Err("its length is no multiple of $number".into());
    }
    Ok(content.chunks($number).collect())
}"#;
