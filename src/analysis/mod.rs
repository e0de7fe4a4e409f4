//! Pure functions from rows to medians, fronts, winners and comparisons.

pub mod compare;
mod fronts;
mod points;
pub mod recommend;
pub mod statistics;

pub use crate::results::Objective;
pub use fronts::{best_within, front, lower_bound};
pub use points::{Group, MIN_REPETITIONS, Point, groups, points};
