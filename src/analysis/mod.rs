//! Pure functions from rows to estimates, fronts, winners and comparisons.

pub mod advice;
mod bands;
pub mod compare;
pub mod disturbance;
mod estimate;
mod fronts;
mod groups;
pub mod growth;
pub mod machines;
mod points;
mod resolution;
#[cfg(test)]
pub mod simulation;
pub mod statistics;
mod steady;
pub mod turns;
mod winners;

pub use crate::results::Objective;
pub use bands::{Band, bands};
pub use estimate::Estimate;
pub use fronts::{best_within, front, lag, lower_bound};
pub use groups::{Group, all_groups, groups};
pub use points::{MIN_REPETITIONS, Point, by_size_and_threads, points, points_queried_by};
pub use resolution::Resolution;
pub use winners::{Lead, Winners, leaders, winners, winners_within};
