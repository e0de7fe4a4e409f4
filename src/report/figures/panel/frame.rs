//! A panel's chart, with its axes.

use super::SIZE;
use crate::report::figures::Axis;
use crate::report::figures::canvas::{Area, Canvas, Spot, at, fine, pen, rgb};
use crate::report::figures::chart::Panel;
use crate::report::figures::font::Font;
use anyhow::Result;
use plotters::prelude::*;
use plotters::style::text_anchor::HPos;

/// The edges of the plotting area, in the panel's pixels.
pub const LEFT: f64 = 68.0;
pub const RIGHT: f64 = SIZE.0 - 18.0;
pub const BOTTOM: f64 = SIZE.1 - 52.0;

const MARGIN: f64 = 6.0;
const GRID: u32 = 0xE9E9E9;

pub struct Frame<'a> {
    pub canvas: &'a Canvas,
    /// The whole panel.
    pub area: &'a Area,
    pub chart: ChartContext<'a, Canvas, Cartesian2d<Axis, Axis>>,
    pub panel: &'a Panel,
    pub top: f64,
}

impl<'a> Frame<'a> {
    pub fn new(canvas: &'a Canvas, area: &'a Area, panel: &'a Panel, top: f64) -> Result<Self> {
        let chart = ChartBuilder::on(area)
            .margin_bottom(fine(MARGIN))
            .margin_top(fine(top))
            .margin_right(fine(SIZE.0 - RIGHT))
            .x_label_area_size(fine(SIZE.1 - BOTTOM - MARGIN))
            .y_label_area_size(fine(LEFT))
            .build_cartesian_2d(panel.x.clone(), panel.y.clone())?;
        Ok(Self { canvas, area, chart, panel, top })
    }

    /// It may lie outside.
    pub fn spot(&self, (x, y): (f64, f64)) -> Spot {
        (
            LEFT + self.panel.x.share(x) * (RIGHT - LEFT),
            BOTTOM - self.panel.y.share(y) * (BOTTOM - self.top),
        )
    }

    /// The nearest spot that lies inside.
    pub fn pinned(&self, (x, y): Spot) -> Spot {
        (x.clamp(LEFT, RIGHT), y.clamp(self.top, BOTTOM))
    }

    /// The parts of a line that lie inside. Plotters would bend it to the edge instead.
    pub fn clipped(&self, points: &[(f64, f64)]) -> Vec<Vec<(f64, f64)>> {
        let Panel { x, y, .. } = self.panel;
        let shares = |point: (f64, f64)| (x.share(point.0), y.share(point.1));
        let mut runs: Vec<Vec<(f64, f64)>> = Vec::new();
        for pair in points.windows(2) {
            let Some(ends) = clip(shares(pair[0]), shares(pair[1]), (0.0, 0.0), (1.0, 1.0)) else {
                continue;
            };
            let [from, to] = ends.map(|end| (x.value_at(end.0), y.value_at(end.1)));
            match runs.last_mut() {
                Some(run) if run.last() == Some(&from) => run.push(to),
                _ => runs.push(vec![from, to]),
            }
        }
        runs
    }

    /// It lies below the grid.
    pub fn draw_tail(&mut self) -> Result<()> {
        let Panel { x, y, .. } = self.panel;
        let tail = |knee| Rectangle::new([(knee, y.min), (x.max, y.max)], rgb(0xF3F3F3).filled());
        Ok(self.chart.draw_series(x.knee().map(tail)).map(drop)?)
    }

    /// With the grid and the break of the scale, all of which a zoom replaces.
    pub fn draw_ticks(&mut self) -> Result<()> {
        let Panel { x, y, .. } = self.panel;
        if let Some(knee) = x.knee() {
            let middle = self.spot((knee, y.min)).0;
            for across in [middle - 2.0, middle + 2.0] {
                let slash = [(across - 2.0, BOTTOM + 5.0), (across + 2.0, BOTTOM - 5.0)];
                self.area.draw(&PathElement::new(slash.map(at), pen(0, 1.0)))?;
            }
        }
        let mut mesh = self.chart.configure_mesh();
        mesh.x_labels(x.ticks.len()).y_labels(y.ticks.len()).max_light_lines(0);
        mesh.bold_line_style(pen(GRID, 1.0))
            .axis_style(pen(0, 1.0))
            .set_all_tick_mark_size(fine(4.0));
        Ok(mesh.label_style(Font::plain(14.0).style(0, HPos::Center)).draw()?)
    }

    pub fn draw_edges_and_names(&mut self) -> Result<()> {
        let title = Font::bold(15.0).style(0, HPos::Center);
        self.area.draw_text(&self.panel.title, &title, at(((LEFT + RIGHT) / 2.0, 17.0)))?;
        let mut mesh = self.chart.configure_mesh();
        mesh.x_labels(0).y_labels(0).axis_style(pen(0, 1.0));
        mesh.x_desc(&self.panel.x.label).y_desc(&self.panel.y.label);
        Ok(mesh.axis_desc_style(Font::plain(15.0).style(0, HPos::Center)).draw()?)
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
