//! What is measured, of what, and the names of that in files.

use phfbench_method::Mode;
use serde::{Deserialize, Serialize};

/// What is measured.
#[derive(
    Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, clap::ValueEnum,
)]
pub enum Objective {
    Build,
    Query,
    Latency,
    Batch,
    Space,
    // The product of space, slots per key, construction time and query time.
    Balance,
}

impl Objective {
    /// The times that every timed row has of its function.
    pub const USUAL: [Self; 2] = [Self::Build, Self::Query];

    /// The times that only some runs have.
    pub const OPTIONAL: [Self; 2] = [Self::Latency, Self::Batch];

    /// The ways to query, as `--queries` names them.
    pub const QUERIES: [(Self, &str, Mode); 3] = [
        (Self::Query, "throughput", Mode::Throughput),
        (Self::Latency, "latency", Mode::Latency),
        (Self::Batch, "batch", Mode::Batch),
    ];

    /// Whether it is the time of a way to query.
    pub fn is_query(self) -> bool {
        Self::QUERIES.iter().any(|query| query.0 == self)
    }

    /// The query loop that this objective times. Those that time none get the plain one.
    pub fn mode(self) -> Mode {
        let query = Self::QUERIES.into_iter().find(|query| query.0 == self);
        query.map_or(Mode::Throughput, |(_, _, mode)| mode)
    }

    pub const fn of(self, subject: Subject) -> Metric {
        Metric { subject, objective: self }
    }

    pub const fn of_function(self) -> Metric {
        self.of(Subject::Function)
    }
}

/// What it is measured of.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Subject {
    #[default]
    Function,
    /// A function with its keys and values, or a hash map.
    Table,
}

impl Subject {
    /// The times that can be measured of this subject.
    pub fn times(self) -> impl Iterator<Item = Metric> {
        use Objective::{Batch, Build, Latency, Query};
        let objectives: &[Objective] = match self {
            Self::Function => &[Build, Query, Latency, Batch],
            Self::Table => &[Build, Query, Latency],
        };
        objectives.iter().map(move |objective| objective.of(self))
    }

    /// Its times but that of construction.
    pub fn queries(self) -> impl Iterator<Item = Metric> {
        self.times().filter(|time| time.objective != Objective::Build)
    }

    /// The unit in which its space is shown, for each key.
    pub fn space_unit(self) -> &'static str {
        match self {
            Self::Function => "bits",
            Self::Table => "bytes",
        }
    }

    /// A number of bits in [`space_unit`](Self::space_unit).
    pub fn space(self, bits: f64) -> f64 {
        match self {
            Self::Function => bits,
            Self::Table => bits / 8.0,
        }
    }
}

/// One objective of one subject.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(try_from = "String", into = "&str")]
pub struct Metric {
    pub subject: Subject,
    pub objective: Objective,
}

impl Metric {
    /// Those of functions, and then those of tables.
    pub fn all_times() -> impl Iterator<Item = Self> {
        Subject::Function.times().chain(Subject::Table.times())
    }

    /// The metric's name in files, which is also the stem of its columns.
    pub fn name(self) -> &'static str {
        match (self.objective, self.subject) {
            (Objective::Build, Subject::Function) => "build",
            (Objective::Query, Subject::Function) => "query",
            (Objective::Latency, Subject::Function) => "latency",
            (Objective::Build, Subject::Table) => "table_build",
            (Objective::Query, Subject::Table) => "lookup",
            (Objective::Latency, Subject::Table) => "lookup_latency",
            (Objective::Batch, _) => "batch",
            (Objective::Space, _) => "space",
            (Objective::Balance, _) => "balance",
        }
    }

    /// The unit of a time.
    pub fn unit(self) -> &'static str {
        if self.objective == Objective::Build { "ns/key" } else { "ns" }
    }

    /// A time's column in `measurements.csv`.
    pub fn column(self) -> String {
        format!("{}_{}", self.name(), self.unit().replace('/', "_per_"))
    }

    /// Its name in a sentence.
    pub fn words(self) -> String {
        self.name().replace('_', " ")
    }

    /// A time's heading for a reader.
    pub fn heading(self) -> String {
        format!("{} {}", self.words(), self.unit())
    }
}

/// What a turn times: a metric, with so many threads querying at once.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct Series {
    pub metric: Metric,
    pub threads: usize,
}

impl Series {
    pub fn alone(metric: Metric) -> Self {
        Self { metric, threads: 1 }
    }
}

impl From<Metric> for &str {
    fn from(metric: Metric) -> Self {
        metric.name()
    }
}

impl TryFrom<String> for Metric {
    type Error = String;

    fn try_from(name: String) -> Result<Self, String> {
        let found = Self::all_times().find(|metric| metric.name() == name);
        found.ok_or_else(|| format!("`{name}` is no time that phfbench measures"))
    }
}

/// The ways to query that a run measures. Independent queries are always among them.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(from = "Vec<String>", into = "Vec<String>")]
pub struct Queries([bool; Objective::QUERIES.len()]);

impl Queries {
    pub fn each(self) -> impl Iterator<Item = (Objective, &'static str, Mode)> {
        let wanted = Objective::QUERIES.into_iter().zip(self.0);
        wanted
            .filter(|&(query, wanted)| wanted || query.0 == Objective::Query)
            .map(|(query, _)| query)
    }
}

impl From<Vec<String>> for Queries {
    fn from(names: Vec<String>) -> Self {
        let is_named = |name| names.iter().any(|given| given == name);
        Self(Objective::QUERIES.map(|(time, name, _)| time != Objective::Query && is_named(name)))
    }
}

impl From<Queries> for Vec<String> {
    fn from(queries: Queries) -> Self {
        queries.each().map(|(_, name, _)| name.into()).collect()
    }
}
