//! `turns.csv`, which has a line for each turn of a row's function.

use super::{CsvReader, Metric, Row, Spec, Turn, columns};
use crate::text::csv;
use crate::text::units::rounded;
use anyhow::{Context, Result, ensure};
use std::collections::HashMap;
use std::path::Path;

const COLUMNS: [&str; 8] = [
    columns::METHOD,
    columns::CONFIG,
    columns::N,
    columns::THREAD_LIMIT,
    columns::REPETITION,
    columns::METRIC,
    columns::NS,
    columns::STARTED_UNIX,
];

/// What names a row: its SPEC, size, thread limit and repetition.
type RowName = (Spec, u64, u64, u64);

pub fn header() -> Vec<u8> {
    csv::line(&COLUMNS)
}

pub fn line(row: &Row, metric: Metric, turn: Turn) -> Vec<u8> {
    csv::line(&[
        row.spec.method.clone(),
        row.spec.config.clone(),
        row.n.to_string(),
        row.thread_limit.to_string(),
        row.repetition.to_string(),
        metric.name().into(),
        rounded(turn.ns, 4),
        rounded(turn.started_unix, 3),
    ])
}

/// The lines of all turns of a row.
pub fn lines(row: &Row) -> Vec<u8> {
    let mut text = Vec::new();
    for (&metric, turns) in row.outcome.iter().flat_map(|measurement| &measurement.turns) {
        text.extend(turns.iter().flat_map(|&turn| line(row, metric, turn)));
    }
    text
}

/// Gives each row its turns from the file. Those of a row that was taken out are passed over.
pub fn read_into(rows: &mut [Row], path: &Path) -> Result<()> {
    let mut measurements = HashMap::new();
    for Row { spec, n, thread_limit, repetition, outcome, .. } in rows {
        if let Ok(measurement) = outcome {
            let name = (spec.clone(), *n, *thread_limit as u64, u64::from(*repetition));
            measurements.insert(name, measurement);
        }
    }
    for (name, metric, turn) in CsvReader::read(path, &COLUMNS, parse)? {
        if let (Some(measurement), Some(metric)) = (measurements.get_mut(&name), metric) {
            measurement.turns.entry(metric).or_default().push(turn);
        }
    }
    Ok(())
}

/// The metric is `None` if only a later release knows it.
fn parse(reader: &CsvReader) -> Result<(RowName, Option<Metric>, Turn)> {
    let count = |column| reader.count(column)?.with_context(|| format!("{column} is empty"));
    let spec = Spec { method: reader.text(columns::METHOD), config: reader.text(columns::CONFIG) };
    let name =
        (spec, count(columns::N)?, count(columns::THREAD_LIMIT)?, count(columns::REPETITION)?);
    let ns = reader.number(columns::NS)?;
    ensure!(ns > 0.0, "{} is 0, in which no query can be answered", columns::NS);
    let turn = Turn { ns, started_unix: reader.optional(columns::STARTED_UNIX)?.unwrap_or(0.0) };
    Ok((name, Metric::try_from(reader.text(columns::METRIC)).ok(), turn))
}
