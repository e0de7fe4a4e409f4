//! The protocol for outside programs, spoken inside the worker. `docs/adding-a-method.md` defines it.

use super::harness::Harness;
use super::program::{Program, Report};
use super::queries::{BLOCK, TIMED_QUERIES, warming_time};
use super::verify::Verifier;
use super::{Outcome, Outside, Task};
use crate::analysis::lower_bound;
use crate::contenders::Listing;
use crate::results::{Failure, Measurement, Metric, Objective, Series, Timing};
use crate::text::quoting::one_line;
use crate::text::units;
use anyhow::{Context, Result, anyhow, ensure};
use phfbench_method::Mode;
use std::fs::File;
use std::io::{BufReader, Read};
use std::process::Stdio;
use std::time::Duration;

/// A quarter of a cycle at 5 GHz.
const LEAST_NS: f64 = 0.05;

const MAX_CONFIGS: usize = 10_000;
const MAX_CONFIG_CHARACTERS: usize = 500;

pub fn list(command: &[String]) -> Result<Listing, Failure> {
    let output = Program::start(command, &["list".as_ref()], &[], Stdio::null())?.finish()?.text;
    let mut listing = Listing::default();
    for line in output.lines().map(str::trim).filter(|line| !line.is_empty()) {
        match line.strip_prefix('#').map(|note| note.trim().split_once(' ')) {
            Some(Some(("library", text))) => listing.library = one_line(text, 100),
            Some(Some(("version", text))) => listing.version = one_line(text, 100),
            Some(Some(("hash", text))) => listing.hash = one_line(text, 100),
            Some(Some(("citation", text))) => listing.citation = one_line(text, 200),
            Some(Some(("keys", text))) => listing.takes_integers = text.trim() == "integers",
            Some(Some(("queries", text))) => listing.takes_turns = text.trim() == "turns",
            Some(_) => {}
            None if one_line(line, MAX_CONFIG_CHARACTERS) == line => {
                listing.configs.push(line.into())
            }
            None => Err(anyhow!("`{}` is too long or not printable", one_line(line, 40)))?,
        }
    }
    match listing.configs.len() {
        1..=MAX_CONFIGS => Ok(listing),
        count => Err(anyhow!("it listed {count} configurations; 1 to {MAX_CONFIGS} are allowed"))?,
    }
}

/// Answers with the measurement, and then passes on turns if the program takes them.
pub fn serve(outside: &Outside, task: &Task, harness: &Harness) -> Result<(), Failure> {
    let mut program = start(outside, task)?;
    if !outside.takes_turns {
        return harness.answer(&measurement(program.finish()?, task)?);
    }
    let measurement = measurement(program.read_until("ready")?, task)?;
    let is_query = |metric: &Metric| metric.objective != Objective::Build;
    let metrics = measurement.times.keys().copied().filter(is_query);
    let all_series: Vec<_> = metrics.map(Series::alone).collect();
    let first = measurement.clone();
    let time = |series: Series| take_turn(&mut program, &first, task, series.metric);
    harness.offer_turns(measurement, &all_series, time)
}

fn start(outside: &Outside, task: &Task) -> Result<Program> {
    let threads = task.threads.to_string();
    let files = [&task.keys, &task.queries, &task.values].map(|path| path.as_os_str());
    let arguments = [&["run".as_ref(), task.spec.config.as_ref()], &files[..], &[threads.as_ref()]];
    let environment = [
        ("PHFBENCH_KEY_FORMAT", task.key_format.clone()),
        ("PHFBENCH_QUERIES", Vec::from(task.modes).join(",")),
    ];
    let input = if outside.takes_turns { Stdio::piped() } else { Stdio::null() };
    Program::start(&outside.command, &arguments.concat(), &environment, input)
}

/// `first` is what the program said of its function when it was ready.
fn take_turn(
    program: &mut Program,
    first: &Measurement,
    task: &Task,
    metric: Metric,
) -> Result<f64, Failure> {
    let is_plain = metric.objective == Objective::Batch && first.batch_interface != Some(true);
    let asked = if is_plain { Objective::Query } else { metric.objective };
    let mode = Objective::QUERIES.iter().find(|query| query.0 == asked).map_or("", |query| query.1);
    let bytes = (first.bits_per_key * task.n as f64 / 8.0) as u64;
    let warming =
        BLOCK + (warming_time(bytes).as_nanos() as f64 / first.times[&metric].wall_ns) as usize;
    program.tell(&format!("turn {mode} {warming} {TIMED_QUERIES}"));
    let report = program.read_until("turn_ns")?;
    let ns = figure(&report.text, "turn_ns")?;
    check_time(metric, ns, 1.0, report.elapsed, 1)?;
    Ok(ns)
}

