//! Putting a name beside each leading line, where it covers least.

use super::frame::Frame;
use super::of_series;
use crate::report::figures::canvas::{Spot, at, moved_to};
use crate::report::figures::chart::{Emphasis, Mark};
use crate::report::figures::font::Font;
use crate::report::figures::style::darker;
use anyhow::Result;
use plotters::prelude::DrawingBackend;
use plotters::style::text_anchor::HPos;

const FONT: Font = Font::bold(13.0);

/// Between the spots that stand for a line, in pixels.
const STEP: f64 = 5.0;

/// A spot that is taken, and how bad it is to cover it.
type Obstacle = (Spot, f64);

pub fn draw(frame: &Frame) -> Result<()> {
    let mut obstacles = Vec::new();
    let mut leading = Vec::new();
    for mark in &frame.panel.marks {
        if let Mark::Rule { from, to, .. } = mark {
            let spots = between(frame.spot(*from), frame.spot(*to));
            // Its label stands below it.
            obstacles.extend(spots.flat_map(|(x, y)| [((x, y), 2.0), ((x, y + 10.0), 2.0)]));
        }
        let Mark::Front(style, dots, emphasis) = mark else { continue };
        let points: Vec<_> = dots.iter().map(|dot| (dot.x, dot.y)).collect();
        let mut own: Vec<_> = points.iter().map(|&point| frame.pinned(frame.spot(point))).collect();
        for pair in frame.clipped(&points).iter().flat_map(|run| run.windows(2)) {
            own.extend(between(frame.spot(pair[0]), frame.spot(pair[1])));
        }
        let weight = if *emphasis == Emphasis::Receding { 1.0 } else { 4.0 };
        obstacles.extend(own.iter().map(|&spot| (spot, weight)));
        if let Emphasis::Leading(name) = emphasis {
            leading.push((FONT.fitted(name, 120.0), *style, own));
        }
    }
    // Short lines have the fewest places to choose from.
    leading.sort_by_key(|(_, _, own)| own.len());
    for (name, style, own) in leading {
        let half = (FONT.width(&name) / 2.0 + 4.0, FONT.size / 2.0 + 4.0);
        let Some((beside, centre)) = best_place(frame, &own, half, &obstacles) else { continue };
        let taken = between((centre.0 - half.0, centre.1), (centre.0 + half.0, centre.1));
        obstacles.extend(taken.flat_map(|(x, y)| [-5.0, 5.0].map(|up| ((x, y + up), 100.0))));
        // A zoom moves the spot on the line, and the name keeps its distance.
        let attributes = [of_series(style), moved_to(frame.area.map_coordinate(&at(beside)))];
        let offset = at((centre.0 - beside.0, centre.1 - beside.1));
        let font = FONT.style(darker(style.colour), HPos::Center);
        frame
            .canvas
            .group(&attributes, "", || frame.canvas.clone().draw_text(&name, &font, offset))?;
    }
    Ok(())
}

fn between(from: Spot, to: Spot) -> impl Iterator<Item = Spot> {
    let steps = ((to.0 - from.0).hypot(to.1 - from.1) / STEP).ceil().max(1.0);
    let along =
        move |share: f64| (from.0 + share * (to.0 - from.0), from.1 + share * (to.1 - from.1));
    (0..=steps as usize).map(move |step| along(step as f64 / steps))
}

/// A spot on the line, and the centre of a box with these half sides that touches it there.
fn best_place(
    frame: &Frame,
    line: &[Spot],
    half: Spot,
    obstacles: &[Obstacle],
) -> Option<(Spot, Spot)> {
    let sides = [
        (0.0, -1.0),
        (-1.0, 0.0),
        (1.0, 0.0),
        (0.0, 1.0),
        (-0.9, -0.9),
        (0.9, 0.9),
        (0.9, -0.9),
        (-0.9, 0.9),
    ];
    let beside =
        |&(x, y): &Spot| sides.map(|(dx, dy)| (x + dx * (half.0 + 4.0), y + dy * (half.1 + 3.0)));
    let fits = |&(x, y): &Spot| {
        [(x - half.0, y - half.1 + 4.0), (x + half.0, y + half.1)]
            .iter()
            .all(|&corner| frame.pinned(corner) == corner)
    };
    let cost = |(x, y): Spot| {
        let mut cost = 0.0;
        for &(spot, weight) in obstacles {
            let distance = ((spot.0 - x).abs() - half.0).max((spot.1 - y).abs() - half.1);
            // Near another line it could be taken for that one's name.
            cost += weight * if distance < 0.0 { 20.0 } else { f64::from(distance < 9.0) };
        }
        cost
    };
    let mut places = Vec::new();
    for spot in line {
        places.extend(
            beside(spot).into_iter().filter(fits).map(|centre| (cost(centre), *spot, centre)),
        );
    }
    places.into_iter().min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, spot, centre)| (spot, centre))
}
