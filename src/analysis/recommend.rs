//! Choosing configurations under constraints.

use super::{Objective, Point};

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

    /// The points that fit, best first.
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
    pub fn nearest<'a>(&self, points: &'a [Point]) -> Option<&'a Point> {
        let distance =
            |point: &Point| self.misses(point).iter().map(|(factor, _)| factor).product::<f64>();
        points.iter().min_by(|a, b| distance(a).total_cmp(&distance(b)))
    }
}
