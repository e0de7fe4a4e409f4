//! Putting a name beside each line, where it covers least.

use super::frame::Frame;
use super::of_series;
use crate::report::figures::canvas::{Spot, at, moved_to};
use crate::report::figures::chart::{Dot, Emphasis, Mark};
use crate::report::figures::font::Font;
use crate::report::figures::style::darker;
use anyhow::Result;
use plotters::prelude::DrawingBackend;
use plotters::style::text_anchor::HPos;

/// Between the spots that stand for a line, in pixels.
const STEP: f64 = 5.0;

/// What it costs a name to cover one such spot, and to come near it.
const COVERING: f64 = 20.0;
const NEARING: f64 = 1.0;

/// A spot that is taken, and how bad it is to cover it.
type Obstacle = (Spot, f64);

pub fn draw(frame: &Frame) -> Result<()> {
    let mut obstacles = Vec::new();
    let mut lines = Vec::new();
    for mark in &frame.panel.marks {
        if let Mark::Rule { from, to, .. } = mark {
            // Its label stands below it.
            let spots = between(frame.spot(*from), frame.spot(*to));
            obstacles.extend(spots.flat_map(|(x, y)| [((x, y), 1.0), ((x, y + 10.0), 1.0)]));
        }
        if let Mark::Front(style, dots, emphasis, name) = mark {
            let spots = spots(frame, dots);
            obstacles.extend(spots.iter().map(|&spot| (spot, 1.0)));
            lines.push((*emphasis, spots, *style, name));
        }
    }
    // Short lines have the fewest places to choose from.
    lines.sort_by_key(|(emphasis, spots, ..)| (*emphasis == Emphasis::Usual, spots.len()));
    for (emphasis, spots, style, name) in lines {
        let font = Font { size: 13.0, is_bold: emphasis == Emphasis::Leading };
        let name = font.fitted(name, 120.0);
        let half = (font.width(&name) / 2.0 + 2.0, font.size / 2.0 + 2.0);
        let Some((cost, beside, centre)) = best_place(frame, &spots, half, &obstacles) else {
            continue;
        };
        if emphasis == Emphasis::Usual && cost >= 1.5 * COVERING {
            continue;
        }
        let taken = between((centre.0 - half.0, centre.1), (centre.0 + half.0, centre.1));
        obstacles.extend(taken.flat_map(|(x, y)| [-5.0, 5.0].map(|up| ((x, y + up), 5.0))));
        // A zoom moves the spot on the line, and the name keeps its distance.
        let attributes = [of_series(style), moved_to(frame.area.map_coordinate(&at(beside)))];
        let offset = at((centre.0 - beside.0, centre.1 - beside.1));
        let font = font.style(darker(style.colour), HPos::Center);
        frame
            .canvas
            .group(&attributes, "", || frame.canvas.clone().draw_text(&name, &font, offset))?;
    }
    Ok(())
}

/// Those that stand for a line and its markers.
fn spots(frame: &Frame, dots: &[Dot]) -> Vec<Spot> {
    let points: Vec<_> = dots.iter().map(|dot| (dot.x, dot.y)).collect();
    let mut spots: Vec<_> = points.iter().map(|&point| frame.pinned(frame.spot(point))).collect();
    for pair in frame.clipped(&points).iter().flat_map(|run| run.windows(2)) {
        spots.extend(between(frame.spot(pair[0]), frame.spot(pair[1])));
    }
    spots
}

fn between(from: Spot, to: Spot) -> impl Iterator<Item = Spot> {
    let steps = ((to.0 - from.0).hypot(to.1 - from.1) / STEP).ceil().max(1.0);
    let along =
        move |share: f64| (from.0 + share * (to.0 - from.0), from.1 + share * (to.1 - from.1));
    (0..=steps as usize).map(move |step| along(step as f64 / steps))
}

/// The cost, a spot on the line, and the centre of a box with these half sides that touches it there.
fn best_place(
    frame: &Frame,
    line: &[Spot],
    half: Spot,
    obstacles: &[Obstacle],
) -> Option<(f64, Spot, Spot)> {
    let mut places = Vec::new();
    for &spot in line {
        for (right, down) in [(0, -1), (-1, 0), (1, 0), (0, 1), (-1, -1), (1, 1), (1, -1), (-1, 1)]
        {
            let gap = if right * down == 0 { 4.0 } else { 1.0 };
            let x = spot.0 + f64::from(right) * (half.0 + gap);
            let y = spot.1 + f64::from(down) * (half.1 + gap);
            let corners = [(x - half.0, y - half.1), (x + half.0, y + half.1)];
            if corners.iter().any(|&corner| frame.pinned(corner) != corner) {
                continue;
            }
            let mut cost = 0.0;
            for &(other, weight) in obstacles {
                let distance = ((other.0 - x).abs() - half.0).max((other.1 - y).abs() - half.1);
                if distance < 0.0 {
                    cost += weight * COVERING;
                } else if distance < 7.0 && !line.contains(&other) {
                    // Near another line it could be taken for that one's name.
                    cost += weight * NEARING;
                }
            }
            places.push((cost, spot, (x, y)));
        }
    }
    places.into_iter().min_by(|a, b| a.0.total_cmp(&b.0))
}
