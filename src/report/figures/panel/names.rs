//! Putting a name beside each leading line, where it covers least.

use super::frame::Frame;
use super::of_series;
use crate::report::figures::chart::{Emphasis, Mark};
use crate::report::figures::picture::font::Font;
use crate::report::figures::picture::{Shape, Spot, Text};
use crate::report::figures::style::darker;

const FONT: Font = Font::bold(13.0);

/// Between the spots that stand for a line, in pixels.
const STEP: f64 = 5.0;

/// A spot that is taken, and how bad it is to cover it.
type Obstacle = (Spot, f64);

pub fn draw(frame: &Frame, marks: &[Mark]) -> Vec<Shape> {
    let mut obstacles = Vec::new();
    let mut leading = Vec::new();
    for mark in marks {
        if let Mark::Rule { from, to, .. } = mark {
            let spots = between(frame.at(from.0, from.1), frame.at(to.0, to.1));
            // Its label stands below it.
            obstacles.extend(spots.flat_map(|(x, y)| [((x, y), 2.0), ((x, y + 10.0), 2.0)]));
        }
        let Mark::Front(style, dots, emphasis) = mark else { continue };
        let spots: Vec<_> = dots.iter().map(|dot| frame.at(dot.x, dot.y)).collect();
        let mut own: Vec<_> = spots.iter().map(|&spot| frame.pinned(spot)).collect();
        own.extend(
            frame
                .clipped(&spots)
                .iter()
                .flat_map(|run| run.windows(2))
                .flat_map(|pair| between(pair[0], pair[1])),
        );
        let weight = if *emphasis == Emphasis::Receding { 1.0 } else { 4.0 };
        obstacles.extend(own.iter().map(|&spot| (spot, weight)));
        if let Emphasis::Leading(name) = emphasis {
            leading.push((FONT.fitted(name, 120.0), *style, own));
        }
    }
    // Short lines have the fewest places to choose from.
    leading.sort_by_key(|(_, _, own)| own.len());
    let mut shapes = Vec::new();
    for (name, style, own) in leading {
        let half = (FONT.width(&name) / 2.0 + 4.0, FONT.size / 2.0 + 4.0);
        let Some(centre) = best_place(frame, &own, half, &obstacles) else { continue };
        let taken = between((centre.0 - half.0, centre.1), (centre.0 + half.0, centre.1));
        obstacles.extend(taken.flat_map(|(x, y)| [-5.0, 5.0].map(|up| ((x, y + up), 100.0))));
        let text = Text { colour: darker(style.colour), ..Text::new(&name, centre, FONT, 0.5) };
        shapes.push(of_series(style, vec![text.into()]));
    }
    shapes
}

fn between(from: Spot, to: Spot) -> impl Iterator<Item = Spot> {
    let steps = ((to.0 - from.0).hypot(to.1 - from.1) / STEP).ceil().max(1.0);
    let along =
        move |share: f64| (from.0 + share * (to.0 - from.0), from.1 + share * (to.1 - from.1));
    (0..=steps as usize).map(move |step| along(step as f64 / steps))
}

/// The centre of a box with these half sides that touches the line.
fn best_place(frame: &Frame, line: &[Spot], half: Spot, obstacles: &[Obstacle]) -> Option<Spot> {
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
    let places = line.iter().flat_map(beside).filter(fits).map(|place| (cost(place), place));
    places.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, place)| place)
}
