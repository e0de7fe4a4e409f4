//! What a method offers to a sweep.

use std::fmt::Display;

/// What a sweep asks for.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Request {
    /// 1 stands for minimal functions.
    pub load_factors: Vec<f64>,
    pub grid: Grid,
}

/// Values that replace SicHash's search by their product. An empty list means the default.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Grid {
    pub bucket_sizes: Vec<usize>,
    pub p1: Vec<f64>,
    pub p2: Vec<f64>,
}

impl Request {
    /// The load factors below 1.
    pub fn non_minimal(&self) -> impl Iterator<Item = f64> {
        self.load_factors.iter().copied().filter(|&load_factor| load_factor < 1.0)
    }

    pub fn wants_minimal(&self) -> bool {
        self.load_factors.contains(&1.0)
    }
}

/// One configuration of a ladder.
#[derive(Debug, Clone, PartialEq)]
pub struct Rung {
    /// As `key=value,...`; omitted parameters take their defaults.
    pub config: String,
    /// Pass 0 is the coarse one. Later passes refine it while the budget lasts.
    pub pass: u8,
}

/// Configurations from the quickest to build to the slowest. It stops at its first failure.
#[derive(Debug, Clone, PartialEq)]
pub struct Ladder {
    /// The load factor that it is meant for. A method's share of the budget grows with the number
    /// of load factors that it serves.
    pub load_factor: f64,
    pub rungs: Vec<Rung>,
}

impl Ladder {
    /// Rungs of `(pass, last value)`, where the value completes `prefix`, as in `"alpha=0.9,c="`.
    pub fn new<V: Display>(
        load_factor: f64,
        prefix: &str,
        rungs: impl IntoIterator<Item = (u8, V)>,
    ) -> Self {
        let rung = |(pass, value)| Rung { config: format!("{prefix}{value}"), pass };
        Self { load_factor, rungs: rungs.into_iter().map(rung).collect() }
    }

    /// [`new`](Self::new), for minimal functions.
    pub fn minimal<V: Display>(prefix: &str, rungs: impl IntoIterator<Item = (u8, V)>) -> Self {
        Self::new(1.0, prefix, rungs)
    }

    /// The same rungs, this many passes later.
    pub fn delayed(mut self, passes: u8) -> Self {
        self.rungs.iter_mut().for_each(|rung| rung.pass += passes);
        self
    }
}
