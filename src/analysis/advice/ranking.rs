//! Choosing configurations under constraints.

use crate::analysis::{Objective, Point, leaders};

/// A function that is this much larger is not worse in a way that anyone would notice.
const SAME_SPACE: f64 = 1.02;

/// Nor is one that takes this much longer. However wide an interval is, it makes no slower one equal.
const SAME_TIME: f64 = 1.03;

/// By these factors another setting of the same method is worth a line.
const CLEARLY_SMALLER: f64 = 1.15;
const CLEARLY_FASTER: f64 = 1.5;

#[derive(Debug, Clone, Copy, Default)]
pub struct Constraints {
    pub max_bits: Option<f64>,
    pub min_load_factor: Option<f64>,
    pub max_build_ns: Option<f64>,
    pub max_query_ns: Option<f64>,
    pub max_table_bytes: Option<f64>,
    /// In all, beyond the keys.
    pub max_build_memory: Option<u64>,
}

impl Constraints {
    /// Each constraint that `point` breaks: by which factor, and in words.
    pub fn misses(&self, point: &Point) -> Vec<(f64, String)> {
        let most = |limit: Option<f64>, value: f64, unit: &str| {
            let limit = limit.filter(|&limit| value > limit)?;
            Some((value / limit, format!("{value:.3} {unit}, over the limit of {limit}")))
        };
        let load_factor =
            self.min_load_factor.filter(|&least| !point.reaches(least)).map(|least| {
                (
                    least / point.load_factor,
                    format!(
                        "a load factor of {}, under {least}",
                        crate::text::units::rounded(point.load_factor, 6)
                    ),
                )
            });
        let limits = [
            most(self.max_bits, point.function_bits(), "bits per key"),
            most(self.max_table_bytes, point.space(), "bytes per key"),
            self.max_build_memory.and_then(|limit| memory_miss(point, limit)),
            most(self.max_build_ns, point.build(), "ns per key to build"),
            most(self.max_query_ns, point.query(), "ns per query"),
        ];
        let unreliable = unreliability(point).map(|words| (1.0, words));
        limits.into_iter().chain([load_factor, unreliable]).flatten().collect()
    }

    /// The points that fit, by ascending cost.
    pub fn rank<'a>(&self, points: &'a [Point], objective: Objective) -> Vec<&'a Point> {
        let mut fitting: Vec<_> = points
            .iter()
            .filter(|point| self.misses(point).is_empty() && point.cost(objective).is_finite())
            .collect();
        fitting.sort_by(|a, b| {
            a.cost(objective).total_cmp(&b.cost(objective)).then(a.bits.total_cmp(&b.bits))
        });
        fitting
    }

    /// The point that misses by the smallest factors.
    pub fn nearest<'a>(&self, points: impl Iterator<Item = &'a Point>) -> Option<&'a Point> {
        let distance =
            |point: &Point| self.misses(point).iter().map(|(factor, _)| factor).product::<f64>();
        points.min_by(|a, b| distance(a).total_cmp(&distance(b)))
    }
}

/// What was built only some of the time is no advice, whatever the constraints.
pub fn unreliability(point: &Point) -> Option<String> {
    let status = point.failures.first()?;
    let tries = point.failures.len() + point.measurements.len();
    Some(format!("the status `{status}` in {} of {tries} tries", point.failures.len()))
}

fn memory_miss(point: &Point, limit: u64) -> Option<(f64, String)> {
    let Some(peak) = point.peak_bytes().map(|bytes| bytes * point.n as f64) else {
        return Some((f64::MAX, "no known peak of memory".into()));
    };
    let [found, most] = [peak as u64, limit].map(crate::text::units::bytes);
    (peak > limit as f64)
        .then(|| (peak / limit as f64, format!("a peak of {found}, over the limit of {most}")))
}

/// The first, and then each that is clearly better in some way than all before it of its method.
pub fn alternatives<'a>(ranked: &[&'a Point]) -> Vec<&'a Point> {
    let mut chosen: Vec<&Point> = Vec::new();
    for &point in ranked {
        let stands_for_it = |earlier: &&Point| {
            let is_as_fast = |time| earlier.cost(time) <= CLEARLY_FASTER * point.cost(time);
            earlier.spec.method == point.spec.method
                && earlier.bits <= CLEARLY_SMALLER * point.bits
                && (point.is_table() || earlier.reaches(1.0) || !point.reaches(1.0))
                && point.times.keys().copied().all(is_as_fast)
        };
        if !chosen.iter().any(stands_for_it) {
            chosen.push(point);
        }
    }
    chosen
}

/// How the first of a ranking stands to the others.
#[derive(Debug, Clone, Copy, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Lead {
    Alone,
    TooFewRuns,
    /// A setting that the run left out could beat it.
    Unfinished,
    BeyondNoise,
    WithinNoise,
    /// It is tied with a cheaper one, and better otherwise.
    BetterOtherwise,
}

/// Moves to the front the best of those that are tied with the first and in no way worse.
pub fn prefer(ranked: &mut [&Point], objective: Objective) {
    let Some(&first) = ranked.first().filter(|first| first.is_confirmed(objective)) else { return };
    let tied = leaders(ranked.iter().copied(), objective);
    let eligible =
        tied.iter().filter(|point| point.is_confirmed(objective) && is_no_worse(point, first));
    let best = eligible.min_by(|a, b| overall_cost(a, first).total_cmp(&overall_cost(b, first)));
    if let Some(place) =
        ranked.iter().position(|point| best.is_some_and(|best| best.spec == point.spec))
    {
        ranked[..=place].rotate_right(1);
    }
}

/// How the first of the `shown` stands to the others of them. The risk is shared among all `ranked`.
pub fn lead(shown: &[&Point], ranked: &[&Point], objective: Objective) -> Lead {
    if shown.iter().any(|point| point.lacks_rivals) {
        return Lead::Unfinished;
    }
    let [first, second, ..] = *shown else { return Lead::Alone };
    let mut tied = leaders(ranked.iter().copied(), objective);
    let was_promoted =
        tied[0].spec != first.spec && second.cost(objective) <= first.cost(objective);
    tied.retain(|point| shown[1..].iter().any(|other| other.spec == point.spec));
    if !first.is_confirmed(objective) {
        Lead::TooFewRuns
    } else if was_promoted {
        Lead::BetterOtherwise
    } else if tied.is_empty() {
        Lead::BeyondNoise
    } else if tied.iter().any(|point| point.is_confirmed(objective)) {
        Lead::WithinNoise
    } else {
        Lead::TooFewRuns
    }
}

fn is_no_worse(point: &Point, leader: &Point) -> bool {
    let is_no_slower = |time| point.cost(time) <= SAME_TIME * leader.cost(time);
    point.bits <= SAME_SPACE * leader.bits
        && (point.is_table() || point.reaches(leader.load_factor))
        && leader.times.keys().copied().all(is_no_slower)
}

/// The product of space, slots per key and the times that `like` has.
fn overall_cost(point: &Point, like: &Point) -> f64 {
    let slots = if point.is_table() { 1.0 } else { 1.0 / point.load_factor };
    like.times.keys().copied().map(|time| point.cost(time)).product::<f64>() * point.bits * slots
}
