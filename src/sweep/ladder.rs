//! What a few tries say of a whole ladder.

use super::costs::Costs;
use crate::analysis::Point;
use crate::results::{Row, Spec, Status};
use std::collections::HashMap;
use std::ops::Range;

/// A load factor that is an outcome may be lower at full size, and need a rung this far below all
/// that were tried.
const BELOW: usize = 3;

/// This many crashes beyond the rungs that were built end a ladder, as one other failure does.
const CRASHES: usize = 4;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Try {
    None,
    Failed,
    /// Some libraries crash now and then, on settings between two that work.
    Crashed,
    Built(Costs),
}

/// The outcome of each configuration that has a row.
pub struct Outcomes<'a>(HashMap<&'a Spec, Try>);

impl<'a> Outcomes<'a> {
    /// One that ever failed counts as failed, so that it is not tried again.
    pub fn new(rows: &'a [Row], points: &'a [Point], costs: fn(&Point) -> Costs) -> Self {
        let built = points.iter().map(|point| (&point.spec, Try::Built(costs(point))));
        let failed = rows.iter().filter_map(|row| match row.status() {
            Status::Ok => None,
            Status::Crashed => Some((&row.spec, Try::Crashed)),
            _ => Some((&row.spec, Try::Failed)),
        });
        Self(built.chain(failed).collect())
    }

    pub fn of(&self, spec: &Spec) -> Try {
        self.0.get(spec).copied().unwrap_or(Try::None)
    }
}

/// The tries of one ladder, by rung.
pub struct Tries {
    pub all: Vec<Try>,
    /// The rungs that were built.
    pub built: Vec<(usize, Costs)>,
}

impl Tries {
    pub fn new(tries: impl Iterator<Item = Try>) -> Self {
        let (all, mut built) = (Vec::from_iter(tries), Vec::new());
        for (rung, outcome) in all.iter().enumerate() {
            if let Try::Built(costs) = outcome {
                built.push((rung, *costs));
            }
        }
        Self { all, built }
    }

    /// The rungs between the failures on either side of those that were built.
    pub fn open(&self) -> Range<usize> {
        let (lowest, highest) = match (self.built.first(), self.built.last()) {
            (Some(lowest), Some(highest)) => (lowest.0, highest.0),
            _ => (0, 0),
        };
        let start = self.end_along((0..lowest).rev()).map_or(0, |end| end + 1);
        start..self.end_along(highest..self.all.len()).unwrap_or(self.all.len())
    }

    fn end_along(&self, mut rungs: impl Iterator<Item = usize>) -> Option<usize> {
        let mut crashes = 0;
        rungs.find(|&rung| {
            crashes += usize::from(self.all[rung] == Try::Crashed);
            self.all[rung] == Try::Failed || crashes == CRASHES
        })
    }

    /// `rung` if it is untried. If it crashed, the nearest open one that is.
    pub fn untried_for(&self, rung: usize) -> Option<usize> {
        let untried = self.open().filter(|&other| self.all[other] == Try::None);
        let nearest = untried.min_by_key(|other| other.abs_diff(rung))?;
        (nearest == rung || self.all[rung] == Try::Crashed).then_some(nearest)
    }

    /// The costs of a rung that was built, or that lies between two such, or just below.
    pub fn estimate(&self, rung: usize) -> Option<Costs> {
        match self.all[rung] {
            Try::Built(costs) => Some(costs),
            Try::Failed | Try::Crashed => None,
            Try::None => {
                let line = self.line(rung)?;
                let is_just_below = line.share < 0.0 && self.built[0].0 - rung <= BELOW;
                (line.is_between() || (is_just_below && self.load_is_an_outcome()))
                    .then(|| line.costs())
            }
        }
    }

    /// The line through the two built rungs around `rung`, or else through the two nearest.
    pub fn line(&self, rung: usize) -> Option<Line> {
        let last_pair = self.built.len().checked_sub(2)?;
        let pair =
            self.built.partition_point(|built| built.0 < rung).saturating_sub(1).min(last_pair);
        let [(first, from), (second, to)] = [self.built[pair], self.built[pair + 1]];
        Some(Line { from, to, share: (rung as f64 - first as f64) / (second - first) as f64 })
    }

    /// Whether its load factor follows from the setting that moves.
    pub fn load_is_an_outcome(&self) -> bool {
        self.built.windows(2).any(|two| (two[0].1.load_factor - two[1].1.load_factor).abs() > 0.003)
    }
}

/// A place on the line through two functions.
pub struct Line {
    pub from: Costs,
    pub to: Costs,
    /// 0 at `from`, and 1 at `to`.
    pub share: f64,
}

impl Line {
    pub fn is_between(&self) -> bool {
        (0.0..=1.0).contains(&self.share)
    }

    pub fn costs(&self) -> Costs {
        self.from.combine(&self.to, |from, to| from + self.share * (to - from))
    }
}
