//! Measuring one configuration at a time, each in a worker process under limits.
//!
//! A worker builds and verifies its function, and then stays idle between the turns in which its
//! queries are timed.

mod built_in;
pub mod callgrind;
mod clocks;
mod external;
mod gauges;
mod harness;
mod heap;
mod lookups;
mod pool;
mod program;
mod queries;
mod recorder;
mod stopwatch;
mod supervisor;
mod together;
mod turns;
mod verify;
pub mod worker;

pub use heap::CountingAllocator;
pub use pool::Member;
pub use queries::warming_time;
pub use recorder::{Recorder, TimeLimit};

use crate::contenders::{Listing, Program};
use crate::results::{Failure, Measurement, Queries, Spec, TableRecord};
use anyhow::{Result, anyhow};
use serde::{Deserialize, Serialize};
use std::path::PathBuf;
use std::time::Duration;

const DEFAULT_TIMEOUT: Duration = Duration::from_secs(30);
pub const DEFAULT_TURNS: usize = 100;

/// What one measurement may use.
#[derive(Debug, Clone)]
pub struct Limits {
    /// The thread limits of construction, ascending. Each setting is measured with each.
    pub threads: Vec<usize>,
    pub queries: Queries,
    /// The numbers of threads above one that query a function together, ascending.
    pub query_threads: Vec<usize>,
    /// How many turns each function takes in each query mode.
    pub turns: usize,
    /// `None` for the default.
    pub timeout: Option<Duration>,
    pub memory: u64,
    /// Whether to count under Callgrind, rather than to time.
    pub counts: bool,
}

impl Limits {
    /// To build or to query with.
    fn most_threads(&self) -> usize {
        self.threads.iter().chain(&self.query_threads).copied().max().unwrap_or(1)
    }

    /// The default is shorter for small sets, on which some libraries hang, and grows with large ones.
    pub fn timeout_for(&self, n: u64) -> Duration {
        let ample = Duration::from_secs(2) + Duration::from_micros(100 * n);
        let usual = ample.min(DEFAULT_TIMEOUT).max(Duration::from_micros(6 * n));
        self.timeout.unwrap_or(if self.counts { callgrind::SLOWDOWN * usual } else { usual })
    }
}

/// Three quarters of the memory that is free, beyond what the keys are still `going_to_take`. Half
/// of the rest is for idle workers. It is rounded, so that a resumed run seldom has another.
pub fn usual_memory_limit(going_to_take: u64) -> u64 {
    const IF_UNKNOWN: u64 = 8 << 30;
    const LEAST: u64 = 64 << 20;
    let Some(free) = crate::system::available_memory() else { return IF_UNKNOWN };
    let limit = (free.saturating_sub(going_to_take) / 4 * 3).max(LEAST);
    let unit = 1 << (limit.ilog2() - 3);
    limit / unit * unit
}

/// What a worker is asked to do.
#[derive(Debug, Serialize, Deserialize)]
enum Job {
    List {
        command: Vec<String>,
    },
    Measure {
        /// `None` for a built-in method.
        program: Option<Outside>,
        task: Box<Task>,
    },
}

/// An outside program, as its worker needs to know it.
#[derive(Debug, Serialize, Deserialize)]
struct Outside {
    command: Vec<String>,
    takes_turns: bool,
}

#[derive(Debug, Default, Serialize, Deserialize)]
struct Task {
    spec: Spec,
    n: u64,
    threads: usize,
    has_integers: bool,
    /// What an outside program is told of the keys.
    key_format: String,
    modes: Queries,
    query_threads: Vec<usize>,
    keys: PathBuf,
    queries: PathBuf,
    /// Where an outside program writes the value of each key.
    values: PathBuf,
    /// Where Callgrind writes, if the worker runs under it.
    counts: Option<PathBuf>,
    table: Option<TableRecord>,
    /// The checksum of an earlier build, which was verified.
    verified: Option<u64>,
    /// For a table that is checked: its lookups, and the absent keys.
    absent: Option<[PathBuf; 2]>,
}

type Outcome = Result<Measurement, Failure>;

/// Asks an outside program for its configurations.
pub fn list(program: &Program, limits: &Limits) -> Result<Listing> {
    let job = Job::List { command: program.command.clone() };
    // Programs may start slowly once, as when they compile themselves.
    let time = limits.timeout.unwrap_or_default().max(DEFAULT_TIMEOUT);
    let watch =
        supervisor::Watch { time, memory: limits.memory, allowance: 0, values: None, tick: &|| () };
    supervisor::supervise(&job, &watch)?.outcome.map_err(|failure: Failure| {
        anyhow!("--external {} did not list its configurations: {}", program.name, failure.message)
    })
}
