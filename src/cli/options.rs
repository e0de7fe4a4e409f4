//! The flags that the measuring commands share.

use super::parse;
use super::table::TableOptions;
use crate::contenders::{Contender, Contenders, Program};
use crate::keys::{DEFAULT_LENGTHS, DEFAULT_SEED, Format, Keys, Outline, Source};
use crate::measure::{self, Limits};
use crate::results::{self, Objective, TableKind, Times};
use crate::system;
use crate::text::{console, units};
use anyhow::{Result, bail, ensure};
use clap::{Args, ValueHint};
use itertools::Itertools;
use phf_keys::{Delimiter, Options};
use std::ops::RangeInclusive;
use std::path::PathBuf;
use std::time::Duration;

const DEFAULT_KEYS: u64 = 1_000_000;

#[derive(Clone, Args)]
#[command(next_help_heading = "Keys")]
pub struct KeyOptions {
    /// This many random keys, generated or drawn from --keys: 5000000, 5M or 5e6; several with commas [default: 1M, or all of --keys]
    #[arg(long, value_name = "N", value_delimiter = ',', value_parser = parse::count, allow_negative_numbers = true)]
    n: Vec<u64>,

    /// Lengths of generated keys in bytes, both ends included [default: 10..50]
    #[arg(long, value_name = "MIN..MAX", value_parser = parse::key_lengths)]
    key_length: Option<RangeInclusive<usize>>,

    /// Seed of the generated keys and of the query sequence
    #[arg(long, default_value_t = DEFAULT_SEED)]
    seed: u64,

    /// Read the keys from a file, or from standard input with `-`; it may be compressed. Repeat it for the union of files
    #[arg(long, value_name = "FILE", conflicts_with = "key_length", value_hint = ValueHint::FilePath)]
    keys: Vec<PathBuf>,

    #[command(flatten)]
    file: FileOptions,

    /// With u32 or u64, generate the multiples of S instead of random integers
    #[arg(long, value_name = "S", conflicts_with = "keys", value_parser = parse::step)]
    key_step: Option<u64>,

    #[command(flatten)]
    table: TableOptions,

    /// The share of the table's lookups that are for keys outside the set [default: 0%]
    #[arg(long, value_name = "SHARE", requires = "table", value_parser = parse::part_of_all)]
    absent: Option<f64>,
}

/// How files of keys are read, here and in an exported program.
#[derive(Clone, Args)]
pub struct FileOptions {
    /// lines; u32 or u64, little-endian or NumPy; decimal, decimal128, hex or hex128; bytes:W, records of W bytes; kmer:K [default: lines, unless the file looks otherwise]
    #[arg(long, value_name = "FORMAT")]
    key_format: Option<Format>,

    /// Take the keys from this column of a table: its name, or its position from 1
    #[arg(long, value_name = "NAME")]
    column: Option<String>,

    /// What separates a table's cells: a character, `tab` or `space` [default: one of , ; tab |]
    #[arg(long, value_name = "CHARACTER")]
    delimiter: Option<Delimiter>,

    /// The first row or line is a header, and holds no key
    #[arg(long, conflicts_with = "no_header")]
    header: bool,

    /// The first row holds a key, even if it looks like a header
    #[arg(long)]
    no_header: bool,

    /// A quote in a table is an ordinary character
    #[arg(long)]
    no_quotes: bool,

    /// Pass over the lines that begin with this
    #[arg(long, value_name = "PREFIX", allow_hyphen_values = true)]
    comment: Option<String>,

    /// Pass over this many bytes at the start of each file; 0 takes any binary file as it is
    #[arg(long, value_name = "N")]
    skip_bytes: Option<u64>,
}

impl FileOptions {
    pub fn checked(self) -> Result<Options> {
        let Self {
            key_format,
            column,
            delimiter,
            header,
            no_header,
            no_quotes,
            comment,
            skip_bytes,
        } = self;
        let options = Options {
            format: key_format.unwrap_or_default(),
            takes_any_lines: key_format == Some(Format::Lines),
            header: (header || no_header).then_some(header),
            column,
            delimiter,
            no_quotes,
            comment,
            skip_bytes,
        };
        options.check().map(|()| options)
    }
}

impl KeyOptions {
    pub fn load(self) -> Result<Keys> {
        let seed = self.seed;
        let table = self.table.record(self.absent.unwrap_or(0.0));
        ensure!(
            table.is_none_or(|table| table.is_checked() || table.absent == 0.0),
            "--table unchecked can't know an absent key; give --table keys or fingerprint:BITS with --absent"
        );
        Keys::for_table(&self.source()?, seed, table)
    }

    pub fn table(&self) -> Option<TableKind> {
        Some(self.table.record(0.0)?.kind)
    }

    /// The other inline lengths for generated keys, of which the first few tell as much as all.
    pub fn inline_lengths(mut self) -> Result<Vec<u8>> {
        if self.table().is_none() {
            return Ok(Vec::new());
        }
        self.n.iter_mut().for_each(|n| *n = DEFAULT_KEYS.min(*n));
        Ok(self.load()?.other_inline_lengths)
    }

    /// `None` if the keys come from files.
    pub fn outline(self) -> Result<Option<Outline>> {
        Ok(self.source()?.outline())
    }

    /// The bytes of a slot, if a table is measured.
    pub fn slot_bytes(&self) -> u64 {
        self.table.record(0.0).map_or(0, |table| table.slot_bytes(self.format().is_integer()))
    }

