//! Reading the rows of `measurements.csv`.

use super::{
    Counts, CsvReader, Failure, Gauges, Measurement, Metric, Objective, Row, Spec, Status,
};
use super::{Subject, Timing, Waste, columns};
use anyhow::{Context, Result, ensure};
use std::collections::{BTreeMap, HashSet};
use std::path::Path;

/// A spreadsheet may have rounded a tiny time to zero, which has no logarithm.
const SMALLEST_FIGURE: f64 = 1e-6;

pub fn read(path: &Path) -> Result<Vec<Row>> {
    let [build, query] = Objective::USUAL.map(|time| time.of_function().column());
    let required = [
        columns::METHOD,
        columns::CONFIG,
        columns::N,
        columns::STATUS,
        columns::LOAD_FACTOR,
        columns::BITS_PER_KEY,
        &build,
        &query,
    ];
    CsvReader::read(path, &required, row)
}

/// In the order of time, and without the rows that a later try has [replaced](Row::may_be_replaced).
pub fn read_current(path: &Path) -> Result<Vec<Row>> {
    let mut rows = read(path)?;
    rows.sort_by(|a, b| a.started_unix.total_cmp(&b.started_unix));
    let mut later = HashSet::new();
    rows.reverse();
    rows.retain(|row| later.insert((row.case(), row.repetition)) || !row.may_be_replaced());
    rows.reverse();
    Ok(rows)
}

fn row(reader: &CsvReader) -> Result<Row> {
    let spec = Spec { method: reader.text(columns::METHOD), config: reader.text(columns::CONFIG) };
    ensure!(!spec.method.is_empty(), "method is empty");
    let name = reader.text(columns::STATUS);
    let status = Status::ALL.into_iter().find(|status| status.name().eq_ignore_ascii_case(&name));
    let status = status.with_context(|| {
        format!("status is `{name}`, not one of {}", Status::ALL.map(Status::name).join(", "))
    })?;
    let threads = reader.count(columns::THREADS)?.unwrap_or(1) as usize;
    let outcome = match status {
        Status::Ok => Ok(measurement(reader, threads)?),
        status => Err(Failure {
            limit: reader.optional(columns::LIMIT)?,
            ..Failure::new(status, reader.text(columns::MESSAGE))
        }),
    };
    Ok(Row {
        spec,
        n: reader.count(columns::N)?.context("n is empty")?,
        thread_limit: reader.count(columns::THREAD_LIMIT)?.map_or(threads, |limit| limit as usize),
        repetition: reader.count(columns::REPETITION)?.unwrap_or(1) as u32,
        outcome,
        wall_seconds: reader.optional(columns::WALL_SECONDS)?.unwrap_or(0.0),
        started_unix: reader.optional(columns::STARTED_UNIX)?.unwrap_or(0.0),
    })
}

fn measurement(reader: &CsvReader, threads: usize) -> Result<Measurement> {
    let phases = reader.text(columns::PHASES);
    let phases = phases.split(' ').filter_map(|phase| phase.split_once('='));
    let load_factor = reader.number(columns::LOAD_FACTOR)?;
    ensure!(load_factor <= 1.0, "load_factor is {load_factor}, but can't pass 1");
    let bits_per_key = reader.number(columns::BITS_PER_KEY)?;
    ensure!(bits_per_key > 0.0, "bits_per_key is 0, which no function can be");
    let mut times = BTreeMap::new();
    let mut counts = BTreeMap::new();
    for metric in Metric::all_times() {
        times.extend(timing(reader, metric)?.map(|timing| (metric, timing)));
    }
    for phase in Objective::USUAL {
        counts.extend(Counts::read(reader, phase)?.map(|counts| (phase, counts)));
        let is_measured = times.contains_key(&phase.of_function()) || counts.contains_key(&phase);
        ensure!(is_measured, "{} is empty", phase.of_function().column());
    }
    let table_bytes_per_key = reader.optional(columns::TABLE_BYTES_PER_KEY)?;
    ensure!(table_bytes_per_key != Some(0.0), "table_bytes_per_key is 0, which no table can be");
    for time in Subject::Table.times().filter(|_| table_bytes_per_key.is_some()) {
        ensure!(times.contains_key(&time), "{} is empty", time.column());
    }
    let mut hashing = BTreeMap::new();
    for (query, ..) in Objective::QUERIES {
        let time = reader.optional(&columns::hashing(query))?;
        hashing.extend(time.filter(|&time| time > 0.0).map(|time| (query, time)));
    }
    let wasted_bits = reader.optional(columns::WASTE_BITS_PER_KEY)?;
    let wasted_range = reader.optional(columns::WASTE_RANGE_PER_KEY)?;
    Ok(Measurement {
        waste: wasted_bits.zip(wasted_range).map(|(bits, range)| Waste { bits, range }),
        hashing,
        batch_interface: reader.text(columns::BATCH_INTERFACE).to_lowercase().parse().ok(),
        threads,
        load_factor,
        bits_per_key,
        retained_bits_per_key: reader.optional(columns::RETAINED_BITS_PER_KEY)?,
        times,
        turns: BTreeMap::new(),
        shared_turns: BTreeMap::new(),
        counts,
        checksum: None,
        peak_bytes_per_key: reader.optional(columns::PEAK_BYTES_PER_KEY)?,
        table_bytes_per_key,
        false_positive_rate: reader.optional(columns::FALSE_POSITIVE_RATE)?,
        contested: reader.optional(columns::CONTESTED)?,
        phases: phases.filter_map(|(name, time)| Some((name.into(), time.parse().ok()?))).collect(),
    })
}

fn timing(reader: &CsvReader, metric: Metric) -> Result<Option<Timing>> {
    let Some(wall_ns) = reader.optional(&metric.column())? else { return Ok(None) };
    let [lost_column, core, clock] = columns::disturbance(metric);
    let lost = reader.optional(&lost_column)?;
    ensure!(lost.is_none_or(|lost| lost <= 1.0), "{lost_column} is a share, so it can't pass 1");
    let readings = reader.optional(&core)?.zip(reader.optional(&clock)?);
    let readings = readings.filter(|&(core, clock)| core > 0.0 && clock > 0.0);
    Ok(Some(Timing {
        wall_ns: wall_ns.max(SMALLEST_FIGURE),
        lost: lost.map(|lost| lost.min(Timing::MOST_LOST)),
        gauges: readings.map(|(core_ns, clock_ns)| Gauges { core_ns, clock_ns }),
    }))
}
