//! SicHash's grid of load factor, bucket size, p1 and p2, and the sample of keys that shows it.

use phfbench_method::Ladder;
use phfbench_ours::MINIMAL_ALPHA;
use std::fmt::Display;

/// Fewer keys have no sample.
const SAMPLED_FROM: u64 = 150_000;

/// The size of the sample that a sweep of `n` keys takes.
pub fn sample_size(n: u64) -> Option<u64> {
    (n >= SAMPLED_FROM).then(|| (n / 50).clamp(50_000, 250_000))
}

/// A try on a sample of `size` keys is stopped after this long.
pub fn seconds_on_sample(size: u64) -> f64 {
    3e-6 * size as f64 + 0.1
}

/// Values whose product replaces SicHash's ladders. An empty list means the default.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Grid {
    pub bucket_sizes: Vec<usize>,
    pub p1: Vec<f64>,
    pub p2: Vec<f64>,
}

impl Grid {
    /// The method that has these parameters.
    pub const METHOD: &str = "sichash";

    /// The grid of the sample, unless the command line gives one.
    pub fn usual() -> Self {
        Self {
            bucket_sizes: vec![500, 5000],
            p1: vec![0.2, 0.35, 0.5, 0.65],
            p2: vec![0.1, 0.3, 0.5],
        }
    }

    /// Every point is a ladder of its own, so that none hides another.
    pub fn ladders(&self, load_factors: &[f64]) -> Vec<Ladder> {
        let mut ladders = Vec::new();
        for &load_factor in load_factors {
            let minimal = load_factor == 1.0;
            let alpha = if minimal { MINIMAL_ALPHA } else { load_factor };
            for b in settings("b", &self.bucket_sizes) {
                for p1 in settings("p1", &self.p1) {
                    for p2 in settings("p2", &self.p2) {
                        let config = format!("alpha={alpha},minimal={minimal}{b}{p1}{p2}");
                        ladders.push(Ladder::of(load_factor, "", [config]));
                    }
                }
            }
        }
        ladders
    }
}

/// Each value as a further setting of a SPEC, or one empty setting if there are no values.
fn settings(name: &str, values: &[impl Display]) -> Vec<String> {
    if values.is_empty() {
        return vec![String::new()];
    }
    values.iter().map(|value| format!(",{name}={value}")).collect()
}
