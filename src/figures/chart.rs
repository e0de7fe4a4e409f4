//! What a figure shows, as data.

use super::Axis;
use phfbench_competitors::Style;

pub struct Figure {
    pub title: String,
    /// How to read it; shown in the report.
    pub caption: String,
    pub columns: usize,
    pub panels: Vec<Panel>,
    pub legend: Vec<(String, Style)>,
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
    /// Shown on hover in the report.
    pub tip: String,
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
