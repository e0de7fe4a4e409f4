//! Strong signs that a file is not what the flags say.

use anyhow::{Result, bail};
use std::collections::HashSet;

/// This much of a file's start is looked at.
pub const START_BYTES: u64 = 1 << 16;

/// A sign must show in this many tenths of the lines.
const MOST_LINES: usize = 9;

/// What the file looks like, and how to read that.
pub type Sign = (&'static str, &'static str);

pub fn refuse(sign: Option<Sign>) -> Result<()> {
    let Some((looks, way_out)) = sign else { return Ok(()) };
    bail!("it looks like {looks}; {way_out}. To take it as it is, give --key-format lines")
}

/// The whole ones that are not empty.
fn lines(start: &[u8]) -> Vec<&[u8]> {
    let mut lines: Vec<_> = start.split(|byte| b"\r\n".contains(byte)).collect();
    if start.len() as u64 == START_BYTES && lines.len() > 1 {
        lines.pop();
    }
    lines.retain(|line| !line.trim_ascii().is_empty());
    lines
}

/// Signs that a line holds more than a key.
pub fn of_cells(start: &[u8]) -> Option<Sign> {
    let lines = lines(start);
    // The first may be a title or a count.
    let rows = &lines[usize::from(lines.len() > 2)..];
    let is_gap = |byte: &u8| b",;\t| ".contains(byte);
    Some(match lines[..] {
        [only] if only.split(is_gap).filter(|part| !part.is_empty()).count() > 2 => {
            ("a list on one line", "pipe `tr -s ',;| \\t' '\\n' < FILE` into `--keys -`")
        }
        [] | [_] => return None,
        _ if b",;\t|".iter().any(|&delimiter| is_table(rows, delimiter)) => {
            ("a table", "give --column")
        }
        _ if has_counts(rows) => ("keys with their counts", "give --column with --delimiter space"),
        _ => return None,
    })
}

/// Signs that lines are no keys at all.
pub fn of_lines(start: &[u8]) -> Option<Sign> {
    let are_bases = |line: &[u8]| {
        line.iter().all(|base| b"ACGTUNRYKMSWBDHV".contains(&base.to_ascii_uppercase()))
    };
    match lines(start)[..] {
        [[b'>', _, ..], bases, ..] if are_bases(bases) => {
            Some(("FASTA", "give --key-format kmer:K"))
        }
        [[b'@', _, ..], bases, [b'+', ..], ..] if are_bases(bases) => {
            Some(("FASTQ", "give --key-format kmer:K"))
        }
        _ => of_comments(start).or_else(|| of_cells(start)),
    }
}

/// Tokens such as `#`, `##ing` and `//` have no space.
pub fn of_comments(start: &[u8]) -> Option<Sign> {
    let mut lines = lines(start);
    lines.retain(|line| line.iter().any(|&byte| byte != b'#'));
    match lines[..] {
        [[b'#', b' ', _, ..], _, ..] => Some(("it has comments", "give --comment '#'")),
        [[b'/', b'/', b' ', _, ..], _, ..] => Some(("it has comments", "give --comment //")),
        _ => None,
    }
}

pub fn refuse_text(start: &[u8]) -> Result<()> {
    let is_text = |byte: &u8| byte.is_ascii_graphic() || byte.is_ascii_whitespace();
    if start.len() >= 8
        && start.iter().all(is_text)
        && (start.contains(&b'\n') || opens_json(start))
    {
        bail!(
            "it looks like text; give --key-format decimal, hex or lines. To take it as binary, give --skip-bytes 0"
        );
    }
    Ok(())
}

/// The length of a first word that counts the records in the rest of a file of `bytes`.
pub fn counting_word(start: &[u8], bytes: u64, width: u64) -> Option<u64> {
    let counts_rest = |&length: &u64| {
        let count = start.get(..length as usize).map_or(0, crate::integer);
        count > 0 && count.checked_mul(width) == Some(bytes - length)
    };
    [8, 4].into_iter().find(counts_rest)
}

