//! Figures, made from stored runs alone.
//!
//! A figure is first described as data (`chart`), then laid out as shapes (`panel`, `layout`), which
//! `picture` writes.

mod axis;
pub mod chart;
mod choice;
pub mod dominance;
mod exhibit;
mod layout;
pub mod marker;
pub mod panel;
pub mod pareto;
pub mod picture;
pub mod sample;
pub mod space_axis;
pub mod speed_up;
pub mod style;

pub use axis::Axis;
pub use choice::Choice;
pub use exhibit::{Body, Exhibit};
pub use picture::Format;
