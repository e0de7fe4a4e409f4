//! Pure functions from rows to estimates, fronts, winners and comparisons.

mod bands;
pub mod compare;
pub mod disturbance;
mod estimate;
mod fronts;
mod groups;
mod points;
pub mod recommend;
#[cfg(test)]
pub mod simulation;
pub mod statistics;
mod steady;
mod winners;

pub use crate::results::Objective;
pub use bands::{Band, bands};
pub use estimate::Estimate;
pub use fronts::{best_within, front, lower_bound};
pub use groups::{Group, groups};
pub use points::{MIN_REPETITIONS, Point, points};
pub use winners::{Winners, leaders, winners};
