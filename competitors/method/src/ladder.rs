//! What a method offers to a sweep.

use std::fmt::Display;

/// What a sweep asks for.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Request {
    /// 1 stands for minimal functions.
    pub load_factors: Vec<f64>,
    pub grid: Grid,
}

/// Values that replace SicHash's ladders by their product. An empty list means the default.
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
    /// Has no effect: a plan chooses the rungs.
    pub pass: u8,
}

/// Configurations in which one setting moves in small steps, from the easiest to the hardest.
///
/// A sweep tries them from coarse to fine, and passes over those beyond one that was too slow.
#[derive(Debug, Clone, PartialEq)]
pub struct Ladder {
    /// The least load factor that it is meant for.
    pub load_factor: f64,
    pub rungs: Vec<Rung>,
}

impl Ladder {
    /// Each value completes `prefix`, as in `"alpha=0.9,c="`.
    pub fn of<V: Display>(
        load_factor: f64,
        prefix: &str,
        values: impl IntoIterator<Item = V>,
    ) -> Self {
        Self::new(load_factor, prefix, values.into_iter().map(|value| (0, value)))
    }

    /// [`of`](Self::of) the values from `first` up or down to `last`, about `step` apart.
    pub fn stepping(load_factor: f64, prefix: &str, first: f64, last: f64, step: f64) -> Self {
        let steps = ((last - first).abs() / step).round() as u32;
        let value = |index| first + f64::from(index) * step.copysign(last - first);
        Self::of(load_factor, prefix, (0..=steps).map(value).map(crate::config::spell_real))
    }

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
