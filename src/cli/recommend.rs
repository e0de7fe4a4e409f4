use super::options::ReadOptions;
use super::{Verdict, parse};
use crate::analysis::recommend::Constraints;
use crate::analysis::{self, MIN_REPETITIONS, Objective, Point};
use crate::keys::{DEFAULT_LENGTHS, DEFAULT_SEED};
use crate::results::{Manifest, Queries, Run};
use crate::table::Table;
use crate::{console, units};
use anyhow::{Context, Result, ensure};
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Recommend {
    /// A run folder
    #[arg(value_name = "DIR", value_hint = clap::ValueHint::DirPath)]
    folder: PathBuf,

    /// What to make as small as possible
    #[arg(long, default_value = "query")]
    optimize: Objective,

    /// At most this many bits per key
    #[arg(long, value_name = "B", value_parser = parse::positive, allow_negative_numbers = true)]
    max_bits: Option<f64>,

    /// At least this load factor; 1 asks for a minimal function
    #[arg(long, value_name = "A", value_parser = parse::share, allow_negative_numbers = true)]
    min_load_factor: Option<f64>,

    /// At most this many nanoseconds per key to build
    #[arg(long, value_name = "NS", value_parser = parse::positive)]
    max_build_ns: Option<f64>,

    /// At most this many nanoseconds per query
    #[arg(long, value_name = "NS", value_parser = parse::positive)]
    max_query_ns: Option<f64>,

    /// How many configurations to show
    #[arg(long, value_name = "K", default_value = "5", value_parser = parse::up_to::<1000>)]
    top: usize,

    /// Which size of the run to choose for [default: the largest]
    #[arg(long, value_parser = parse::count)]
    n: Option<u64>,

    /// Which thread limit of the run to choose for [default: the largest]
    #[arg(long, value_name = "T", value_parser = parse::up_to::<1024>)]
    threads: Option<usize>,

    #[command(flatten)]
    reading: ReadOptions,
}

impl Recommend {
    pub fn execute(self) -> Result<Verdict> {
        let run = Run::load(&self.folder, self.reading.times())?;
        let mut groups = analysis::groups(&run);
        groups.retain(|group| !group.points.is_empty());
        if let Some(threads) = self.threads {
            let limits = Vec::from_iter(groups.iter().map(|group| group.thread_limit));
            ensure!(
                limits.is_empty() || limits.contains(&threads),
                "--threads {threads} is not in the run"
            );
            groups.retain(|group| group.thread_limit == threads);
        }
        let sizes = Vec::from_iter(groups.iter().map(|group| group.n.to_string()));
        let Some(group) = groups.iter().rfind(|group| self.n.is_none_or(|n| n == group.n)) else {
            ensure!(
                groups.is_empty(),
                "--n {} is not in the run; it has {}",
                self.n.unwrap_or(0),
                sizes.join(", ")
            );
            console::result("Nothing fits: the run has no `ok` row of a perfect hash function.");
            return Ok(Verdict::Fail);
        };
        let Self { max_bits, min_load_factor, max_build_ns, max_query_ns, optimize, .. } = self;
        ensure!(
            optimize == Objective::Space || group.times().contains(&optimize),
            "the run has no {0} times; measure them with --queries {0}",
            optimize.name()
        );
        if groups.iter().filter(|other| other.n == group.n).count() > 1 {
            console::result("The run has several thread limits; --threads chooses among them.");
        }
        let constraints = Constraints { max_bits, min_load_factor, max_build_ns, max_query_ns };
        let mut best = constraints.rank(&group.points, optimize);
        let verdict = Verdict::pass_if(!best.is_empty());
        if best.is_empty() {
            let timed = group.only(|point| point.cost(optimize).is_finite());
            let nearest =
                constraints.nearest(&timed.points).context("only a baseline has that time")?;
            best.extend(group.points.iter().find(|point| point.spec == nearest.spec));
            let misses =
                Vec::from_iter(constraints.misses(best[0]).into_iter().map(|(_, words)| words));
            console::result(format!(
                "Nothing fits ({}). The nearest has {}:\n",
                group.title(),
                misses.join(", and ")
            ));
        } else {
            console::result(format!("Best for {} ({}):\n", optimize.name(), group.title()));
        }
        let lead = (best.len() > 1).then(|| lead(&best, optimize));
        best.truncate(self.top);
        console::result(table(&best, &group.times()).terminal());
        if optimize == Objective::Batch && best[0].lacks_batches() {
            console::result(
                "\nThe first has no batch interface, so its time is that of its plain loop.",
            );
        }
        lead.into_iter().for_each(|lead| console::result(format!("\n{lead}")));
        for (point, rank) in best.iter().zip(1..) {
            let library = run.manifest.method(&point.spec.method).origin();
            let command = units::shell_command(&command(point, &run.manifest));
            console::result(format!(
                "\n{rank}. library: {}\n   {command}",
                if library.is_empty() { "unknown" } else { &library }
            ));
        }
        Ok(verdict)
    }
}

