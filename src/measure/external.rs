//! The protocol for outside programs, spoken inside the worker. `docs/adding-a-method.md` defines it.

use super::supervisor::abnormal_end;
use super::verify::Verifier;
use super::{Outcome, Task};
use crate::analysis::lower_bound;
use crate::contenders::Listing;
use crate::results::{Failure, Measurement, Objective, Timing};
use crate::system::{self, Schedule};
use crate::text::quoting::one_line;
use crate::text::units;
use anyhow::{Context, Result, anyhow, ensure};
use phfbench_method::Mode;
use std::ffi::OsStr;
use std::fs::File;
use std::io::{BufReader, Read};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

const MAX_OUTPUT_BYTES: u64 = 1 << 20;
/// A quarter of a cycle at 5 GHz.
const LEAST_NS: f64 = 0.05;

const MAX_CONFIGS: usize = 10_000;
const MAX_CONFIG_CHARACTERS: usize = 500;

pub fn list(command: &[String]) -> Result<Listing, Failure> {
    let output = call(command, &["list".as_ref()], &[])?.output;
    let mut listing = Listing::default();
    for line in output.lines().map(str::trim).filter(|line| !line.is_empty()) {
        match line.strip_prefix('#').map(|note| note.trim().split_once(' ')) {
            Some(Some(("library", text))) => listing.library = one_line(text, 100),
            Some(Some(("version", text))) => listing.version = one_line(text, 100),
            Some(Some(("hash", text))) => listing.hash = one_line(text, 100),
            Some(Some(("keys", text))) => listing.takes_integers = text.trim() == "integers",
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

pub fn measure(command: &[String], task: &Task) -> Outcome {
    let threads = task.threads.to_string();
    let files = [&task.keys, &task.queries, &task.values].map(|path| path.as_os_str());
    let arguments = [&["run".as_ref(), task.spec.config.as_ref()], &files[..], &[threads.as_ref()]];
    let environment = [
        ("PHFBENCH_KEY_FORMAT", task.key_format.clone()),
        ("PHFBENCH_QUERIES", Vec::from(task.modes).join(",")),
    ];
    let Call { output, queued, elapsed } = call(command, &arguments.concat(), &environment)?;
    let figure = |name: &str| figure(&output, name);
    let range = figure("range")?;
    let n = task.n as f64;
    let threads = figure("threads").map_or(task.threads, |used| used.ceil() as usize);
    let contested = queued.filter(|_| threads == 1).map(|share| share.min(Timing::MOST_LOST));
    // It may have waited only while its clocks stood still, so none of that is forgiven.
    let timing = |wall_ns| Timing { wall_ns, lost: None, gauges: None };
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
    for (&metric, Timing { wall_ns, .. }) in &measurement.times {
        let name = metric.name();
        let count = if metric.objective == Objective::Build { n } else { 1.0 };
        let [claimed, ran] = [wall_ns * count / 1e9, elapsed.as_secs_f64()];
        ensure!(
            claimed <= 1.05 * ran,
            "it claims a {name} time of {}, but ran for only {}",
            units::seconds(claimed),
            units::seconds(ran)
        );
        ensure!(
            wall_ns * measurement.threads as f64 >= LEAST_NS,
            "it claims a {name} time of {wall_ns} ns per key, in which no key can be read"
        );
    }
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

struct Call {
    output: String,
    /// The share of its time that it queued for a CPU, if its first thread did the work.
    queued: Option<f64>,
    elapsed: Duration,
}

/// Runs the program, without a shell.
fn call(
    command: &[String],
    arguments: &[&OsStr],
    environment: &[(&str, String)],
) -> Result<Call, Failure> {
    let start = Instant::now();
    let mut child = Command::new(&command[0])
        .args(&command[1..])
        .args(arguments)
        .envs(environment.iter().cloned())
        .stdin(Stdio::null())
        .stdout(Stdio::piped())
        .spawn()
        .with_context(|| format!("can't start `{}`", command[0]))?;
    let pipe = child.stdout.take().expect("it was asked for");
    let reader = std::thread::spawn(|| {
        let mut output = Vec::new();
        let too_long = pipe.take(MAX_OUTPUT_BYTES).read_to_end(&mut output).ok()
            == Some(MAX_OUTPUT_BYTES as usize);
        if too_long {
            system::kill_descendants(std::process::id());
        }
        (!too_long).then_some(output)
    });
    system::await_exit(child.id());
    let busy =
        |schedule: &Schedule| schedule.running + schedule.queued > start.elapsed().mul_f64(0.9);
    let queued = system::schedule_of_process(child.id())
        .filter(busy)
        .map(|schedule| schedule.queued_share());
    let status = child.wait().context("can't wait for the program")?;
    // What it left running may still hold the pipe.
    system::kill_descendants(std::process::id());
    let output = reader.join().ok().flatten();
    let output = output
        .with_context(|| format!("it printed more than {}", units::bytes(MAX_OUTPUT_BYTES)))?;
    if status.success() {
        Ok(Call {
            output: String::from_utf8_lossy(&output).into(),
            queued,
            elapsed: start.elapsed(),
        })
    } else {
        Err(abnormal_end(status))
    }
}
