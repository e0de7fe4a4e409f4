//! What is measured of a function, and the words for it.

use serde::{Deserialize, Serialize};

#[derive(
    Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, clap::ValueEnum,
)]
pub enum Objective {
    Build,
    Query,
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
    pub const TIMES: [Self; 2] = [Self::Build, Self::Query];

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
