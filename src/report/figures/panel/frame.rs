//! A panel's rectangle and its axes.

use super::SIZE;
use crate::report::figures::Axis;
use crate::report::figures::chart::Panel;
use crate::report::figures::picture::font::Font;
use crate::report::figures::picture::{BLACK, Shape, Spot, Text, WHITE};

const TICK: f64 = 4.0;
const GRID: u32 = 0xE9E9E9;

pub struct Frame<'a> {
    pub left: f64,
    pub top: f64,
    pub right: f64,
    pub bottom: f64,
    pub x: &'a Axis,
    pub y: &'a Axis,
}

impl<'a> Frame<'a> {
    pub fn new(panel: &'a Panel, top: f64) -> Self {
        Self {
            left: 68.0,
            top,
            right: SIZE.0 - 18.0,
            bottom: SIZE.1 - 52.0,
            x: &panel.x,
            y: &panel.y,
        }
    }

    /// It may lie outside.
    pub fn at(&self, x: f64, y: f64) -> Spot {
        let across = self.x.share(x);
        let up = self.y.share(y);
        (self.left + across * (self.right - self.left), self.bottom - up * (self.bottom - self.top))
    }

    /// The nearest spot that lies inside.
    pub fn pinned(&self, (x, y): Spot) -> Spot {
        (x.clamp(self.left, self.right), y.clamp(self.top, self.bottom))
    }

    /// The parts of a line that lie inside.
    pub fn clipped(&self, spots: &[Spot]) -> Vec<Vec<Spot>> {
        let mut runs: Vec<Vec<Spot>> = Vec::new();
        for pair in spots.windows(2) {
            let Some([from, to]) =
                clip(pair[0], pair[1], (self.left, self.top), (self.right, self.bottom))
            else {
                continue;
            };
            match runs.last_mut() {
                Some(run) if run.last() == Some(&from) => run.push(to),
                _ => runs.push(vec![from, to]),
            }
        }
        runs
    }

    /// With the grid and the break of the scale, all of which a zoom replaces.
    pub fn ticks(&self) -> Vec<Shape> {
        let font = Font::plain(14.0);
        let mut shapes = Vec::new();
        for (value, text) in &self.x.ticks {
            let x = self.at(*value, self.y.min).0;
            shapes.push(Shape::line([(x, self.top), (x, self.bottom)], GRID, 1.0));
            shapes.push(Shape::line([(x, self.bottom), (x, self.bottom + TICK)], BLACK, 1.0));
            shapes.push(Text::new(text, (x, self.bottom + 15.0), font, 0.5).into());
        }
        for (value, text) in &self.y.ticks {
            let y = self.at(self.x.min, *value).1;
            shapes.push(Shape::line([(self.left, y), (self.right, y)], GRID, 1.0));
            shapes.push(Shape::line([(self.left - TICK, y), (self.left, y)], BLACK, 1.0));
            shapes.push(Text::new(text, (self.left - 7.0, y), font, 1.0).into());
        }
        if let Some(knee) = self.x.knee() {
            let x = self.at(knee, self.y.min).0;
            shapes.insert(
                0,
                Shape::rectangle((x, self.top), (self.right, self.bottom), 0xF3F3F3, WHITE),
            );
            let slash = |x: f64| vec![(x - 2.0, self.bottom + 5.0), (x + 2.0, self.bottom - 5.0)];
            shapes.push(Shape::lines(vec![slash(x - 2.0), slash(x + 2.0)], BLACK, 1.0));
        }
        shapes
    }

    pub fn edges_and_names(&self, title: &str) -> Vec<Shape> {
        let font = Font::plain(15.0);
        let centre = (self.left + self.right) / 2.0;
        let corners = [(self.left, self.top), (self.left, self.bottom), (self.right, self.bottom)];
        let y_name = Text::new(&self.y.label, (14.0, (self.top + self.bottom) / 2.0), font, 0.5);
        vec![
            Shape::line(corners, BLACK, 1.0),
            Text::new(title, (centre, 17.0), Font::bold(15.0), 0.5).into(),
            Text::new(&self.x.label, (centre, self.bottom + 36.0), font, 0.5).into(),
            Text { runs_upwards: true, ..y_name }.into(),
        ]
    }
}

/// The part of a segment between two corners, after Liang and Barsky.
pub fn clip(from: Spot, to: Spot, least: Spot, most: Spot) -> Option<[Spot; 2]> {
    let mut enter = 0.0f64;
    let mut leave = 1.0f64;
    for (start, end, low, high) in
        [(from.0, to.0, least.0, most.0), (from.1, to.1, least.1, most.1)]
    {
        if start == end {
            (low..=high).contains(&start).then_some(())?;
            continue;
        }
        let [a, b] = [low, high].map(|edge| (edge - start) / (end - start));
        (enter, leave) = (enter.max(a.min(b)), leave.min(a.max(b)));
    }
    let along = |t: f64| (from.0 * (1.0 - t) + to.0 * t, from.1 * (1.0 - t) + to.1 * t);
    (enter <= leave).then(|| [enter, leave].map(along))
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_segment_ends_at_the_edge_in_its_own_direction() {
        let clip = |from, to| super::clip(from, to, (0.0, 0.0), (10.0, 10.0));
        assert_eq!(clip((5.0, 5.0), (15.0, 7.0)), Some([(5.0, 5.0), (10.0, 6.0)]));
        assert_eq!(clip((11.0, 0.0), (11.0, 9.0)), None);
        assert_eq!(clip((9.0, -5.0), (15.0, 1.0)), None);
    }
}
