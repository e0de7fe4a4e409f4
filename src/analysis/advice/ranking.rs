//! Choosing configurations under constraints.

use crate::analysis::{Objective, Point, Winners, winners_within};
use crate::contenders;
use crate::text::units;
use itertools::Itertools;

const USUAL_TOP: usize = 3;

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
    /// Only what can be saved, and so embedded in a program.
    pub embeddable: bool,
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
                let found = units::rounded(point.load_factor, 6);
                (least / point.load_factor, format!("a load factor of {found}, under {least}"))
            });
        let limits = [
            most(self.max_bits, point.function_bits(), "bits per key"),
            most(self.max_table_bytes, point.space(), "bytes per key"),
            self.max_build_memory.and_then(|limit| memory_miss(point, limit)),
            most(self.max_build_ns, point.build(), "ns per key to build"),
            most(self.max_query_ns, point.query(), "ns per query"),
        ];
        let is_unsaved =
            self.embeddable && contenders::export(&point.spec).is_none_or(|it| !it.saves);
        let unsaved = is_unsaved.then(|| (f64::MAX, "no way to be saved".into()));
        limits.into_iter().chain([load_factor, unsaved]).flatten().collect()
    }

    /// The points that fit and may win, by ascending cost.
    pub fn rank<'a>(&self, points: &'a [Point], objective: Objective) -> Vec<&'a Point> {
        let mut fitting: Vec<_> = points.iter().filter(|point| point.may_win(objective)).collect();
        fitting.retain(|point| self.misses(point).is_empty());
        fitting.sort_by(|a, b| a.compare(b, objective));
        fitting
    }

    /// A limit on space is a budget, so that the verdict is that of its band.
    pub fn winners<'a>(&self, points: &'a [Point], objective: Objective) -> Option<Winners<'a>> {
        let mut others = *self;
        let budget = match points.first()?.is_table() {
            true => others.max_table_bytes.take(),
            false => others.max_bits.take(),
        };
        winners_within(others.rank(points, objective), budget.unwrap_or(f64::INFINITY), objective)
    }

    /// The point that misses by the smallest factors.
    pub fn nearest<'a>(&self, points: &'a [Point], objective: Objective) -> Option<&'a Point> {
        let distance =
            |point: &Point| self.misses(point).iter().map(|(factor, _)| factor).product::<f64>();
        let all = Self::default().rank(points, objective);
        all.into_iter().min_by(|a, b| distance(a).total_cmp(&distance(b)))
    }

    /// Names, for each method and flaw, the best point that fits and costs no more than `last_shown`.
    pub fn passed_over(
        &self,
        points: &[Point],
        objective: Objective,
        last_shown: Option<&Point>,
    ) -> Option<String> {
        let limit = last_shown.map_or(f64::MAX, |last| last.cost(objective));
        let mut flawed: Vec<_> = points.iter().filter(|point| point.flaw().is_some()).collect();
        flawed.retain(|point| self.misses(point).is_empty() && point.cost(objective) <= limit);
        flawed.sort_by(|a, b| a.compare(b, objective));
        let mut clauses = Vec::new();
        for point in flawed.iter().unique_by(|point| (&point.spec.method, point.flaw())) {
            clauses.push(format!("{}, which {}", point.spec.short(), point.flaw()?));
        }
        let is_fragile = flawed.iter().any(|point| point.failures.is_empty());
        let remedy = if is_fragile { " --allow-fragile takes such settings too." } else { "" };
        (!clauses.is_empty()).then(|| format!("Passed over: {}.{remedy}", clauses.join("; ")))
    }
}

fn memory_miss(point: &Point, limit: u64) -> Option<(f64, String)> {
    let Some(peak) = point.peak_bytes().map(|bytes| bytes * point.n as f64) else {
        return Some((f64::MAX, "no known peak of memory".into()));
    };
    let [found, most] = [peak as u64, limit].map(units::bytes);
    (peak > limit as f64)
        .then(|| (peak / limit as f64, format!("a peak of {found}, over the limit of {most}")))
}

/// The first, and then each that is clearly better in some way than all before it of its method.
fn alternatives<'a>(ranked: &[&'a Point]) -> Vec<&'a Point> {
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

/// Real alternatives, and others only to fill a number that was asked for. They keep their order.
pub fn shown<'a>(ranked: &[&'a Point], top: Option<usize>) -> Vec<&'a Point> {
    let mut different = alternatives(ranked);
    different.truncate(top.unwrap_or(USUAL_TOP));
    let mut spare = top.map_or(0, |top| top - different.len());
    let mut shown = Vec::new();
    for &point in ranked {
        if different.iter().any(|other| other.spec == point.spec) {
            shown.push(point);
        } else if spare > 0 {
            shown.push(point);
            spare -= 1;
        }
    }
    shown
}
