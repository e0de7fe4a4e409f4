use super::options::ReadOptions;
use super::{Exit, parse};
use crate::analysis::advice::Advice;
use crate::analysis::advice::estimates::Estimates;
use crate::analysis::advice::ranking::Constraints;
use crate::analysis::{self, Group, Objective};
use crate::report::{caveats, terminal};
use crate::results::Run;
use crate::text::console;
use anyhow::{Result, ensure};
use std::path::PathBuf;

#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  phfbench recommend run --minimal --max-bits 2.2 --optimize query"
)]
pub struct Recommend {
    /// A run folder
    #[arg(value_name = "DIR", value_hint = clap::ValueHint::DirPath)]
    folder: PathBuf,

    /// What to make as small as possible; balance is the product of space, slots per key and both times
    #[arg(long, default_value = "balance")]
    optimize: Objective,

    /// At most this many bits per key
    #[arg(long, value_name = "B", value_parser = parse::positive, allow_negative_numbers = true)]
    max_bits: Option<f64>,

    /// At least this load factor; 1 asks for a minimal function
    #[arg(long, value_name = "A", value_parser = parse::share, allow_negative_numbers = true)]
    min_load_factor: Option<f64>,

    /// Only functions that map n keys onto exactly 0..n
    #[arg(long, conflicts_with = "min_load_factor")]
    minimal: bool,

    /// At most this many nanoseconds per key to build
    #[arg(long, value_name = "NS", value_parser = parse::positive)]
    max_build_ns: Option<f64>,

    /// At most this many nanoseconds per query
    #[arg(long, value_name = "NS", value_parser = parse::positive)]
    max_query_ns: Option<f64>,

    /// At most this many bytes per key in a whole table
    #[arg(long, value_name = "B", value_parser = parse::positive)]
    max_table_bytes: Option<f64>,

    /// At most this much memory to build, beyond the keys
    #[arg(long, value_name = "SIZE", value_parser = parse::bytes)]
    max_build_memory: Option<u64>,

    /// Only what can be saved, and so embedded in a program
    #[arg(long)]
    embeddable: bool,

    /// Also settings that can stall or fail on other ordinary keys
    #[arg(long)]
    allow_fragile: bool,

    /// How many settings to show [default: up to 3 that really differ]
    #[arg(long, value_name = "K", value_parser = parse::up_to::<1000>)]
    top: Option<usize>,

    /// The size to choose for; for one that a run of several sizes lacks, it estimates [default: the largest]
    #[arg(long, value_parser = parse::count)]
    n: Option<u64>,

    /// Which of the run's --threads to choose for [default: the largest]
    #[arg(long, value_name = "T", value_parser = parse::up_to::<1024>)]
    threads: Option<usize>,

    /// Which of the run's --query-threads to choose for [default: the largest]
    #[arg(long, value_name = "T", value_parser = parse::up_to::<1024>)]
    query_threads: Option<usize>,

    /// How to print the advice
    #[arg(long, default_value = "table")]
    format: Format,