/// Signs that it is no plain text, or that the keys stand among a syntax of their own.
pub fn of_syntax(start: &[u8]) -> Option<Sign> {
    let lines: Vec<_> = lines(start).into_iter().map(<[u8]>::trim_ascii).collect();
    let is_whole = |line: &[u8]| opens_json(line) && matches!(line, [.., b'}' | b']']);
    let is_name = |name: &[u8]| !name.is_empty() && !name.iter().any(u8::is_ascii_control);
    let count = |wanted: fn(&u8) -> bool| start.iter().filter(|byte| wanted(byte)).count();
    Some(match lines[..] {
        _ if 3 * count(|&byte| byte == 0) > start.len()
            && start.chunks(2).all(|unit| unit != [0, 0]) =>
        {
            (
                "UTF-16 without a byte-order mark",
                "pipe `iconv -f UTF-16LE -t UTF-8 FILE`, or with BE, into `--keys -`",
            )
        }
        [only] if only.contains(&0) && only.split(|&byte| byte == 0).rev().skip(1).all(is_name) => {
            ("names that end in zero bytes", "pipe `tr '\\0' '\\n' < FILE` into `--keys -`")
        }
        // One random byte in nine is a control character.
        _ if 20 * count(|byte| byte.is_ascii_control() && !byte.is_ascii_whitespace())
            > start.len() =>
        {
            ("binary data", "give --key-format u32, u64 or bytes:W")
        }
        [first, second, ..] if is_whole(first) && opens_json(second) => {
            ("JSON lines", "pipe `jq -r .FIELD FILE` into `--keys -`")
        }
        [[b'{', ..], ..] if opens_json(start) => {
            ("JSON", "pipe `jq -r 'keys[]' FILE` into `--keys -`")
        }
        _ if opens_json(start) => ("JSON", "pipe `jq -r '.[]' FILE` into `--keys -`"),
        _ if is_gperf(&lines) => (
            "gperf's input",
            "pipe `awk -F, '/^%%/ {part++; next} part == 1 {print $1}' FILE` into `--keys -`",
        ),
        _ => return None,
    })
}

/// Keys such as `[PAD]`, `[1]` or `{name}` do not.
fn opens_json(text: &[u8]) -> bool {
    let (&[bracket], rest) = text.trim_ascii_start().split_first_chunk().unwrap_or((&[0], &[]));
    let rest = rest.trim_ascii_start();
    let after_number = rest.iter().find(|byte| !byte.is_ascii_digit() && **byte != b'-');
    match (bracket, rest) {
        (b'{', [b'"', ..]) => rest.contains(&b':'),
        (b'[', [b'"', _, ..] | [b'{' | b'[', b'"' | b'0'..=b'9' | b' ' | b'\r' | b'\n', ..]) => {
            rest.contains(&b',')
        }
        (b'[', [b'0'..=b'9' | b'-', ..]) => after_number == Some(&b','),
        _ => false,
    }
}

/// A vocabulary may hold `%%` too, but not after declarations.
fn is_gperf(lines: &[&[u8]]) -> bool {
    let declares = |line: &&[u8]| matches!(line, [b'%', b'{' | b'a'..=b'z', ..] | [_, .., b';']);
    let end = lines.iter().position(|line| line == b"%%");
    end.is_some_and(|end| end == 0 || lines[..end.min(20)].iter().any(declares))
}

fn is_number(cell: &[u8]) -> bool {
    cell.iter().any(u8::is_ascii_digit)
        && str::from_utf8(cell).is_ok_and(|text| text.trim().parse::<f64>().is_ok())
}

/// Whether most rows have equally many of the delimiter outside quotes. Names such as `Oak, Ann` make none.
fn is_table(rows: &[&[u8]], delimiter: u8) -> bool {
    let count = |row: &[u8]| {
        let unquoted = row.split(|&byte| byte == b'"').step_by(2).flatten();
        unquoted.filter(|&&byte| byte == delimiter).count()
    };
    let is_name = |row: &[u8]| {
        let mut cells = row.split(|&byte| byte == b',');
        delimiter == b','
            && !cells.clone().any(is_number)
            && cells.nth(1).is_some_and(|cell| cell.starts_with(b" "))
    };
    let mut counts: Vec<_> =
        rows.iter().map(|row| if is_name(row) { 0 } else { count(row) }).collect();
    counts.sort_unstable();
    let usual = counts[counts.len() / 2];
    usual > 0
        && 10 * counts.iter().filter(|&&count| count == usual).count() >= MOST_LINES * rows.len()
}

/// Whether most rows would differ without the numbers at their ends, or the one that `uniq -c` puts first.
fn has_counts(rows: &[&[u8]]) -> bool {
    let mut keys = HashSet::new();
    for row in rows {
        let words: Vec<_> =
            row.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty()).collect();
        let last_word = words.iter().rposition(|word| !is_number(word));
        if row.starts_with(b"  ") && is_number(words[0]) && words.len() > 1 {
            keys.insert(words[1..].to_vec());
        } else if let Some(last) = last_word.filter(|last| last + 1 < words.len()) {
            keys.insert(words[..=last].to_vec());
        }
    }
    10 * keys.len() >= MOST_LINES * rows.len()
}
