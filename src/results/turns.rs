//! `turns.csv`, which has a line for each turn of a row's function.

use super::{CsvReader, Metric, Row, Series, Spec, Turn, columns};
use crate::text::csv;
use crate::text::units::rounded;
use anyhow::{Context, Result, ensure};
use std::collections::HashMap;
use std::path::Path;

const REQUIRED: [&str; 8] = [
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
    csv::line(&[&REQUIRED[..], &[columns::QUERY_THREADS]].concat())
}

pub fn line(row: &Row, series: Series, turn: Turn) -> Vec<u8> {
    csv::line(&[
        row.spec.method.clone(),
        row.spec.config.clone(),
        row.n.to_string(),
        row.thread_limit.to_string(),
        row.repetition.to_string(),
        series.metric.name().into(),
        rounded(turn.ns, 4),
        rounded(turn.started_unix, 3),
        series.threads.to_string(),
    ])
}

/// The lines of all turns of a row.
pub fn lines(row: &Row) -> Vec<u8> {
    let mut text = Vec::new();
    for (series, turns) in row.outcome.iter().flat_map(|measurement| measurement.all_turns()) {
        text.extend(turns.iter().flat_map(|&turn| line(row, series, turn)));
    }
    text
}

/// The whole file of these rows.
pub fn file(rows: &[Row]) -> Vec<u8> {
    header().into_iter().chain(rows.iter().flat_map(lines)).collect()
}

/// Gives each row its turns in the order of time. Returns how many are of rows that were taken out.
pub fn read_into(rows: &mut [Row], path: &Path) -> Result<usize> {
    let mut measurements = HashMap::new();
    for Row { spec, n, thread_limit, repetition, outcome, .. } in rows {
        if let Ok(measurement) = outcome {
            let name = (spec.clone(), *n, *thread_limit as u64, u64::from(*repetition));
            measurements.insert(name, measurement);
        }
    }
    let mut turns = CsvReader::read(path, &REQUIRED, parse)?;
    turns.sort_by(|a, b| a.2.started_unix.total_cmp(&b.2.started_unix));
    let mut orphans = 0;
    for (name, series, turn) in turns {
        match (measurements.get_mut(&name), series) {
            (Some(measurement), Some(series)) => measurement.add_turn(series, turn),
            (Some(_), None) => {}
            (None, _) => orphans += 1,
        }
    }
    Ok(orphans)
}

/// The series is `None` if only a later release knows its metric.
fn parse(reader: &CsvReader) -> Result<(RowName, Option<Series>, Turn)> {
    let count = |column| reader.count(column)?.with_context(|| format!("{column} is empty"));
    let spec = Spec { method: reader.text(columns::METHOD), config: reader.text(columns::CONFIG) };
    let name =
        (spec, count(columns::N)?, count(columns::THREAD_LIMIT)?, count(columns::REPETITION)?);
    let ns = reader.number(columns::NS)?;
    ensure!(ns > 0.0, "{} is 0, in which no query can be answered", columns::NS);
    let turn = Turn { ns, started_unix: reader.optional(columns::STARTED_UNIX)?.unwrap_or(0.0) };
    let threads = reader.count(columns::QUERY_THREADS)?.unwrap_or(1) as usize;
    let metric = Metric::try_from(reader.text(columns::METRIC)).ok();
    Ok((name, metric.map(|metric| Series { metric, threads }), turn))
}
