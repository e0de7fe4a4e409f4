//! The shapes that stand for a series.

use super::picture::{Path, Shape, Spot, WHITE};
use phfbench_method::{Marker, Style};
use std::f64::consts::TAU;

/// In pixels.
pub const RADIUS: f64 = 4.4;

pub fn draw((x, y): Spot, style: Style, radius: f64) -> Shape {
    let corner = |(distance, turn): (f64, f64)| {
        let (sine, cosine) = (turn * TAU).sin_cos();
        (x + radius * distance * sine, y - radius * distance * cosine)
    };
    Shape::Path(Path {
        runs: vec![outline(style.marker).into_iter().map(corner).collect()],
        fill: Some(if style.filled { style.colour } else { WHITE }),
        stroke: (!style.filled).then_some((style.colour, radius / 3.0)),
        is_dashed: false,
    })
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
        Marker::Diamond => repeated(4, 0.0, &[(1.3, 0.0)]),
        Marker::TriangleUp => repeated(3, 0.0, triangle),
        Marker::TriangleRight => repeated(3, 0.25, triangle),
        Marker::TriangleDown => repeated(3, 0.5, triangle),
        Marker::TriangleLeft => repeated(3, 0.75, triangle),
        Marker::Star => repeated(5, 0.0, &[(1.5, 0.0), (0.68, 0.1)]),
        Marker::Plus => repeated(4, 0.0, arm),
        Marker::Cross => repeated(4, 0.125, arm),
        Marker::Hourglass => crossed(0.0),
        Marker::Bowtie => crossed(0.25),
        _ => repeated(4, 0.125, &[(1.25, 0.0)]),
    }
}