fn table(best: &[&Point], times: &[Objective]) -> Table {
    let mut table = Table::new(["#", "bits/key"], []);
    let headings = times.iter().map(|time| time.words().heading);
    table.header.extend(headings.chain(["load factor", "runs", "configuration"]).map(String::from));
    for (point, rank) in best.iter().zip(1u32..) {
        let [load_factor, bits, ..] = point.figures();
        let mut row = vec![rank.to_string(), bits];
        row.extend(times.iter().map(|&time| point.time_text(time)));
        row.extend([load_factor, point.samples.len().to_string(), point.spec.short()]);
        table.rows.push(row);
    }
    table
}

fn lead(ranked: &[&Point], objective: Objective) -> String {
    let margin = 100.0 * (ranked[1].cost(objective) / ranked[0].cost(objective) - 1.0);
    let is_tied = analysis::leaders(ranked.iter().copied(), objective).len() > 1;
    let judgement = match (is_tied, objective) {
        (true, Objective::Space) => "a tie",
        (false, Objective::Space) => "space has no noise",
        _ if ranked[0].samples.len() < MIN_REPETITIONS => "too few runs to tell",
        (true, _) => "the lead is within noise",
        (false, _) => "the lead is beyond noise (95% confidence)",
    };
    format!("The runner-up takes {margin:.1}% more: {judgement}.")
}

/// The `run` command that measures the point again.
fn command(point: &Point, manifest: &Manifest) -> Vec<String> {
    let mut words = vec!["phfbench".into(), "run".into()];
    let mut flag = |name: &str, value: String| match value.starts_with('-') && value != "-" {
        true => words.push(format!("--{name}={value}")),
        false => words.extend([format!("--{name}"), value]),
    };
    let keys = manifest.keys_of(point.n);
    match keys.filter(|keys| keys.key_length.is_none()) {
        Some(file) => {
            flag("keys", file.source.clone());
            file.column.iter().for_each(|column| flag("column", column.clone()));
        }
        None => flag("n", point.n.to_string()),
    }
    if let Some(keys) = keys {
        keys.format.iter().for_each(|format| flag("key-format", format.clone()));
        keys.step.iter().for_each(|step| flag("key-step", step.to_string()));
    }
    if manifest.queries != Queries::default() {
        flag("queries", Vec::from(manifest.queries).join(","));
    }
    if let Some([least, most]) = keys
        .filter(|keys| keys.format.is_none())
        .and_then(|keys| keys.key_length)
        .filter(|&[a, b]| (a..=b) != DEFAULT_LENGTHS)
    {
        flag("key-length", format!("{least}..{most}"));
    }
    if keys.is_some() && manifest.seed != DEFAULT_SEED {
        flag("seed", manifest.seed.to_string());
    }
    if point.thread_limit > 1 {
        flag("threads", point.thread_limit.to_string());
    }
    let method = manifest.method(&point.spec.method);
    if !method.command.is_empty() {
        flag("external", format!("{}={}", method.name, units::shell_command(&method.command)));
    }
    match point.spec.to_string() {
        spec if spec.starts_with('-') => words.extend(["--".into(), spec]),
        spec => words.insert(2, spec),
    }
    words
}
