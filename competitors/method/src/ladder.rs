//! What a method offers to a sweep.

use crate::config::spell_real;
use std::fmt::Display;

/// What a sweep asks a method for.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Request {
    /// 1 stands for minimal functions.
    pub load_factors: Vec<f64>,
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

/// Configurations in which one setting moves in small steps, from the easiest to the hardest.
///
/// A sweep tries them from coarse to fine, and passes over those beyond one that was too slow.
#[derive(Debug, Clone, PartialEq)]
pub struct Ladder {
    /// The least load factor that the ladder is meant for.
    pub load_factor: f64,
    /// Each is a configuration as `key=value,...`; omitted parameters take their defaults.
    pub rungs: Vec<String>,
}

impl Ladder {
    /// A ladder on which each value completes `prefix`, as in `"alpha=0.9,c="`.
    pub fn of<V: Display>(
        load_factor: f64,
        prefix: &str,
        values: impl IntoIterator<Item = V>,
    ) -> Self {
        let rungs = values.into_iter().map(|value| format!("{prefix}{value}")).collect();
        Self { load_factor, rungs }
    }

    /// A ladder of the values from `first` up or down to `last`, about `step` apart.
    pub fn stepping(load_factor: f64, prefix: &str, first: f64, last: f64, step: f64) -> Self {
        let steps = ((last - first).abs() / step).round() as u32;
        let value = |index| first + f64::from(index) * step.copysign(last - first);
        Self::of(load_factor, prefix, (0..=steps).map(value).map(spell_real))
    }
}
