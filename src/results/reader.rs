//! Reading the rows of `measurements.csv`.

use super::{Counts, CsvReader, Failure, Measurement, Objective, Row, Spec, Status, Timing};
use anyhow::{Context, Result, ensure};
use std::collections::{BTreeMap, HashSet};
use std::path::Path;

/// A spreadsheet may have rounded a tiny time to zero, which has no logarithm.
const SMALLEST_FIGURE: f64 = 1e-6;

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
    CsvReader::read(path, &REQUIRED, row)
}

/// Without the failures under a limit that were tried again under a larger one, which gives the new
/// row the same repetition.
pub fn read_current(path: &Path) -> Result<Vec<Row>> {
    let (mut rows, mut later) = (read(path)?, HashSet::new());
    rows.reverse();
    rows.retain(|row| {
        later.insert((row.spec.clone(), row.n, row.thread_limit, row.repetition))
            || row.limit().is_none()
    });
    rows.reverse();
    Ok(rows)
}

fn row(reader: &CsvReader) -> Result<Row> {
    let spec = Spec { method: reader.text("method"), config: reader.text("config") };
    ensure!(!spec.method.is_empty(), "method is empty");
    let name = reader.text("status");
    let status = Status::ALL.into_iter().find(|status| status.name().eq_ignore_ascii_case(&name));
    let status = status.with_context(|| {
        format!("status is `{name}`, not one of {}", Status::ALL.map(Status::name).join(", "))
    })?;
    let threads = reader.count("threads")?.unwrap_or(1) as usize;
    let outcome = match status {
        Status::Ok => Ok(measurement(reader, threads)?),
        status => Err(Failure {
            limit: reader.optional("limit")?,
            ..Failure::new(status, reader.text("message"))
        }),
    };
    Ok(Row {
        spec,
        n: reader.count("n")?.context("n is empty")?,
        thread_limit: reader.count("thread_limit")?.map_or(threads, |limit| limit as usize),
        repetition: reader.count("repetition")?.unwrap_or(1) as u32,
        outcome,
        wall_seconds: reader.optional("wall_seconds")?.unwrap_or(0.0),
        started_unix: reader.optional("started_unix")?.unwrap_or(0.0),
    })
}

fn measurement(reader: &CsvReader, threads: usize) -> Result<Measurement> {
    let phases = reader.text("phases");
    let phases = phases.split(' ').filter_map(|phase| phase.split_once('='));
    let load_factor = reader.number("load_factor")?;
    ensure!(load_factor <= 1.0, "load_factor is {load_factor}, but can't pass 1");
    let bits_per_key = reader.number("bits_per_key")?;
    ensure!(bits_per_key > 0.0, "bits_per_key is 0, which no function can be");
    let (mut times, mut counts) = (BTreeMap::new(), BTreeMap::new());
    for objective in Objective::all_times() {
        times.extend(timing(reader, objective)?.map(|timing| (objective, timing)));
    }
    for phase in Objective::USUAL {
        counts.extend(Counts::read(reader, phase)?.map(|counts| (phase, counts)));
        let is_measured = times.contains_key(&phase) || counts.contains_key(&phase);
        ensure!(is_measured, "{} is empty", phase.words().column);
    }
    let table_bytes_per_key = reader.optional("table_bytes_per_key")?;
    ensure!(table_bytes_per_key != Some(0.0), "table_bytes_per_key is 0, which no table can be");
    for time in Objective::TABLE_TIMES.iter().filter(|_| table_bytes_per_key.is_some()) {
        ensure!(times.contains_key(time), "{} is empty", time.words().column);
    }
    let mut hashing = BTreeMap::new();
    for (query, ..) in Objective::QUERIES {
        let time = reader.optional(&super::row::hashing_column(query))?;
        hashing.extend(time.filter(|&time| time > 0.0).map(|time| (query, time)));
    }
    let [bits, range] = super::row::WASTE_COLUMNS.map(|column| reader.optional(column));
    Ok(Measurement {
        waste: bits?.zip(range?).map(Into::into),
        hashing,
        batch_interface: reader.text("batch_interface").to_lowercase().parse().ok(),
        threads,
        load_factor,
        bits_per_key,
        retained_bits_per_key: reader.optional("retained_bits_per_key")?,
        times,
        counts,
        peak_bytes_per_key: reader.optional("peak_bytes_per_key")?,
        table_bytes_per_key,
        false_positive_rate: reader.optional("false_positive_rate")?,
        contested: reader.optional("contested")?,
        phases: phases.filter_map(|(name, time)| Some((name.into(), time.parse().ok()?))).collect(),
    })
}

fn timing(reader: &CsvReader, objective: Objective) -> Result<Option<Timing>> {
    let Some(wall_ns) = reader.optional(objective.words().column)? else { return Ok(None) };
    Timing::read(wall_ns.max(SMALLEST_FIGURE), reader, objective).map(Some)
}
