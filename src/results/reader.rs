//! Reading our CSV files, also after a spreadsheet saved them again.

use super::{Failure, Row, Sample, Status};
use crate::console;
use crate::field::Spec;
use crate::input::{self, Delimited};
use crate::table::csv_text;
use crate::units::one_line;
use anyhow::{Context, Result, anyhow, ensure};
use csv::ByteRecord;
use std::io::{Cursor, Read};
use std::path::Path;

/// Far more than the longest sweep writes.
const MAX_BYTES: u64 = 1 << 30;

/// Times and sizes are drawn on logarithmic axes and averaged; this keeps them harmless.
const LARGEST_FIGURE: f64 = 1e21;

const REQUIRED: [&str; 8] = [
    "method",
    "config",
    "n",
    "status",
    "load_factor",
    "bits_per_key",
    "build_ns_per_key",
    "query_ns",
];

pub fn read(path: &Path) -> Result<Vec<Row>> {
    Sheet::read(path, &REQUIRED, row)
}

fn row(sheet: &Sheet) -> Result<Row> {
    let spec = Spec { method: sheet.text("method"), config: sheet.text("config") };
    ensure!(!spec.method.is_empty(), "method is empty");
    let name = sheet.text("status");
    let (status, _) = Status::NAMES
        .into_iter()
        .find(|(_, known)| known.eq_ignore_ascii_case(&name))
        .with_context(|| {
            format!(
                "status is `{name}`, not one of {}",
                Status::NAMES.map(|(_, name)| name).join(", ")
            )
        })?;
    let threads = sheet.count("threads")?.unwrap_or(1) as usize;
    let outcome = match status {
        Status::Ok => Ok(sample(sheet, threads)?),
        status => Err(Failure::new(status, sheet.text("message"))),
    };
    Ok(Row {
        spec,
        n: sheet.count("n")?.context("n is empty")?,
        thread_limit: sheet.count("thread_limit")?.map_or(threads, |limit| limit as usize),
        repetition: sheet.count("repetition")?.unwrap_or(1) as u32,
        outcome,
        wall_seconds: sheet.optional("wall_seconds")?.unwrap_or(0.0),
        started_unix: sheet.optional("started_unix")?.unwrap_or(0.0),
    })
}

fn sample(sheet: &Sheet, threads: usize) -> Result<Sample> {
    let phases = sheet.text("phases");
    let phases = phases.split(' ').filter_map(|phase| phase.split_once('='));
    let load_factor = sheet.number("load_factor")?;
    ensure!(load_factor <= 1.0, "load_factor is {load_factor}, but can't pass 1");
    // A spreadsheet may have rounded a tiny figure to zero, which has no logarithm.
    let positive = |name| sheet.number(name).map(|value| value.max(1e-6));
    Ok(Sample {
        threads,
        load_factor,
        bits_per_key: positive("bits_per_key")?,
        retained_bits_per_key: sheet.optional("retained_bits_per_key")?,
        build_ns_per_key: positive("build_ns_per_key")?,
        query_ns: positive("query_ns")?,
        peak_bytes_per_key: sheet.optional("peak_bytes_per_key")?,
        phases: phases.filter_map(|(name, time)| Some((name.into(), time.parse().ok()?))).collect(),
    })
}

/// A CSV file at one of its rows. Columns are found by name, and unknown ones are ignored.
pub struct Sheet {
    table: Delimited,
    row: ByteRecord,
}

impl Sheet {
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
        let table = Delimited::open(Cursor::new(bytes), required[0])?;
        if let Some(name) = required.iter().find(|name| table.column(name).is_none()) {
            return Err(anyhow!("its header has no column `{name}`"));
        }
        let (mut sheet, mut rows) = (Self { table, row: ByteRecord::new() }, Vec::new());
        while let Some(line) = sheet.table.next(&mut sheet.row)? {
            let (cells, columns) = (sheet.row.len(), sheet.table.header.len());
            if sheet.row.as_slice().trim_ascii().is_empty() {
                continue;
            }
            if cells < columns && line >= unfinished_line {
                console::warn(format!(
                    "line {line} of `{}` is torn, and is left out",
                    path.display()
                ));
                continue;
            }
            let fits = cells >= columns && sheet.row.iter().skip(columns).all(<[u8]>::is_empty);
            ensure!(fits, "line {line}: it has {cells} cells, but the header has {columns}");
            rows.push(parse(&sheet).with_context(|| format!("line {line}"))?);
        }
        Ok(rows)
    }

    /// Empty if there is no such column.
    pub fn text(&self, name: &str) -> String {
        let cell =
            self.table.column(name).and_then(|column| self.row.get(column)).unwrap_or_default();
        csv_text(&one_line(&String::from_utf8_lossy(cell), usize::MAX)).into()
    }

    pub fn number(&self, name: &str) -> Result<f64> {
        self.optional(name)?.with_context(|| format!("{name} is empty"))
    }

    fn optional(&self, name: &str) -> Result<Option<f64>> {
        let text = self.text(name);
        let digits = without_spaces(&text);
        let ambiguous =
            self.table.delimiter == b',' && !digits.contains('.') && is_grouped(&digits, ',');
        ensure!(!ambiguous, "{name} is `{text}`, where the comma may mark decimals or thousands");
        let number = decimal(&digits).filter(|number| (0.0..LARGEST_FIGURE).contains(number));
        ensure!(
            text.is_empty() || number.is_some(),
            "{name} is `{}`, not a number from 0 up",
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
    let (whole, grouping) = (&text[..mark], if text[mark..].starts_with('.') { ',' } else { '.' });
    let whole =
        if is_grouped(whole, grouping) { whole.replace(grouping, "") } else { whole.into() };
    format!("{whole}.{}", &text[mark + 1..]).parse().ok()
}
