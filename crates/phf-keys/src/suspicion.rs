//! Signs that a file is not what the flags say. They only warn, as any bytes may be keys.

/// This much of a file's start is looked at.
pub const START_BYTES: u64 = 1 << 16;

const LINES: usize = 20;

pub fn of_lines(start: &[u8]) -> Option<String> {
    let mut lines = Vec::from_iter(start.split(|byte| b"\r\n".contains(byte)));
    if start.len() as u64 == START_BYTES {
        lines.pop();
    }
    lines.retain(|line| !line.is_empty());
    lines.truncate(LINES);
    let (looks, flag) = if is_binary(start) {
        ("binary", "--key-format u32, u64 or bytes:W")
    } else if let Some(kind) = sequence_kind(&lines) {
        (kind, "--key-format kmer:K")
    } else if is_table(&lines) {
        ("like a table", "--column")
    } else {
        return None;
    };
    Some(format!("the file looks {looks}, but each line is taken as a key; did you mean {flag}?"))
}

pub fn of_records(start: &[u8]) -> Option<String> {
    let is_text = |byte: &u8| byte.is_ascii_graphic() || byte.is_ascii_whitespace();
    if start.len() < 8 || !start.iter().all(is_text) {
        return None;
    }
    let sign = "the file looks like text, but is read as binary; did you mean --key-format decimal or lines?";
    of_wrapping(start).or(start.contains(&b'\n').then(|| sign.into()))
}

/// The length of a first word that counts the records in the rest of a file of `bytes`.
pub fn counting_word(start: &[u8], bytes: u64, width: u64) -> Option<u64> {
    let counts_rest = |&length: &u64| {
        let count = start.get(..length as usize).map_or(0, crate::integer);
        count > 0 && count.checked_mul(width) == Some(bytes - length)
    };
    [8, 4].into_iter().find(counts_rest)
}

/// Text in which the keys stand among a syntax of its own.
pub fn of_wrapping(start: &[u8]) -> Option<String> {
    let lines = start.split(|byte| b"\r\n".contains(byte)).map(<[u8]>::trim_ascii);
    let lines = Vec::from_iter(lines.filter(|line| !line.is_empty()));
    let is_whole = |line: &[u8]| opens_json(line) && matches!(line, [.., b'}' | b']']);
    let (name, way_out) = match lines[..] {
        [first, second, ..] if is_whole(first) && opens_json(second) => {
            ("JSON lines", "pipe `jq -r .FIELD FILE` into `--keys -`")
        }
        _ if opens_json(start) => match start.trim_ascii_start()[0] {
            b'{' => ("JSON", "pipe `jq -r 'keys[]' FILE` into `--keys -`"),
            _ => ("JSON", "pipe `jq -r '.[]' FILE` into `--keys -`"),
        },
        _ if is_gperf(&lines) => (
            "gperf's input",
            "pipe `awk -F, '/^%%/ {part++; next} part == 1 {print $1}' FILE` into `--keys -`",
        ),
        _ => return None,
    };
    Some(format!("the file looks like {name}, whose syntax would be part of the keys; {way_out}"))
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
    end.is_some_and(|end| end == 0 || lines[..end.min(LINES)].iter().any(declares))
}

/// One random byte in nine is a control character.
fn is_binary(start: &[u8]) -> bool {
    let controls =
        start.iter().filter(|byte| byte.is_ascii_control() && !byte.is_ascii_whitespace());
    20 * controls.count() > start.len()
}

fn sequence_kind(lines: &[&[u8]]) -> Option<&'static str> {
    let are_bases = |line: &[u8]| {
        line.iter().all(|base| b"ACGTUNRYKMSWBDHV".contains(&base.to_ascii_uppercase()))
    };
    match lines {
        [[b'>', ..], bases, ..] if are_bases(bases) => Some("like FASTA"),
        [[b'@', ..], bases, [b'+', ..], ..] if are_bases(bases) => Some("like FASTQ"),
        _ => None,
    }
}

/// Several lines, each with equally many of one delimiter outside quotes.
fn is_table(lines: &[&[u8]]) -> bool {
    let divides_alike = |delimiter: &u8| {
        let count = |line: &&[u8]| {
            let unquoted = line.split(|&byte| byte == b'"').step_by(2).flatten();
            unquoted.filter(|&byte| byte == delimiter).count()
        };
        count(&lines[0]) > 0 && lines.iter().all(|line| count(line) == count(&lines[0]))
    };
    lines.len() > 1 && b",;\t|".iter().any(divides_alike)
}
