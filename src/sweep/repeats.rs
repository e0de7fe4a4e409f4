//! Repeating the points that a verdict may rest on.

use crate::results::Spec;

/// A configuration whose rows at full size are all `ok`.
pub struct Measured<'a> {
    pub spec: &'a Spec,
    /// The index of its contender's offer.
    pub offer: usize,
    pub repetitions: usize,
    /// For one measurement.
    pub seconds: f64,
    pub last_start: f64,
    /// How much longer it takes than the nearest overall front, where it is its contender's best.
    pub lag: f64,
}

/// That the points within `lag` of an overall front have this many repetitions.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Quota {
    pub lag: f64,
    pub repetitions: usize,
}

impl Quota {
    /// The seconds that `point` still needs.
    pub fn owed(self, point: &Measured) -> f64 {
        let missing = if point.lag <= self.lag {
            self.repetitions.saturating_sub(point.repetitions)
        } else {
            0
        };
        missing as f64 * point.seconds
    }

    /// The point that has waited longest, which spreads repetitions over the run. If the time is
    /// too short for all, those furthest from a front give way, and then the costliest.
    pub fn next<'a, 'b>(
        self,
        points: impl Iterator<Item = &'b Measured<'a>>,
        mut seconds_left: f64,
    ) -> Option<&'b Measured<'a>> {
        let mut due = Vec::from_iter(points.filter(|point| self.owed(point) > 0.0));
        due.sort_by(|a, b| a.lag.total_cmp(&b.lag).then(self.owed(a).total_cmp(&self.owed(b))));
        let mut affordable = Vec::new();
        for point in due {
            if self.owed(point) < seconds_left {
                seconds_left -= self.owed(point);
                affordable.push(point);
            }
        }
        affordable.into_iter().min_by(|a, b| a.last_start.total_cmp(&b.last_start))
    }
}
