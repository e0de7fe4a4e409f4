//! Signs that a file is not what the flags say. They only warn, as any bytes may be keys.

/// This much of a file's start is looked at.
pub const START_BYTES: u64 = 1 << 16;

const LINES: usize = 20;

pub fn of_lines(start: &[u8]) -> Option<String> {
    let mut lines = Vec::from_iter(start.split(|&byte| byte == b'\n'));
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

pub fn of_records(start: &[u8]) -> Option<&'static str> {
    let is_text = |byte: &u8| byte.is_ascii_graphic() || byte.is_ascii_whitespace();
    if start.starts_with(b"\x93NUMPY") {
        return Some(
            "the file is a NumPy array, whose header is taken for keys too; save it with `tofile`",
        );
    }
    (start.len() >= 8 && start.contains(&b'\n') && start.iter().all(is_text)).then_some(
        "the file looks like text, but is read as binary; did you mean --key-format decimal or lines?",
    )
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
    lines.len() > 1 && b",;\t".iter().any(divides_alike)
}
