//! A run's figures as JSON, for programs and for the dashboards of CI.

use super::measures;
use super::sheets::best::Entry;
use crate::analysis::{Group, Objective, Point};
use crate::results::{Row, Run};
use crate::text::units::rounded;
use serde_json::{Map, Value, json};

/// It must stay the same from commit to commit, so it spells out every parameter.
fn name(point: &Point) -> String {
    format!("{} n={} threads={}", point.spec, point.n, point.thread_limit)
}

fn configuration(point: &Point) -> Value {
    let mut fields = json!({
        "method": point.spec.method,
        "config": point.spec.config,
        "n": point.n,
        "thread_limit": point.thread_limit,
        "load_factor": point.load_factor,
        "repetitions": point.measurements.len(),
        "intervals": {},
        "fragile": point.fragility.is_some(),
        "own_variant": crate::contenders::is_own_variant(&point.spec),
    });
    for measure in measures::of(point) {
        fields[&measure.column] = measure.value.into();
        if let Some(interval) = measure.interval {
            fields["intervals"][&measure.column] = json!(interval);
        }
    }
    fields
}

/// One panel's table of each method's best functions.
pub fn best(group: &Group, load_factor: f64, entries: &[Entry]) -> Value {
    let names = |objectives: &[Objective]| -> Value {
        objectives.iter().map(|&objective| group.metric(objective).name()).collect()
    };
    let mut configurations = Vec::new();
    for entry in entries {
        let mut fields = configuration(entry.point);
        fields["best_in"] = names(&entry.best_in);
        fields["wins"] = names(&entry.wins);
        configurations.push(fields);
    }
    json!({ "min_load_factor": load_factor, "configurations": configurations })
}

pub fn plain(points: &[Point], run: &Run) -> Value {
    let failure = |row: &Row| {
        let failure = row.outcome.as_ref().err()?;
        Some(json!({
            "method": row.spec.method,
            "config": row.spec.config,
            "n": row.n,
            "status": failure.status.name(),
            "message": failure.message,
        }))
    };
    json!({
        "configurations": points.iter().map(configuration).collect::<Vec<_>>(),
        "failures": run.rows.iter().filter_map(failure).collect::<Vec<_>>(),
        "unfinished": run.is_unfinished(),
    })
}

/// Version 0 of Bencher's metric format.
pub fn bencher(points: &[Point]) -> Value {
    let mut benchmarks = Map::new();
    for point in points {
        let mut metrics = Map::new();
        for measure in measures::of(point) {
            let mut metric = json!({ "value": measure.value });
            if let Some((low, high)) = measure.interval {
                (metric["lower_value"], metric["upper_value"]) = (low.into(), high.into());
            }
            metrics.insert(measure.column.replace('_', "-"), metric);
        }
        benchmarks.insert(name(point), metrics.into());
    }
    benchmarks.into()
}

/// Version 1, in which a benchmark is a list of entries that have the measures.
pub fn bencher_1(points: &[Point]) -> Value {
    let mut benchmarks = bencher(points);
    for benchmark in benchmarks.as_object_mut().into_iter().flat_map(Map::values_mut) {
        *benchmark = json!([{ "measures": benchmark.take() }]);
    }
    benchmarks
}

/// `customSmallerIsBetter` of github-action-benchmark.
pub fn benchmark_action(points: &[Point]) -> Value {
    let mut entries = Vec::new();
    for point in points {
        for measure in measures::of(point) {
            let name = format!("{}: {}", name(point), measure.column);
            let mut entry = json!({ "name": name, "unit": measure.unit, "value": measure.value });
            if let Some((low, high)) = measure.interval {
                entry["range"] = format!("± {}", rounded((high - low) / 2.0, 3)).into();
            }
            entries.push(entry);
        }
    }
    entries.into()
}