    #[command(flatten)]
    reading: ReadOptions,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Format {
    Table,
    Json,
}

impl Recommend {
    pub(super) fn execute(self) -> Result<Exit> {
        let run = Run::load(&self.folder, self.reading.times())?;
        ensure!(run.manifest.counting.is_none(), "the run was counted, and advice needs times");
        let mut groups = analysis::all_groups(&run);
        groups.retain(|group| !group.points.is_empty());
        if self.allow_fragile {
            groups
                .iter_mut()
                .flat_map(|group| &mut group.points)
                .for_each(|it| it.fragility = None);
        }
        let sizes = self.sizes(&groups)?;
        let chosen = sizes.iter().find(|group| Some(group.n) == self.n).or(sizes.last());
        let Some(&group) = chosen else {
            let reason = "Nothing fits: the run has no `ok` row of a perfect hash function.";
            console::result(match self.format {
                Format::Table => reason.into(),
                Format::Json => {
                    format!("{:#}", serde_json::json!({ "choices": [], "notes": [reason] }))
                }
            });
            return Ok(Exit::Fail);
        };
        let optimize = self.optimize;
        ensure!(
            group.table.is_some() || self.max_table_bytes.is_none(),
            "--max-table-bytes needs a run with --table"
        );
        ensure!(
            group.table.is_none() || optimize != Objective::Batch,
            "tables have no batch times"
        );
        ensure!(
            group.objectives().contains(&optimize),
            "the run has no {0} times; measure them with --queries {0}",
            group.metric(optimize).name()
        );
        let min_load_factor = if self.minimal { Some(1.0) } else { self.min_load_factor };
        let constraints = Constraints {
            max_bits: self.max_bits,
            min_load_factor,
            max_build_ns: self.max_build_ns,
            max_query_ns: self.max_query_ns,
            max_table_bytes: self.max_table_bytes,
            max_build_memory: self.max_build_memory,
            embeddable: self.embeddable,
        };
        if let Some(n) = self.n.filter(|&n| n != group.n) {
            let mut estimates = Estimates::new(&sizes, &run, n, constraints, optimize, self.top)?;
            estimates.notes.extend(caveats::warnings(&run.manifest));
            estimates.notes.extend(caveats::incompleteness(&run));
            console::result(match self.format {
                Format::Table => terminal::estimates::text(&estimates),
                Format::Json => serde_json::to_string_pretty(&estimates)?,
            });
            return Ok(Exit::pass_if(!estimates.choices.is_empty()));
        }
        let mut advice = Advice::new(&run, group, constraints, optimize, self.top);
        advice.notes.extend(caveats::warnings(&run.manifest));
        advice.notes.extend(caveats::incompleteness(&run));
        if optimize.is_query() || optimize == Objective::Balance {
            advice.notes.extend(caveats::own_times(group));
        }
        if self.n.is_none() && groups.iter().any(|other| other.n != group.n) {
            advice.notes.push("The run has several sizes; --n chooses among them.".into());
        }
        let of_size = || groups.iter().filter(|other| other.n == group.n);
        if self.threads.is_none() && of_size().any(|other| other.thread_limit != group.thread_limit)
        {
            advice
                .notes
                .push("The run has several thread limits; --threads chooses among them.".into());
        }
        if group.query_threads > 1 {
            advice.notes.push(format!(
                "Query times are those that each of {} threads sees; --query-threads chooses another number.",
                group.query_threads
            ));
            advice.notes.extend(caveats::unshared(&run));
        }
        console::result(match self.format {
            Format::Table => terminal::advice::text(&advice),
            Format::Json => serde_json::to_string_pretty(&advice)?,
        });
        Ok(Exit::pass_if(!advice.choices.is_empty()))
    }

    /// A group for each size, with the most threads that the flags allow. Empty if there are none at all.
    fn sizes<'a>(&self, groups: &'a [Group]) -> Result<Vec<&'a Group>> {
        let mut allowed: Vec<_> = groups.iter().collect();
        if let (Some(threads), false) = (self.threads, groups.is_empty()) {
            allowed.retain(|group| group.thread_limit == threads);
            ensure!(!allowed.is_empty(), "--threads {threads} is not in the run");
        }
        if let (Some(threads), false) = (self.query_threads, groups.is_empty()) {
            allowed.retain(|group| group.query_threads == threads);
            ensure!(!allowed.is_empty(), "--query-threads {threads} is not in the run");
        }
        let threads_of = |group: &Group| (group.thread_limit, group.query_threads);
        let wanted = allowed.iter().rfind(|group| Some(group.n) == self.n).or(allowed.last());
        let wanted = wanted.map(|group| threads_of(group));
        allowed.retain(|group| Some(threads_of(group)) == wanted);
        Ok(allowed)
    }
}