    fn source(self) -> Result<Source> {
        let options = self.file.checked()?;
        let step = self.key_step;
        let format = options.format;
        ensure!(
            !self.keys.is_empty()
                || options
                    == Options {
                        format,
                        takes_any_lines: options.takes_any_lines,
                        ..Options::default()
                    },
            "the flags that say how to read a file need --keys"
        );
        ensure!(
            step.is_none() || matches!(format, Format::U32 | Format::U64),
            "--key-step needs --key-format u32 or u64"
        );
        ensure!(
            self.key_length.is_none() || format == Format::Lines,
            "--key-length needs --key-format lines"
        );
        if !self.keys.is_empty() {
            return Ok(Source::Files { paths: self.keys, options, counts: self.n });
        }
        let counts = if self.n.is_empty() { vec![DEFAULT_KEYS] } else { self.n };
        Ok(match (format, format.record_bytes()) {
            (_, Some(width)) => Source::Records { counts, format, width, step },
            (Format::Lines, None) => {
                Source::Strings { counts, lengths: self.key_length.unwrap_or(DEFAULT_LENGTHS) }
            }
            _ => bail!("--key-format {format} needs --keys; u64 generates integers"),
        })
    }

    pub fn format(&self) -> Format {
        self.file.key_format.unwrap_or_default()
    }
}

#[derive(Args)]
#[command(next_help_heading = "Measuring")]
pub struct MeasureOptions {
    /// Threads for construction, in the methods that can use several; several with commas
    #[arg(long, value_name = "T", default_value = "1", value_delimiter = ',', value_parser = parse::up_to::<1024>)]
    threads: Vec<usize>,

    /// The ways to query each function, with commas; throughput is always measured
    #[arg(long, value_name = "MODES", default_value = "throughput", value_delimiter = ',')]
    #[arg(value_parser = Objective::QUERIES.map(|(_, name, _)| name))]
    queries: Vec<String>,

    /// Threads that query one function at once, each with its own keys; several with commas. One alone is always measured
    #[arg(long, value_name = "T", default_value = "1", value_delimiter = ',', value_parser = parse::up_to::<1024>)]
    query_threads: Vec<usize>,

    /// How many times each function's queries are timed, for a few milliseconds each; raise it on a noisy machine [default: 100]
    #[arg(long, value_name = "T", value_parser = parse::up_to::<10_000>)]
    turns: Option<usize>,

    /// Time limit of one measurement [default: 30s; less below 280k keys; more above 5M and in reproduce]
    #[arg(long, value_name = "TIME", value_parser = parse::duration)]
    timeout: Option<Duration>,

    /// Memory limit of one measurement, beyond the keys [default: three quarters of what is free; in reproduce it depends on --scale]
    #[arg(long, value_name = "SIZE", value_parser = parse::bytes)]
    memory_limit: Option<u64>,

    /// The run's folder; one that holds the same run is resumed [default: a new one in results/runs/]
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath)]
    pub out: Option<PathBuf>,
}

impl MeasureOptions {
    /// Before any key is known.
    pub fn limits(&self) -> Limits {
        self.limits_or(measure::usual_memory_limit(0), measure::DEFAULT_TURNS)
    }

    pub fn limits_beside(&self, keys: &Outline) -> Limits {
        self.limits_or(measure::usual_memory_limit(keys.further_bytes), measure::DEFAULT_TURNS)
    }

    pub fn has_memory_limit(&self) -> bool {
        self.memory_limit.is_some()
    }

    pub fn limits_or(&self, default_memory: u64, default_turns: usize) -> Limits {
        Limits {
            threads: self.threads.iter().copied().sorted().dedup().collect(),
            queries: self.queries.clone().into(),
            query_threads: self
                .query_threads
                .iter()
                .copied()
                .filter(|&count| count > 1)
                .sorted()
                .dedup()
                .collect(),
            turns: self.turns.unwrap_or(default_turns),
            timeout: self.timeout,
            // The rest of a container's memory is for the harness and the keys.
            memory: self
                .memory_limit
                .unwrap_or(default_memory)
                .min(system::memory_ceiling().map_or(u64::MAX, |limit| limit / 4 * 3)),
            counts: false,
        }
    }

    /// Ascending and distinct. Warns of more threads than cores.
    pub fn threads(&self) -> Vec<usize> {
        let threads: Vec<_> = self.threads.iter().copied().sorted().dedup().collect();
        let most = threads.iter().chain(&self.query_threads).copied().max().unwrap_or(1);
        let cores = system::usable_cores();
        if most > cores {
            let cores = units::plural(cores, "core");
            console::warn(format!("{most} threads share the {cores} that this process may use"));
        }
        threads
    }

    pub fn folder(&self) -> Result<PathBuf> {
        self.out.clone().map_or_else(results::new_folder, Ok)
    }
}

#[derive(Args)]
pub struct ExternalOptions {
    /// Add an outside program as a method; may be repeated. See docs/adding-a-method.md
    #[arg(long, value_name = "NAME=COMMAND", conflicts_with = "table")]
    pub external: Vec<Program>,
}

impl ExternalOptions {
    /// The built-in methods and the outside programs.
    pub fn contenders(&self, limits: &Limits) -> Result<Contenders> {
        let mut contenders = Contenders::built_in();
        for program in &self.external {
            ensure!(
                contenders.0.iter().all(|known| known.name() != program.name),
                "--external {} is given twice",
                program.name
            );
            contenders
                .0
                .push(Contender::External(program.clone(), measure::list(program, limits)?));
        }
        Ok(contenders)
    }
}

#[derive(Args)]
pub struct ReadOptions {
    /// Use plain medians of wall time, which do not allow for the machine's disturbance
    #[arg(long)]
    raw_times: bool,
}

impl ReadOptions {
    pub fn times(&self) -> Times {
        if self.raw_times { Times::Raw } else { Times::Steadied }
    }
}
