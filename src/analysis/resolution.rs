//! What a plan can tell about the settings that it leaves out.

use super::{Objective, Point};
use crate::results::HUGE_FROM;

/// How much better than its measured neighbours a setting may be that a plan leaves out.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Resolution {
    /// The share of a function's bits that it may save.
    space: f64,
    /// How many times as fast it may be.
    pub time: f64,
}

impl Resolution {
    /// A plan has a contesting method within 5% of the best that its search found, and a search
    /// passes over what gains under 8%. Every plan is so dense around each need's leader.
    pub const DENSE: Self = Self { space: 0.03, time: 1.15 };

    /// The plan of huge sets has nothing but the leaders and their nearest rivals.
    pub fn of_sweep(n: u64) -> Self {
        if n < HUGE_FROM { Self::DENSE } else { Self { space: 1.0, time: f64::INFINITY } }
    }

    /// The least budget that an untried neighbour of the point may fit.
    pub fn least_space(self, point: &Point) -> f64 {
        point.subject.space(point.bits - self.space * point.function_bits())
    }

    /// Whether an untried neighbour of `rival` may be as good as `best`.
    pub fn may_match(self, rival: &Point, best: &Point, objective: Objective) -> bool {
        match objective {
            Objective::Space => self.least_space(rival) <= best.space(),
            _ => rival.cost(objective) <= self.time * best.cost(objective),
        }
    }
}
