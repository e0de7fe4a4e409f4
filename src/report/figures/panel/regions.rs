//! Areas that belong to a method: patches, and the strip above a panel.

use super::frame::clip;
use crate::report::figures::marker;
use crate::report::figures::picture::font::SMALL;
use crate::report::figures::picture::{Group, Shape, Spot, Text, WHITE};
use crate::report::figures::style::{GREY, lighter};
use itertools::Itertools;
use phfbench_method::Style;

pub const STRIP_TOP: f64 = 30.0;
pub const STRIP_BOTTOM: f64 = 54.0;

/// Between the lines of a hatching, in pixels.
const HATCH: f64 = 7.0;

/// Opaque, so that it hides those below it.
pub fn patch(least: Spot, most: Spot, colour: u32, is_sure: bool) -> Vec<Shape> {
    if is_sure {
        return vec![Shape::rectangle(least, most, lighter(colour, 0.72), WHITE)];
    }
    // All lie on one grid, so that neighbours join.
    let [first, last] = [least, most].map(|(x, y)| ((x + y) / HATCH).ceil() as i32);
    let diagonal = |index: i32| {
        let sum = f64::from(index) * HATCH;
        clip((0.0, sum), (sum, 0.0), least, most).map(Vec::from)
    };
    let hatching =
        Shape::lines((first..last).filter_map(diagonal).collect(), lighter(colour, 0.6), 1.0);
    vec![Shape::rectangle(least, most, lighter(colour, 0.94), WHITE), hatching]
}

/// With as much as fits: markers and names, names, markers, or the colour alone.
pub fn band(left: f64, right: f64, leaders: &[(String, Style)], is_sure: bool) -> Shape {
    let colour = if let [(_, style)] = leaders { style.colour } else { GREY };
    let mut shapes = patch((left, STRIP_TOP), (right, STRIP_BOTTOM), colour, is_sure);
    let doubt = if is_sure || leaders.len() > 1 { "" } else { "?" };
    let names = leaders.iter().map(|(name, _)| name.as_str()).join(" = ") + doubt;
    let room = right - left;
    let x = (left + right) / 2.0;
    let y = (STRIP_TOP + STRIP_BOTTOM) / 2.0;
    if SMALL.width(&names) + 3.0 <= room {
        shapes.push(Text::new(&names, (x, y), SMALL, 0.5).into());
    } else if room >= 7.0 * leaders.len().div_ceil(2) as f64 {
        let rows = leaders.len().min(2);
        let columns = leaders.len().div_ceil(2);
        for (index, (_, style)) in leaders.iter().enumerate() {
            let offset = |place: usize, of: usize| place as f64 - (of - 1) as f64 / 2.0;
            let gap = (room / columns as f64).min(11.0);
            let at = (x + gap * offset(index / 2, columns), y + 11.0 * offset(index % 2, rows));
            shapes.push(Shape::moved(at, vec![marker::draw((0.0, 0.0), *style, 0.36 * gap)]));
        }
    }
    Shape::Group(Group { tip: names, shapes, ..Group::default() })
}
