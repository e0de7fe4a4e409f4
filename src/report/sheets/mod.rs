//! The sheets that describe a run.

pub mod bands;
pub mod best;
pub mod summary;
pub mod winners;

use super::measures;
use crate::analysis::{self, Estimate, Group, Objective, Point, best_within};
use crate::contenders::label;
use crate::results::{Failure, Manifest, Metric, Row, Run, Subject};
use crate::text::units::{self, nanoseconds, rounded};
use crate::text::{Sheet, quoting};
use itertools::Itertools;

/// `pareto.csv`.
pub fn fronts(groups: &[Group], load_factors: &[f64]) -> Sheet {
    let mut table = Sheet { header: front_columns(), ..Sheet::default() };
    for group in groups {
        for objective in group.own_times() {
            for &load_factor in load_factors {
                let overall = group.overall_front(load_factor, objective);
                for method in group.methods() {
                    for point in group.front_of(method, load_factor, objective) {
                        let is_overall = overall.iter().any(|best| best.spec == point.spec);
                        let mut row = front_row(point, objective, load_factor, is_overall);
                        row.push(group.query_threads.to_string());
                        row.push(group.is_unfinished().to_string());
                        row.push(point.fragility.is_some().to_string());
                        table.rows.push(row);
                    }
                }
            }
        }
    }
    table
}

fn front_columns() -> Vec<String> {
    let first = "objective n threads min_load_factor method config bits_per_key build_ns_per_key \
        query_ns overall load_factor repetitions thread_limit";
    let mut columns: Vec<_> = first.split(' ').map(String::from).collect();
    let ends = |time: Metric| ["low", "high"].map(|end| format!("{}_{end}", time.name()));
    columns.extend(Subject::Function.times().flat_map(ends));
    columns.extend(Objective::OPTIONAL.map(|time| time.of_function().column()));
    columns.extend(["batch_interface", "table_bytes_per_key"].map(String::from));
    for time in Subject::Table.times() {
        columns.push(time.column());
        columns.extend(ends(time));
    }
    columns.extend(["turns", "query_threads", "unfinished", "fragile"].map(String::from));
    columns
}

fn front_row(point: &Point, objective: Objective, panel: f64, overall: bool) -> Vec<String> {
    let value = |time| point.estimate(time).map_or(String::new(), |time| rounded(time.value, 4));
    let ends = |time| {
        let interval = point.estimate(time).and_then(Estimate::interval);
        interval.map(|(low, high)| [low, high].map(|end| rounded(end, 4))).unwrap_or_default()
    };
    let mut cells = vec![
        objective.of(point.subject).name().into(),
        point.n.to_string(),
        point.measurements[0].threads.to_string(),
        panel.to_string(),
        point.spec.method.clone(),
        point.spec.config.clone(),
        rounded(point.function_bits(), 7),
        value(Objective::Build.of_function()),
        value(Objective::Query.of_function()),
        overall.to_string(),
        rounded(point.load_factor, 6),
        point.measurements.len().to_string(),
        point.thread_limit.to_string(),
    ];
    cells.extend(Subject::Function.times().flat_map(ends));
    cells.extend(Objective::OPTIONAL.map(Objective::of_function).map(value));
    cells.push(point.measurements[0].batch_interface.map_or(String::new(), |has| has.to_string()));
    cells.push(if point.is_table() { rounded(point.space(), 6) } else { String::new() });
    for time in Subject::Table.times() {
        cells.extend([value(time)].into_iter().chain(ends(time)));
    }
    cells.push(point.turns.to_string());
    cells
}

/// Each method's best figures, which need not be those of one configuration.
pub fn methods(group: &Group) -> Sheet {
    let times = group.times();
    let mut table =
        Sheet::new(["method", "points", &format!("least {}/key", group.space_unit())], []);
    table.header.extend(times.iter().map(|&time| format!("best {}", group.metric(time).heading())));
    for method in group.methods() {
        let own: Vec<_> = group.points.iter().filter(|point| point.spec.method == method).collect();
        let best = |objective| {
            best_within(own.iter().copied(), f64::INFINITY, objective).unwrap_or(own[0])
        };
        let mut row = vec![
            label(method),
            own.len().to_string(),
            format!("{:.3}", best(Objective::Space).space()),
        ];
        row.extend(times.iter().map(|&time| best(time).time_text(time)));
        table.rows.push(row);
    }
    if times.iter().any(|&time| group.floor(time).is_some()) {
        let floors = times.iter().map(|&time| group.floor(time).map_or(String::new(), nanoseconds));
        table
            .rows
            .push(["XXH3 alone", "", ""].map(String::from).into_iter().chain(floors).collect());
    }
    table
}

