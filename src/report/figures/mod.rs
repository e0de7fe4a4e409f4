//! Figures, made from stored runs alone.
//!
//! A figure is first described as data (`chart`). Plotters then draws it (`layout`, `panel`) on a
//! `canvas`, from whose SVG each `format` is made.

mod axis;
mod canvas;
pub mod chart;
mod choice;
pub mod dominance;
mod exhibit;
mod font;
mod format;
pub mod growth;
pub mod layout;
pub mod machines;
mod marker;
mod panel;
pub mod pareto;
pub mod readers;
pub mod sample;
pub mod space_axis;
pub mod speed_up;
pub mod style;
mod tracks;

pub use axis::Axis;
pub use choice::{Choice, Files};
pub use exhibit::{Body, Exhibit};
pub use format::Format;
