//! What a figure shows, as data.

use super::Axis;
use crate::analysis::{Objective, Point};
use phfbench_competitors::Style;

pub struct Figure {
    pub title: String,
    /// How to read it.
    pub caption: String,
    /// Sentences that follow the caption.
    pub notes: Vec<String>,
    pub columns: usize,
    pub panels: Vec<Panel>,
    pub legend: Vec<(String, Style)>,
}

impl Figure {
    /// All that a reader needs besides the picture.
    pub fn explanation(&self) -> String {
        self.notes.iter().fold(self.caption.clone(), |text, note| format!("{text} {note}"))
    }
}

pub struct Panel {
    pub title: String,
    pub x: Axis,
    pub y: Axis,
    /// Drawn in order.
    pub marks: Vec<Mark>,
}

pub struct Dot {
    pub x: f64,
    pub y: f64,
    /// Shown on hover.
    pub tip: String,
    /// The ends of the 95% interval of `y`.
    pub interval: Option<(f64, f64)>,
    /// Drawn small and pale.
    pub measured_once: bool,
}

/// Explains the dots of [`Dot::of_point`].
pub const UNCERTAINTY: &str = "Bars are 95% intervals. A small pale marker was measured once.";

impl Dot {
    pub fn new(x: f64, y: f64, tip: String) -> Self {
        Self { x, y, tip, interval: None, measured_once: false }
    }

    /// At the `height` of one of the point's figures.
    pub fn of_point(
        x: f64,
        point: &Point,
        objective: Objective,
        height: impl Fn(f64) -> f64,
    ) -> Self {
        Self {
            x,
            y: height(point.cost(objective)),
            tip: point.describe(),
            interval: point.interval(objective).map(|(low, high)| (height(low), height(high))),
            measured_once: point.measurements.len() == 1,
        }
    }
}

/// Millions per second, from nanoseconds each.
pub fn throughput(nanoseconds: f64) -> f64 {
    1000.0 / nanoseconds
}

pub enum Mark {
    /// Markers, joined by a line.
    Line(Style, Vec<Dot>),
    Scatter(Style, Vec<Dot>),
    /// A dashed line between two points, with a label along it.
    Rule {
        from: (f64, f64),
        to: (f64, f64),
        colour: u32,
        label: &'static str,
        /// The share of the way at which the label is centred.
        label_at: f64,
    },
    /// A rectangle between two corners, in a pale shade of the colour.
    Patch {
        from: (f64, f64),
        to: (f64, f64),
        colour: u32,
    },
    /// A box of the quartiles with whiskers to the extremes, and the marker on the median.
    Whiskers {
        style: Style,
        median: Dot,
        half_width: f64,
        quartiles: (f64, f64),
        extremes: (f64, f64),
    },
}
