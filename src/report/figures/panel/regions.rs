//! Areas that belong to a method: patches, and the strip above a panel.

use super::frame::{Frame, clip};
use crate::report::figures::canvas::{Spot, at, pen, rgb};
use crate::report::figures::font::SMALL;
use crate::report::figures::marker::Symbol;
use crate::report::figures::style::{GREY, lighter};
use anyhow::Result;
use itertools::Itertools;
use phfbench_method::Style;
use plotters::prelude::*;
use plotters::style::text_anchor::HPos;

pub const STRIP_TOP: f64 = 30.0;
pub const STRIP_BOTTOM: f64 = 54.0;

/// Between the lines of a hatching, in pixels.
const HATCH: f64 = 7.0;

/// Opaque, so that it hides those below it.
pub fn patch(frame: &Frame, least: Spot, most: Spot, colour: u32, is_sure: bool) -> Result<()> {
    let fill = lighter(colour, if is_sure { 0.72 } else { 0.94 });
    for style in [rgb(fill).filled(), pen(0xFF_FFFF, 1.0)] {
        frame.area.draw(&Rectangle::new([least, most].map(at), style))?;
    }
    if is_sure {
        return Ok(());
    }
    // All lie on one grid, so that neighbours join.
    let [first, last] = [least, most].map(|(x, y)| ((x + y) / HATCH).ceil() as i32);
    let mut diagonals = Vec::new();
    for sum in (first..last).map(|index| f64::from(index) * HATCH) {
        let ends = clip((0.0, sum), (sum, 0.0), least, most);
        diagonals
            .extend(ends.map(|ends| ends.map(|end| frame.area.map_coordinate(&at(end))).into()));
    }
    Ok(frame.canvas.stroke(&diagonals, &pen(lighter(colour, 0.6), 1.0))?)
}

/// With as much as fits: names, markers, or the colour alone.
pub fn band(
    frame: &Frame,
    left: f64,
    right: f64,
    leaders: &[(String, Style)],
    is_sure: bool,
) -> Result<()> {
    let colour = if let [(_, style)] = leaders { style.colour } else { GREY };
    let doubt = if is_sure || leaders.len() > 1 { "" } else { "?" };
    let names = leaders.iter().map(|(name, _)| name.as_str()).join(" = ") + doubt;
    let room = right - left;
    let x = left.midpoint(right);
    let y = STRIP_TOP.midpoint(STRIP_BOTTOM);
    let columns = leaders.len().div_ceil(2);
    frame.canvas.group(&[], &names, || {
        patch(frame, (left, STRIP_TOP), (right, STRIP_BOTTOM), colour, is_sure)?;
        if SMALL.width(&names) + 3.0 <= room {
            frame.area.draw_text(&names, &SMALL.style(0, HPos::Center), at((x, y)))?;
        } else if room >= 7.0 * columns as f64 {
            let offset = |place: usize, of: usize| place as f64 - (of - 1) as f64 / 2.0;
            let gap = (room / columns as f64).min(11.0);
            for (index, &(_, style)) in leaders.iter().enumerate() {
                let across = x + gap * offset(index / 2, columns);
                let down = y + 11.0 * offset(index % 2, leaders.len().min(2));
                frame.area.draw(&Symbol::new(at((across, down)), style, 0.36 * gap))?;
            }
        }
        Ok(())
    })
}
