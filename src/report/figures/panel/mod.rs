//! Drawing one panel of a figure.

mod frame;
mod names;
mod regions;

use super::canvas::{Area, Canvas, Spot, at, fine, pen, rgb};
use super::chart::{Dot, Emphasis, Mark, Panel};
use super::font::SMALL;
use super::marker::{RADIUS, Symbol};
use super::style::{self, lighter};
use anyhow::Result;
use frame::{BOTTOM, Frame, LEFT, RIGHT};
use phfbench_method::Style;
use plotters::prelude::*;
use plotters::style::text_anchor::HPos;
use serde_json::json;

pub const SIZE: Spot = (440.0, 380.0);

const RIDGE: u32 = 0xFFE9A0;

/// How a series is drawn.
#[derive(Clone, Copy)]
struct Look {
    style: Style,
    width: f64,
    radius: f64,
}

impl Look {
    fn new(style: Style) -> Self {
        Self { style, width: 1.5, radius: RADIUS }
    }

    fn with(style: Style, emphasis: Emphasis) -> Self {
        match emphasis {
            Emphasis::Leading => Self { style, width: 2.2, radius: 4.0 },
            _ => Self { style, width: 1.1, radius: 3.3 },
        }
    }
}

pub fn draw(canvas: &Canvas, area: &Area, panel: &Panel) -> Result<()> {
    let (bands, others): (Vec<_>, Vec<_>) =
        panel.marks.iter().partition(|mark| matches!(mark, Mark::Band { .. }));
    let top = if bands.is_empty() { 32.0 } else { regions::STRIP_BOTTOM + 4.0 };
    let mut frame = Frame::new(canvas, area, panel, top)?;
    let mut attributes = vec![("data-frame", json!([LEFT, top, RIGHT, BOTTOM]).to_string())];
    // The report zooms only into fronts, whose axes are plain numbers.
    if panel.marks.iter().any(|mark| matches!(mark, Mark::Front(..))) {
        attributes.push(("data-x", json!(panel.x.pieces()).to_string()));
        attributes.push(("data-y", json!(panel.y.pieces()).to_string()));
    }
    canvas.group(&attributes, "", || {
        canvas.class("marks tail", || frame.draw_tail())?;
        canvas.class("ticks", || frame.draw_ticks())?;
        canvas.class("strip", || bands.iter().try_for_each(|mark| draw_mark(&mut frame, mark)))?;
        canvas.class("marks", || {
            others.iter().try_for_each(|mark| draw_mark(&mut frame, mark))?;
            names::draw(&frame)
        })?;
        canvas.class("edges", || frame.draw_edges_and_names())
    })
}

/// What a click on the legend hides.
fn of_series(style: Style) -> (&'static str, String) {
    ("data-series", style::key(style))
}

fn draw_mark(frame: &mut Frame, mark: &Mark) -> Result<()> {
    let canvas = frame.canvas;
    let inside = |point: (f64, f64)| frame.pinned(frame.spot(point));
    match *mark {
        Mark::Line(style, ref dots) => series(frame, Look::new(style), dots),
        Mark::Scatter(style, ref dots) => {
            series(frame, Look { width: 0.0, ..Look::new(style) }, dots)
        }
        Mark::Front(style, ref dots, emphasis, _) => {
            series(frame, Look::with(style, emphasis), dots)
        }
        Mark::Ridge(ref corners) => {
            canvas.class("ridge", || line(frame, corners, pen(RIDGE, 10.0)))
        }
        Mark::Band { from, to, ref leaders, is_sure } => {
            let [left, right] = [from, to].map(|x| inside((x, frame.panel.y.min)).0);
            regions::band(frame, left, right, leaders, is_sure)
        }
        Mark::Patch { from, to, colour, is_sure } => canvas.class("region", || {
            regions::patch(frame, inside((from.0, to.1)), inside((to.0, from.1)), colour, is_sure)
        }),
        Mark::Rule { from, to, colour, label } => {
            let (right, y) = inside(to);
            frame.area.draw_text(
                label,
                &SMALL.style(colour, HPos::Right),
                at((right - 12.0, y + 9.0)),
            )?;
            frame.chart.draw_series(DashedLineSeries::new(
                [from, to],
                fine(6.0),
                fine(4.0),
                pen(colour, 1.0),
            ))?;
            Ok(())
        }
        Mark::Whiskers { style, ref median, half_width, quartiles, extremes } => {
            line(frame, &[(median.x, extremes.0), (median.x, extremes.1)], pen(style.colour, 1.0))?;
            let corners =
                [(median.x - half_width, quartiles.0), (median.x + half_width, quartiles.1)];
            let styles = [rgb(lighter(style.colour, 0.75)).filled(), pen(style.colour, 1.0)];
            frame.chart.draw_series(styles.map(|style| Rectangle::new(corners, style)))?;
            frame.chart.draw_series([symbol(frame, Look::new(style), median)])?;
            Ok(())
        }
    }
}

fn line(frame: &mut Frame, points: &[(f64, f64)], pen: ShapeStyle) -> Result<()> {
    for run in frame.clipped(points) {
        frame.chart.draw_series(LineSeries::new(run, pen))?;
    }
    Ok(())
}

/// A look without width joins no dots.
fn series(frame: &mut Frame, look: Look, dots: &[Dot]) -> Result<()> {
    frame.canvas.group(&[of_series(look.style)], "", || {
        for (x, (low, high)) in dots.iter().filter_map(|dot| Some((dot.x, dot.interval?))) {
            line(frame, &[(x, low), (x, high)], pen(lighter(look.style.colour, 0.5), 0.8))?;
        }
        if look.width > 0.0 {
            let points: Vec<_> = dots.iter().map(|dot| (dot.x, dot.y)).collect();
            line(frame, &points, pen(look.style.colour, look.width))?;
        }
        let symbols: Vec<_> = dots.iter().map(|dot| symbol(frame, look, dot)).collect();
        frame.chart.draw_series(symbols)?;
        Ok(())
    })
}

/// Plotters puts one that lies outside on the edge. There it gets an arrowhead that points to it.
fn symbol<'a>(frame: &Frame, look: Look, dot: &'a Dot) -> Symbol<'a, (f64, f64)> {
    let truly = frame.spot((dot.x, dot.y));
    let shown = frame.pinned(truly);
    let arrow = match (truly.0 - shown.0, truly.1 - shown.1) {
        (0.0, 0.0) => None,
        (0.0, down) => Some((0.0, down.signum())),
        (across, _) => Some((across.signum(), 0.0)),
    };
    let mut attributes =
        vec![("class", if arrow.is_some() { "dot outside" } else { "dot" }.into())];
    attributes.extend(dot.point.clone().map(|key| ("data-point", key)));
    let (paleness, scale) = if dot.measured_once { (0.25, 0.8) } else { (0.0, 1.0) };
    let style = Style { colour: lighter(look.style.colour, paleness), ..look.style };
    Symbol {
        attributes,
        tip: &dot.tip,
        arrow,
        has_ring: dot.has_flaw,
        ..Symbol::new((dot.x, dot.y), style, scale * look.radius)
    }
}