/// Every configuration that was built, however often.
pub fn configurations(run: &Run) -> Sheet {
    let points = analysis::points(&run.rows, run.times);
    let measures: Vec<_> = points.iter().map(measures::of).collect();
    let mut headings: Vec<&str> = Vec::new();
    for measure in measures.iter().flatten() {
        if !measure.heading.is_empty() && !headings.contains(&&*measure.heading) {
            headings.push(&measure.heading);
        }
    }
    let mut table = Sheet::new(["configuration", "n", "threads", "load factor"], []);
    table.header.extend(headings.iter().chain(&["runs"]).map(|&heading| heading.into()));
    for (point, own) in points.iter().zip(&measures) {
        let mut row = vec![
            point.spec.short(),
            point.n.to_string(),
            point.measurements[0].threads.to_string(),
            format!("{:.3}", point.load_factor),
        ];
        for &heading in &headings {
            let measure = own.iter().find(|measure| measure.heading == heading);
            row.push(measure.map_or(String::new(), |measure| measure.text.clone()));
        }
        row.push(point.measurements.len().to_string());
        table.rows.push(row);
    }
    table
}

/// The queries of a group with several query threads, in millions for each second.
pub fn shared(group: &Group) -> Sheet {
    let mut table = Sheet::new(["configuration"], []);
    for time in group.own_times() {
        let name = group.metric(time).words();
        table.header.extend(["each", "all"].map(|whose| format!("{name} M/s, {whose}")));
    }
    for point in &group.points {
        let mut row = vec![point.spec.short()];
        for time in group.own_times() {
            let each = 1000.0 / point.cost(time);
            row.extend([each, group.query_threads as f64 * each].map(|rate| format!("{rate:.1}")));
        }
        table.rows.push(row);
    }
    table
}

pub fn failures(rows: &[Row]) -> Sheet {
    let failed = rows.iter().filter_map(|row| {
        let Failure { status, message, .. } = row.outcome.as_ref().err()?;
        Some([row.spec.short(), row.n.to_string(), status.to_string(), message.clone()])
    });
    Sheet::new(["configuration", "n", "status", "reason"], failed)
}

pub fn left_out(manifest: &Manifest) -> Sheet {
    let counts = manifest.left_out.iter().counts_by(|left| (&left.spec.method, &left.reason));
    let row = |((method, reason), count): ((&String, &String), usize)| {
        [label(method), count.to_string(), reason.clone()]
    };
    let rows = counts.into_iter().sorted().map(row);
    Sheet::new(["method", "configurations", "reason"], rows)
}

pub fn libraries(manifest: &Manifest, methods: &[&str]) -> Sheet {
    let records = methods.iter().map(|name| manifest.method(name));
    let rows =
        records.map(|method| [label(&method.name), method.origin(), method.hash, method.citation]);
    Sheet::new(["method", "library", "hash", "from"], rows)
}

pub fn machine(manifest: &Manifest) -> Sheet {
    let Manifest { machine, build, .. } = manifest;
    let keys = manifest.keys.iter().map(|keys| {
        let files = keys.sources().join(" and ");
        let source = match (keys.key_length, &keys.column) {
            (Some(_), _) if let Some(step) = keys.step => format!("the multiples of {step}"),
            (Some([least, most]), _) => {
                format!("random, {least} to {most} bytes, seed {}", manifest.seed)
            }
            (None, Some(column)) => format!("{files}, column {column}"),
            (None, None) => files,
        };
        let format = keys.format.as_ref().map_or(String::new(), |format| format!("{format}: "));
        ("keys", format!("{} ({format}{source}), checksum {}", keys.n, keys.checksum))
    });
    let memory = (machine.memory_bytes > 0).then(|| units::bytes(machine.memory_bytes));
    let facts = [
        ("command", quoting::shell_command(&manifest.command_line)),
        ("started", manifest.started.clone()),
        ("processor", machine.to_string()),
        ("caches", machine.caches.join(", ")),
        ("memory", memory.unwrap_or_default()),
        ("huge pages", machine.huge_pages.clone().unwrap_or_default()),
        ("system", machine.os.clone()),
        ("commit", manifest.commits().join(", ")),
        ("compiler", build.compiler.clone()),
        ("target features", build.target_features.replace(',', " ")),
    ];
    let known = facts.into_iter().chain(keys).filter(|(_, value)| !value.is_empty());
    Sheet::new(["fact", "value"], known.map(|(name, value)| [name.into(), value]))
}

/// The data behind a figure.
pub fn points<'a>(points: impl Iterator<Item = &'a Point>) -> Sheet {
    let rows = points.map(|point| {
        let mut row =
            vec![point.spec.method.clone(), point.spec.config.clone(), point.n.to_string()];
        row.extend(point.figures());
        row.push(point.measurements.len().to_string());
        row
    });
    let columns = "method config n load_factor bits_per_key build_ns_per_key query_ns repetitions";
    Sheet::of_columns(columns, rows)
}
