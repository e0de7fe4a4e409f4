//! What is measured of a function, and the words for it.

use phfbench_method::Mode;
use serde::{Deserialize, Serialize};

#[derive(
    Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, clap::ValueEnum,
)]
pub enum Objective {
    Build,
    Query,
    Latency,
    Batch,
    #[value(skip)]
    TableBuild,
    #[value(skip)]
    Lookup,
    #[value(skip)]
    LookupLatency,
    Space,
}

pub struct Words {
    /// In flags, and as the stem of columns.
    pub name: &'static str,
    /// Of measurements.csv.
    pub column: &'static str,
    /// Of a table.
    pub heading: &'static str,
    pub winner: &'static str,
    /// The stem of its figure's files.
    pub file: &'static str,
    pub title: &'static str,
    pub axis: &'static str,
}

impl Objective {
    /// Those of a function.
    pub const TIMES: [Self; 4] = [Self::Build, Self::Query, Self::Latency, Self::Batch];

    pub const TABLE_TIMES: [Self; 3] = [Self::TableBuild, Self::Lookup, Self::LookupLatency];

    /// The times that every timed row has.
    pub const USUAL: [Self; 2] = [Self::Build, Self::Query];

    /// The ways to query, as `--queries` names them.
    pub const QUERIES: [(Self, &str, Mode); 3] = [
        (Self::Query, "throughput", Mode::Throughput),
        (Self::Latency, "latency", Mode::Latency),
        (Self::Batch, "batch", Mode::Batch),
    ];

    pub fn all_times() -> impl Iterator<Item = Self> {
        Self::TIMES.into_iter().chain(Self::TABLE_TIMES)
    }

    /// Its like in a whole table.
    pub fn of_table(self) -> Self {
        match self {
            Self::Build => Self::TableBuild,
            Self::Query => Self::Lookup,
            Self::Latency => Self::LookupLatency,
            other => other,
        }
    }

    pub fn is_building(self) -> bool {
        matches!(self, Self::Build | Self::TableBuild)
    }

    /// The times that only some runs have.
    pub fn optional() -> impl Iterator<Item = Self> {
        Self::TIMES.into_iter().filter(|time| !Self::USUAL.contains(time))
    }

    pub fn name(self) -> &'static str {
        self.words().name
    }

    pub fn words(self) -> Words {
        match self {
            Self::Build => Words {
                name: "build",
                column: "build_ns_per_key",
                heading: "build ns/key",
                winner: "fastest build",
                file: "construction",
                title: "Construction throughput",
                axis: "Construction (million keys/s)",
            },
            Self::Query => Words {
                name: "query",
                column: "query_ns",
                heading: "query ns",
                winner: "fastest query",
                file: "query",
                title: "Query time",
                axis: "Query time (ns)",
            },
            Self::Latency => Words {
                name: "latency",
                column: "latency_ns",
                heading: "latency ns",
                winner: "lowest latency",
                file: "latency",
                title: "Latency of dependent queries",
                axis: "Latency (ns)",
            },
            Self::Batch => Words {
                name: "batch",
                column: "batch_ns",
                heading: "batch ns",
                winner: "fastest batch",
                file: "batch",
                title: "Query time in batches",
                axis: "Time per query in a batch (ns)",
            },
            Self::TableBuild => Words {
                name: "table_build",
                column: "table_build_ns_per_key",
                heading: "table build ns/key",
                winner: "fastest build",
                file: "table-construction",
                title: "Construction of whole tables",
                axis: "Construction (million keys/s)",
            },
            Self::Lookup => Words {
                name: "lookup",
                column: "lookup_ns",
                heading: "lookup ns",
                winner: "fastest lookup",
                file: "lookup",
                title: "Lookup time",
                axis: "Lookup time (ns)",
            },
            Self::LookupLatency => Words {
                name: "lookup_latency",
                column: "lookup_latency_ns",
                heading: "lookup latency ns",
                winner: "lowest latency",
                file: "lookup-latency",
                title: "Latency of dependent lookups",
                axis: "Latency (ns)",
            },
            Self::Space => Words {
                name: "space",
                column: "bits_per_key",
                heading: "bits/key",
                winner: "smallest",
                file: "space",
                title: "Space",
                axis: "Space (bits per key)",
            },
        }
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
