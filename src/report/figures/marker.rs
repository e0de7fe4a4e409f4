//! The shapes that stand for a series.

use super::canvas::{Canvas, Drawn, Spot, at, moved_to, pen, rgb};
use phfbench_method::{Marker, Style};
use plotters::element::{Drawable, PointCollection};
use plotters::prelude::{Color, DrawingBackend, WHITE};
use plotters_backend::BackendCoord;
use std::f64::consts::TAU;

/// In pixels.
pub const RADIUS: f64 = 4.4;

/// As a multiple of the marker's radius.
const RING: f64 = 1.9;

/// A marker as an element of plotters, in data coordinates or in those of an area.
pub struct Symbol<'a, Place> {
    pub place: Place,
    pub style: Style,
    pub radius: f64,
    /// For the report's script.
    pub attributes: Vec<(&'static str, String)>,
    pub tip: &'a str,
    /// The direction of an arrowhead beside it.
    pub arrow: Option<Spot>,
    pub has_ring: bool,
}

impl<Place> Symbol<'_, Place> {
    pub fn new(place: Place, style: Style, radius: f64) -> Self {
        Self { place, style, radius, attributes: Vec::new(), tip: "", arrow: None, has_ring: false }
    }

    fn draw_at_origin(&self, canvas: &mut Canvas) -> Drawn {
        let Style { colour, marker, filled } = self.style;
        if self.has_ring {
            let mut ring = corners_of(Marker::Circle, RING * self.radius);
            ring.extend_from_within(..2);
            canvas.draw_path(ring, &pen(0x000000, 0.8))?;
        }
        let mut corners = corners_of(marker, self.radius);
        canvas.fill_polygon(corners.clone(), &if filled { rgb(colour) } else { WHITE }.filled())?;
        if !filled {
            // Going on past the start joins the last corner as the others are.
            corners.extend_from_within(..2);
            canvas.draw_path(corners, &pen(colour, self.radius / 3.0))?;
        }
        let Some((x, y)) = self.arrow else { return Ok(()) };
        let corner = |(out, aside): Spot| at((x * out + y * aside, y * out + x * aside));
        canvas.draw_path([(6.0, -3.0), (9.5, 0.0), (6.0, 3.0)].map(corner), &pen(colour, 1.3))
    }
}

impl<'a, Place> PointCollection<'a, Place> for &'a Symbol<'_, Place> {
    type Point = &'a Place;
    type IntoIter = [&'a Place; 1];

    fn point_iter(self) -> Self::IntoIter {
        [&self.place]
    }
}

impl<Place> Drawable<Canvas> for Symbol<'_, Place> {
    fn draw<I: Iterator<Item = BackendCoord>>(
        &self,
        places: I,
        canvas: &mut Canvas,
        _: (u32, u32),
    ) -> Drawn {
        let attributes: Vec<_> = places.map(moved_to).chain(self.attributes.clone()).collect();
        canvas.clone().group(&attributes, self.tip, || self.draw_at_origin(canvas))
    }
}

fn corners_of(marker: Marker, radius: f64) -> Vec<BackendCoord> {
    let mut corners = Vec::new();
    for (distance, turn) in outline(marker) {
        let (sine, cosine) = (turn * TAU).sin_cos();
        corners.push(at((radius * distance * sine, -radius * distance * cosine)));
    }
    corners
}

/// Each corner's distance from the centre, and its direction in turns from the top.
fn outline(marker: Marker) -> Vec<(f64, f64)> {
    let repeated = |times: u8, start: f64, corners: &[(f64, f64)]| {
        let copy = |index| {
            corners.iter().map(move |&(distance, turn)| {
                (distance, start + turn + f64::from(index) / f64::from(times))
            })
        };
        (0..times).flat_map(copy).collect()
    };
    let triangle = &[(1.35, 0.0)];
    let arm = &[(1.35, -0.045), (1.35, 0.045), (0.53, 0.125)];
    let crossed = |start: f64| [0.125, 0.625, 0.375, 0.875].map(|turn| (1.6, start + turn)).into();
    match marker {
        Marker::Circle => repeated(20, 0.0, &[(1.0, 0.0)]),
        Marker::Pentagon => repeated(5, 0.0, &[(1.2, 0.0)]),
        Marker::Diamond => repeated(4, 0.0, &[(1.3, 0.0)]),
        Marker::TriangleUp => repeated(3, 0.0, triangle),
        Marker::TriangleRight => repeated(3, 0.25, triangle),
        Marker::TriangleDown => repeated(3, 0.5, triangle),
        Marker::TriangleLeft => repeated(3, 0.75, triangle),
        Marker::Star => repeated(5, 0.0, &[(1.5, 0.0), (0.68, 0.1)]),
        Marker::Plus => repeated(4, 0.0, arm),
        Marker::Cross => repeated(4, 0.125, arm),
        Marker::Bar => repeated(2, 0.25, &[(1.6, -0.065), (1.6, 0.065)]),
        Marker::Hourglass => crossed(0.0),
        Marker::Bowtie => crossed(0.25),
        _ => repeated(4, 0.125, &[(1.25, 0.0)]),
    }
}
