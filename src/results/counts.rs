//! What Callgrind counted of a construction or of queries.

use super::{CsvReader, Objective};
use anyhow::{Result, ensure};
use serde::{Deserialize, Serialize};

pub struct Event {
    pub name: &'static str,
    stem: &'static str,
    /// About the instructions that could have run in its time.
    pub weight: f64,
}

/// A miss of the last level is also one of the first, so it costs 35 in all.
pub const EVENTS: [Event; 4] = [
    Event { name: "instructions", stem: "instructions", weight: 1.0 },
    Event { name: "first-level misses", stem: "l1_misses", weight: 5.0 },
    Event { name: "last-level misses", stem: "ll_misses", weight: 30.0 },
    Event { name: "mispredicted branches", stem: "mispredictions", weight: 15.0 },
];

/// Of each of [`EVENTS`], per key or per query.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
pub struct Counts(pub [f64; EVENTS.len()]);

impl Counts {
    /// The one of middle cost.
    pub fn median(all: impl IntoIterator<Item = Self>) -> Option<Self> {
        let mut all: Vec<_> = all.into_iter().collect();
        all.sort_by(|a, b| a.cost().total_cmp(&b.cost()));
        all.get(all.len() / 2).copied()
    }

    pub fn instructions(&self) -> f64 {
        self.0[0]
    }

    pub fn cost(&self) -> f64 {
        self.0.iter().zip(&EVENTS).map(|(count, event)| count * event.weight).sum()
    }

    /// Each count and the cost, with its column.
    pub fn columns(&self, phase: Objective) -> impl Iterator<Item = (String, f64)> + use<> {
        let counts = EVENTS.iter().map(|event| event.stem).zip(self.0);
        counts.chain([("cost", self.cost())]).map(move |(stem, count)| (column(phase, stem), count))
    }

    /// `None` if the row has none.
    pub(super) fn read(reader: &CsvReader, phase: Objective) -> Result<Option<Self>> {
        let first = column(phase, EVENTS[0].stem);
        let Some(instructions) = reader.optional(&first)? else { return Ok(None) };
        ensure!(instructions > 0.0, "{first} is 0, in which nothing can be done");
        let mut counts = Self::default();
        for (count, event) in counts.0.iter_mut().zip(&EVENTS) {
            *count = reader.number(&column(phase, event.stem))?;
        }
        Ok(Some(counts))
    }
}

fn column(phase: Objective, stem: &str) -> String {
    format!(
        "{}_{stem}{}",
        phase.of_function().name(),
        if phase == Objective::Build { "_per_key" } else { "" }
    )
}

/// What counts depend on, besides the keys and the [`Build`](super::Build).
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Counting {
    pub valgrind: String,
    /// The simulated ones, as valgrind's flags.
    pub caches: String,
    pub libc: String,
}