fn measurement(Report { text: output, queued, elapsed }: Report, task: &Task) -> Outcome {
    let figure = |name: &str| figure(&output, name);
    let range = figure("range")?;
    let n = task.n as f64;
    let threads = figure("threads").map_or(task.threads, |used| used.ceil() as usize);
    let contested = queued.filter(|_| threads == 1);
    // It may have waited only while its clocks stood still, so none of that is forgiven.
    let timing = Timing::plain;
    let mut measurement = Measurement {
        threads,
        contested,
        load_factor: n / range.floor(),
        bits_per_key: figure("size_bits")? / n,
        times: [
            (Objective::Build.of_function(), timing(figure("build_ns")? / n)),
            (Objective::Query.of_function(), timing(figure("query_ns")?)),
        ]
        .into(),
        ..Measurement::default()
    };
    for (objective, _, mode) in task.modes.each() {
        let column = &objective.of_function().column();
        let mut time = has_line(&output, column).then(|| figure(column)).transpose()?;
        if mode == Mode::Batch {
            measurement.batch_interface = Some(time.is_some());
            time = time.or(Some(figure("query_ns")?));
        }
        measurement.times.extend(time.map(|time| (objective.of_function(), timing(time))));
    }
    if measurement.threads > task.threads {
        Err(anyhow!("it used {} threads, but {} were allowed", measurement.threads, task.threads))?;
    }
    verify(task, range as u64)?;
    check_possible(&measurement, n, elapsed)?;
    Ok(measurement)
}

/// Its figures are its own word, but some can't be true.
fn check_possible(measurement: &Measurement, n: f64, elapsed: Duration) -> Result<()> {
    // The bound holds on average over key sets, and only for large ones.
    let bits = measurement.bits_per_key;
    let bound = lower_bound(measurement.load_factor);
    ensure!(
        bits * n >= 0.95 * bound * n - 64.0,
        "it claims {bits:.3} bits per key, but its load factor needs at least {bound:.3}"
    );
    for (&metric, timing) in &measurement.times {
        let count = if metric.objective == Objective::Build { n } else { 1.0 };
        check_time(metric, timing.wall_ns, count, elapsed, measurement.threads)?;
    }
    Ok(())
}

/// The program claims `ns` for each of `count` keys.
fn check_time(
    metric: Metric,
    ns: f64,
    count: f64,
    elapsed: Duration,
    threads: usize,
) -> Result<()> {
    let name = metric.name();
    let claimed = ns * count / 1e9;
    ensure!(
        claimed <= 1.05 * elapsed.as_secs_f64(),
        "it claims a {name} time of {}, but ran for only {}",
        units::seconds(claimed),
        units::seconds(elapsed.as_secs_f64())
    );
    ensure!(
        ns * threads as f64 >= LEAST_NS,
        "it claims a {name} time of {ns} ns per key, in which no key can be read"
    );
    Ok(())
}

fn has_line(output: &str, name: &str) -> bool {
    output.lines().any(|line| line.split_whitespace().next() == Some(name))
}

/// The positive number on the line `name NUMBER`.
fn figure(output: &str, name: &str) -> Result<f64> {
    let mut pairs = output.lines().filter_map(|line| line.trim().split_once([' ', '\t']));
    let (_, text) = pairs.rfind(|&(key, _)| key == name).with_context(|| {
        format!("its output has no line `{name} NUMBER`, but reads `{}`", one_line(output, 80))
    })?;
    let number = text.trim().parse().ok().filter(|number| (0.001..1e20).contains(number));
    number.with_context(|| format!("its {name} is `{}`, not a positive number", one_line(text, 40)))
}

fn verify(task: &Task, range: u64) -> Result<(), Failure> {
    let open = || -> Result<_> {
        let file = File::open(&task.values)?;
        let found = file.metadata()?.len();
        let expected = 8 * task.n;
        ensure!(
            found == expected,
            "it wrote {found} bytes of values; {} keys need {expected}",
            task.n
        );
        Ok(BufReader::new(file))
    };
    let mut values = open()?;
    let mut verifier = Verifier::new(task.n, range);
    (0..task.n).try_for_each(|_| {
        let mut value = [0; 8];
        values.read_exact(&mut value).context("can't read the values")?;
        verifier.check(u64::from_le_bytes(value))
    })
}
