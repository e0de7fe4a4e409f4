//! Drawing one panel of a figure.

mod frame;
mod names;
mod regions;

use super::chart::{Dot, Emphasis, Mark, Panel};
use super::marker::{self, RADIUS};
use super::picture::font::SMALL;
use super::picture::{Group, Path, Shape, Spot, Text};
use super::style::{self, lighter};
use frame::Frame;
use phfbench_method::Style;

pub const SIZE: Spot = (440.0, 380.0);

const RIDGE: u32 = 0xFFE9A0;

/// How strongly a series is drawn.
#[derive(Clone, Copy)]
struct Pen {
    style: Style,
    /// Of the way to white.
    paleness: f64,
    width: f64,
    radius: f64,
}

impl Pen {
    fn new(style: Style) -> Self {
        Self { style, paleness: 0.0, width: 1.5, radius: RADIUS }
    }

    fn with(style: Style, emphasis: &Emphasis) -> Self {
        match emphasis {
            Emphasis::Receding => Self { style, paleness: 0.5, width: 0.8, radius: 2.8 },
            Emphasis::Usual => Self { style, paleness: 0.15, width: 1.1, radius: 3.3 },
            Emphasis::Leading(_) => Self { style, paleness: 0.0, width: 2.2, radius: 4.0 },
        }
    }

    fn colour(self) -> u32 {
        lighter(self.style.colour, self.paleness)
    }
}

pub fn draw(panel: &Panel) -> Shape {
    let has_strip = panel.marks.iter().any(|mark| matches!(mark, Mark::Band { .. }));
    let frame = Frame::new(panel, if has_strip { regions::STRIP_BOTTOM + 4.0 } else { 32.0 });
    let (bands, others): (Vec<_>, Vec<_>) =
        panel.marks.iter().partition(|mark| matches!(mark, Mark::Band { .. }));
    let drawn =
        |marks: Vec<&Mark>| marks.iter().map(|mark| draw_mark(&frame, mark)).collect::<Vec<_>>();
    let mut marks = drawn(others);
    marks.extend(names::draw(&frame, &panel.marks));
    let shapes = vec![
        Shape::marked("class", "ticks", frame.ticks()),
        Shape::marked("class", "strip", drawn(bands)),
        Shape::marked("class", "marks", marks),
        Shape::marked("class", "edges", frame.edges_and_names(&panel.title)),
    ];
    let attributes = vec![
        ("data-frame", format!("{:?}", [frame.left, frame.top, frame.right, frame.bottom])),
        ("data-x", panel.x.pieces()),
        ("data-y", panel.y.pieces()),
    ];
    Shape::Group(Group { attributes, shapes, ..Group::default() })
}

/// What a click on the legend hides.
fn of_series(style: Style, shapes: Vec<Shape>) -> Shape {
    Shape::marked("data-series", style::key(style), shapes)
}

fn draw_mark(frame: &Frame, mark: &Mark) -> Shape {
    let inside = |&(x, y): &(f64, f64)| frame.pinned(frame.at(x, y));
    let shapes = match mark {
        Mark::Line(style, dots) => return series(frame, Pen::new(*style), dots, true),
        Mark::Scatter(style, dots) => return series(frame, Pen::new(*style), dots, false),
        Mark::Front(style, dots, emphasis) => {
            return series(frame, Pen::with(*style, emphasis), dots, true);
        }
        Mark::Ridge(corners) => {
            let spots: Vec<_> = corners.iter().map(|&(x, y)| frame.at(x, y)).collect();
            return Shape::lines(frame.clipped(&spots), RIDGE, 10.0);
        }
        Mark::Band { from, to, leaders, is_sure } => {
            let [left, right] = [from, to].map(|&x| inside(&(x, frame.y.min)).0);
            return regions::band(left, right, leaders, *is_sure);
        }
        Mark::Patch { from, to, colour, is_sure } => {
            let from = inside(from);
            let to = inside(to);
            regions::patch((from.0, to.1), (to.0, from.1), *colour, *is_sure)
        }
        Mark::Rule { from, to, colour, label, label_at } => {
            rule([from, to].map(inside), *colour, label, *label_at)
        }
        Mark::Whiskers { style, median, half_width, quartiles, extremes } => {
            let ends = [extremes.0, extremes.1].map(|y| frame.at(median.x, y));
            let least = frame.at(median.x - half_width, quartiles.1);
            let most = frame.at(median.x + half_width, quartiles.0);
            vec![
                Shape::line(ends, style.colour, 1.0),
                Shape::rectangle(least, most, lighter(style.colour, 0.75), style.colour),
                dot(frame, Pen::new(*style), median),
            ]
        }
    };
    Shape::moved((0.0, 0.0), shapes)
}

fn rule([from, to]: [Spot; 2], colour: u32, label: &str, label_at: f64) -> Vec<Shape> {
    let along = |from: f64, to: f64| from + (to - from) * label_at;
    let runs_upwards = from.1 != to.1;
    let at = match runs_upwards {
        true => (from.0 + 9.0, along(from.1, to.1)),
        false => (along(from.0, to.0), to.1 + 9.0),
    };
    let runs = vec![vec![from, to]];
    let stroke = Some((colour, 1.0));
    vec![
        Shape::Path(Path { runs, stroke, fill: None, is_dashed: true }),
        Text { colour, runs_upwards, ..Text::new(label, at, SMALL, 0.5) }.into(),
    ]
}

fn series(frame: &Frame, pen: Pen, dots: &[Dot], is_joined: bool) -> Shape {
    let bar = |dot: &Dot| {
        let (low, high) = dot.interval?;
        frame.clipped(&[low, high].map(|y| frame.at(dot.x, y))).pop()
    };
    let mut shapes =
        vec![Shape::lines(dots.iter().filter_map(bar).collect(), lighter(pen.colour(), 0.5), 0.8)];
    if is_joined {
        let spots: Vec<_> = dots.iter().map(|dot| frame.at(dot.x, dot.y)).collect();
        shapes.push(Shape::lines(frame.clipped(&spots), pen.colour(), pen.width));
    }
    shapes.extend(dots.iter().map(|spot| dot(frame, pen, spot)));
    of_series(pen.style, shapes)
}

/// One that lies outside stands on the edge, with an arrowhead that points to it.
fn dot(frame: &Frame, pen: Pen, dot: &Dot) -> Shape {
    let truly = frame.at(dot.x, dot.y);
    let at = frame.pinned(truly);
    let (paleness, scale) = if dot.measured_once { (0.25, 0.8) } else { (0.0, 1.0) };
    let style = Style { colour: lighter(pen.colour(), paleness), ..pen.style };
    let mut shapes = vec![marker::draw((0.0, 0.0), style, scale * pen.radius)];
    let mut attributes = vec![("class", "dot".into())];
    attributes.extend(dot.point.clone().map(|key| ("data-point", key)));
    if at != truly {
        let (x, y) = if at.0 != truly.0 {
            ((truly.0 - at.0).signum(), 0.0)
        } else {
            (0.0, (truly.1 - at.1).signum())
        };
        let corner = |(out, aside): (f64, f64)| (x * out + y * aside, y * out + x * aside);
        shapes.push(Shape::line(
            [(6.0, -3.0), (9.5, 0.0), (6.0, 3.0)].map(corner),
            pen.colour(),
            1.3,
        ));
        attributes[0].1 += " outside";
    }
    Shape::Group(Group { at, attributes, tip: dot.tip.clone(), shapes })
}
