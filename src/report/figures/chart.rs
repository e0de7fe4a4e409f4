//! What a figure shows, as data.

use super::Axis;
use crate::analysis::{Objective, Point};
use phfbench_method::Style;

pub struct Figure {
    pub title: String,
    /// How to read it.
    pub caption: String,
    pub columns: usize,
    pub panels: Vec<Panel>,
    pub legend: Vec<(String, Style)>,
}

impl Figure {
    pub fn dots(&self) -> impl Iterator<Item = &Dot> {
        self.panels.iter().flat_map(|panel| &panel.marks).flat_map(|mark| match mark {
            Mark::Line(_, dots) | Mark::Front(_, dots, ..) | Mark::Scatter(_, dots) => &dots[..],
            _ => &[],
        })
    }
}

pub struct Panel {
    pub title: String,
    pub x: Axis,
    pub y: Axis,
    /// Drawn in order.
    pub marks: Vec<Mark>,
}

impl Panel {
    /// With a logarithmic axis around their dots.
    pub fn of_lines(title: &str, x: &Axis, label: &str, lines: Vec<(Style, Vec<Dot>)>) -> Self {
        let y = Axis::logarithmic(label, lines.iter().flat_map(|line| &line.1).map(|dot| dot.y));
        let marks = lines.into_iter().map(|(style, dots)| Mark::Line(style, dots)).collect();
        Self { title: title.into(), x: x.clone(), y, marks }
    }
}

#[derive(Clone, Default)]
pub struct Dot {
    pub x: f64,
    pub y: f64,
    /// Shown on hover.
    pub tip: String,
    /// The ends of the 95% interval of `y`.
    pub interval: Option<(f64, f64)>,
    /// Drawn small and pale.
    pub measured_once: bool,
    /// Drawn in a ring: it wins nothing, as it may not build next time.
    pub has_flaw: bool,
    /// Whether it is a variant of ours, which is in no paper.
    pub is_own_variant: bool,
    /// The [`key`] of its point, if it has one.
    pub point: Option<String>,
}

/// Names a point within a page.
pub fn key(point: &Point) -> String {
    let name = format!("{} {} {}", point.n, point.thread_limit, point.spec);
    format!("{:x}", xxhash_rust::xxh3::xxh3_64(name.as_bytes()))
}

impl Dot {
    pub fn new(x: f64, y: f64, tip: String) -> Self {
        Self { x, y, tip, ..Self::default() }
    }

    pub fn placing(point: &Point, x: f64, y: f64) -> Self {
        Self {
            measured_once: point.measurements.len() == 1,
            has_flaw: point.flaw().is_some(),
            is_own_variant: crate::contenders::is_own_variant(&point.spec),
            point: Some(key(point)),
            ..Self::new(x, y, point.describe())
        }
    }

    /// At the `height` of one of the point's figures.
    pub fn of_point(
        x: f64,
        point: &Point,
        objective: Objective,
        height: impl Fn(f64) -> f64,
    ) -> Self {
        let interval = point.interval(objective).map(|(low, high)| (height(low), height(high)));
        let placed = Self::placing(point, x, height(point.cost(objective)));
        let measured_once = match point.rests_on_turns(objective) {
            true => !point.is_confirmed(objective),
            false => placed.measured_once,
        };
        Self { interval, measured_once, ..placed }
    }
}

/// Millions per second, from nanoseconds each.
pub fn throughput(nanoseconds: f64) -> f64 {
    1000.0 / nanoseconds
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Emphasis {
    /// It is named only where there is room.
    Usual,
    /// What the run is about. It is named, and not drawn as a leader unless it is one.
    Subject,
    Leading,
}

pub enum Mark {
    /// Markers, joined by a line.
    Line(Style, Vec<Dot>),
    /// The same among many, with its name beside it.
    Front(Style, Vec<Dot>, Emphasis, String),
    /// A broad line behind the others.
    Ridge(Vec<(f64, f64)>),
    /// A part of the strip above the panel, which names who leads there.
    Band {
        from: f64,
        to: f64,
        leaders: Vec<(String, Style)>,
        is_sure: bool,
    },
    Scatter(Style, Vec<Dot>),
    /// A dashed line between two points, with a label below its end.
    Rule {
        from: (f64, f64),
        to: (f64, f64),
        colour: u32,
        label: &'static str,
    },
    /// A rectangle between two corners, in a pale shade of the colour. Hatched unless it is sure.
    Patch {
        from: (f64, f64),
        to: (f64, f64),
        colour: u32,
        is_sure: bool,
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
