//! Reading our CSV files, also after a spreadsheet saved them again.

use crate::text::console;
use crate::text::csv::unguarded;
use crate::text::quoting::one_line;
use anyhow::{Context, Result, anyhow, ensure};
use csv::ByteRecord;
use phf_keys::input::{self, Delimited};
use std::io::{Cursor, Read};
use std::path::Path;

/// Far more than the longest sweep writes.
const MAX_BYTES: u64 = 1 << 30;

/// Times and sizes are drawn on logarithmic axes and averaged; this keeps them harmless.
const FIGURES: std::ops::Range<f64> = 1e-12..1e21;

/// A CSV file at one of its rows. Columns are found by name, and unknown ones are ignored.
pub struct CsvReader {
    file: Delimited,
    row: ByteRecord,
}

impl CsvReader {
    /// Applies `parse` to each row.
    pub fn read<T>(
        path: &Path,
        required: &[&str],
        parse: fn(&Self) -> Result<T>,
    ) -> Result<Vec<T>> {
        let mut bytes = Vec::new();
        input::open(path)?.take(MAX_BYTES).read_to_end(&mut bytes)?;
        ensure!((bytes.len() as u64) < MAX_BYTES, "it is larger than 1 GiB");
        let unfinished_line = memchr::memchr_iter(b'\n', &bytes).count() as u64 + 1;
        let file = Delimited::open(Cursor::new(bytes), required[0])?;
        if let Some(name) = required.iter().find(|name| file.column(name).is_none()) {
            return Err(anyhow!("its header has no column `{name}`"));
        }
        let mut reader = Self { file, row: ByteRecord::new() };
        let mut rows = Vec::new();
        while let Some(line) = reader.file.read_row(&mut reader.row)? {
            let cells = reader.row.len();
            let columns = reader.file.header.len();
            if reader.row.as_slice().trim_ascii().is_empty() {
                continue;
            }
            if cells < columns && line >= unfinished_line {
                console::warn(format!(
                    "line {line} of `{}` is torn, and is left out",
                    path.display()
                ));
                continue;
            }
            let fits = cells >= columns && reader.row.iter().skip(columns).all(<[u8]>::is_empty);
            ensure!(fits, "line {line}: it has {cells} cells, but the header has {columns}");
            rows.push(parse(&reader).with_context(|| format!("line {line}"))?);
        }
        Ok(rows)
    }

    /// Empty if there is no such column.
    pub fn text(&self, name: &str) -> String {
        let cell =
            self.file.column(name).and_then(|column| self.row.get(column)).unwrap_or_default();
        unguarded(&one_line(&String::from_utf8_lossy(cell), usize::MAX)).into()
    }

    pub fn number(&self, name: &str) -> Result<f64> {
        self.optional(name)?.with_context(|| format!("{name} is empty"))
    }

    pub fn optional(&self, name: &str) -> Result<Option<f64>> {
        let text = self.text(name);
        let digits = without_spaces(&text);
        let ambiguous =
            self.file.delimiter == b',' && !digits.contains('.') && is_grouped(&digits, ',');
        ensure!(!ambiguous, "{name} is `{text}`, where the comma may mark decimals or thousands");
        let number = decimal(&digits).filter(|number| *number == 0.0 || FIGURES.contains(number));
        ensure!(
            text.is_empty() || number.is_some(),
            "{name} is `{}`, not a number from 0 up that can have been measured",
            one_line(&text, 40)
        );
        Ok(number)
    }

    pub fn count(&self, name: &str) -> Result<Option<u64>> {
        let text = self.text(name);
        let digits = without_spaces(&text);
        let grouped = is_grouped(&digits, ',') || is_grouped(&digits, '.');
        let number = decimal(&if grouped { digits.replace([',', '.'], "") } else { digits });
        let count = number.filter(|number| number.fract() == 0.0 && (1.0..5e9).contains(number));
        ensure!(
            text.is_empty() || count.is_some(),
            "{name} is `{}`, not a count from 1 up",
            one_line(&text, 40)
        );
        Ok(count.map(|count| count as u64))
    }
}

/// Some locales group digits with spaces or apostrophes.
fn without_spaces(text: &str) -> String {
    text.chars().filter(|&c| !c.is_whitespace() && !matches!(c, '\'' | '’')).collect()
}

fn is_grouped(text: &str, separator: char) -> bool {
    let Some((head, groups)) = text.split_once(separator) else { return false };
    let is_group =
        |group: &str| group.len() == 3 && group.bytes().all(|byte| byte.is_ascii_digit());
    (1..=3).contains(&head.len()) && !head.starts_with('0') && groups.split(separator).all(is_group)
}

/// The last point or comma marks the decimals; the other kind may group thousands before it.
fn decimal(text: &str) -> Option<f64> {
    let Some(mark) = text.rfind(['.', ',']) else { return text.parse().ok() };
    let whole = &text[..mark];
    let grouping = if text[mark..].starts_with('.') { ',' } else { '.' };
    let whole =
        if is_grouped(whole, grouping) { whole.replace(grouping, "") } else { whole.into() };
    format!("{whole}.{}", &text[mark + 1..]).parse().ok()
}
