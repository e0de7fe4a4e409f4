//! Choosing configurations under constraints.

use super::{MIN_REPETITIONS, Objective, Point, leaders};

/// A function that is this much larger is not worse in a way that anyone would notice.
const SAME_SPACE: f64 = 1.02;

#[derive(Debug, Clone, Copy, Default)]
pub struct Constraints {
    pub max_bits: Option<f64>,
    pub min_load_factor: Option<f64>,
    pub max_build_ns: Option<f64>,
    pub max_query_ns: Option<f64>,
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
                        crate::units::rounded(point.load_factor, 6)
                    ),
                )
            });
        let limits = [
            most(self.max_bits, point.bits, "bits per key"),
            most(self.max_build_ns, point.build(), "ns per key to build"),
            most(self.max_query_ns, point.query(), "ns per query"),
        ];
        limits.into_iter().chain([load_factor]).flatten().collect()
    }

    /// The points that fit, by ascending cost.
    pub fn rank<'a>(&self, points: &'a [Point], objective: Objective) -> Vec<&'a Point> {
        let mut fitting =
            Vec::from_iter(points.iter().filter(|point| {
                self.misses(point).is_empty() && point.cost(objective).is_finite()
            }));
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

/// How the first of a ranking stands to the others.
#[derive(Debug, Clone, Copy, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Lead {
    Alone,
    TooFewRuns,
    BeyondNoise,
    WithinNoise,
    /// It is tied with a cheaper one, and better otherwise.
    BetterOtherwise,
}

/// Moves to the front the best of those that are tied with the first and in no other way worse.
pub fn prefer(ranked: &mut [&Point], objective: Objective) -> Lead {
    let [first, _, ..] = *ranked else { return Lead::Alone };
    let is_known = |point: &Point| {
        objective == Objective::Space || point.measurements.len() >= MIN_REPETITIONS
    };
    if !is_known(first) {
        return Lead::TooFewRuns;
    }
    let tied = leaders(ranked.iter().copied(), objective);
    let eligible =
        tied.iter().filter(|point| is_known(point) && is_no_worse(point, first, objective));
    let best = eligible.min_by(|a, b| overall_cost(a, first).total_cmp(&overall_cost(b, first)));
    match ranked.iter().position(|point| best.is_some_and(|best| best.spec == point.spec)) {
        Some(place @ 1..) => {
            ranked[..=place].rotate_right(1);
            Lead::BetterOtherwise
        }
        _ if tied.len() == 1 => Lead::BeyondNoise,
        _ if tied[1..].iter().any(|point| is_known(point)) => Lead::WithinNoise,
        _ => Lead::TooFewRuns,
    }
}

fn is_no_worse(point: &Point, leader: &Point, objective: Objective) -> bool {
    let is_no_slower = |(&time, leading): (&Objective, &super::Estimate)| {
        let may_be_equal =
            || point.times.get(&time)?.ratio_to(leading, 0.05).map(|(low, _)| low <= 1.0);
        time == objective || point.cost(time) <= leading.value || may_be_equal() == Some(true)
    };
    point.bits <= SAME_SPACE * leader.bits
        && point.reaches(leader.load_factor)
        && leader.times.iter().all(is_no_slower)
}

/// The product of space, slots per key and the times that `like` has.
fn overall_cost(point: &Point, like: &Point) -> f64 {
    like.times.keys().map(|&time| point.cost(time)).product::<f64>() * point.bits
        / point.load_factor
}
