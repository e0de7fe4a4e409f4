//! Drawing one panel of a figure.

use super::canvas::{self, Area, PX, Spot, faded, font, line, marker, pale, rgb, tentative_marker};
use super::chart::{Dot, Mark, Panel};
use anyhow::Result;
use plotters::element::DashedPathElement;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

pub const SIZE: Spot = (440 * PX, 370 * PX);

/// Returns the dots' tooltips, for [`canvas::with_tooltips`].
pub fn draw(area: &Area, panel: &Panel) -> Result<String> {
    let mut chart = ChartBuilder::on(area)
        .margin_top(32 * PX)
        .margin_right(16 * PX)
        .margin_bottom(6 * PX)
        .margin_left(6 * PX)
        .x_label_area_size(48 * PX)
        .y_label_area_size(68 * PX)
        .build_cartesian_2d(panel.x.clone(), panel.y.clone())?;
    let has_patches = panel.marks.iter().any(|mark| matches!(mark, Mark::Patch { .. }));
    let grid = if has_patches { TRANSPARENT } else { rgb(0xE4E4E4).into() };
    chart
        .configure_mesh()
        .light_line_style(TRANSPARENT)
        .bold_line_style(grid.stroke_width(PX as u32))
        .axis_style(BLACK.stroke_width(PX as u32))
        .set_all_tick_mark_size(4 * PX)
        .label_style(font(14, FontStyle::Normal))
        .axis_desc_style(font(15, FontStyle::Normal))
        .x_label_formatter(&|&value| panel.x.tick_text(value))
        .y_label_formatter(&|&value| panel.y.tick_text(value))
        .x_desc(&panel.x.label)
        .y_desc(&panel.y.label)
        .draw()?;
    let origin = area.get_base_pixel();
    let at = |x: f64, y: f64| {
        let (x, y) = chart.backend_coord(&(x, y));
        (x - origin.0, y - origin.1)
    };
    let centre = (at(panel.x.min, panel.y.min).0 + at(panel.x.max, panel.y.min).0) / 2;
    let title = font(15, FontStyle::Bold).pos(Pos::new(HPos::Center, VPos::Center));
    area.draw_text(&panel.title, &title, (centre, 18 * PX))?;

    // Below all markers, so that no bar hides another method's point.
    panel.marks.iter().try_for_each(|mark| draw_intervals(area, mark, &at))?;
    let mut tooltips = String::new();
    for mark in &panel.marks {
        for dot in draw_mark(area, mark, &at)? {
            tooltips += &canvas::tooltip(chart.backend_coord(&(dot.x, dot.y)), &dot.tip);
        }
    }
    Ok(tooltips)
}

fn draw_intervals(area: &Area, mark: &Mark, at: &dyn Fn(f64, f64) -> Spot) -> Result<()> {
    let (Mark::Line(style, dots) | Mark::Scatter(style, dots)) = mark else { return Ok(()) };
    for dot in dots {
        if let Some((low, high)) = dot.interval {
            line(area, [at(dot.x, low), at(dot.x, high)], rgb(faded(style.colour)), PX)?;
        }
    }
    Ok(())
}

fn draw_mark<'a>(area: &Area, mark: &'a Mark, at: &dyn Fn(f64, f64) -> Spot) -> Result<&'a [Dot]> {
    let (style, dots) = match mark {
        Mark::Scatter(style, dots) => (style, dots.as_slice()),
        Mark::Line(style, dots) => {
            line(
                area,
                Vec::from_iter(dots.iter().map(|dot| at(dot.x, dot.y))),
                rgb(style.colour),
                3 * PX / 2,
            )?;
            (style, dots.as_slice())
        }
        Mark::Whiskers { style, median, half_width, quartiles, extremes } => {
            let (left, right, colour) =
                (median.x - half_width, median.x + half_width, rgb(style.colour));
            line(area, [at(median.x, extremes.0), at(median.x, extremes.1)], colour, PX)?;
            area.draw(&Rectangle::new(
                [at(left, quartiles.1), at(right, quartiles.0)],
                pale(style.colour).filled(),
            ))?;
            let corners = [
                (left, quartiles.0),
                (left, quartiles.1),
                (right, quartiles.1),
                (right, quartiles.0),
            ];
            line(
                area,
                [0, 1, 2, 3, 0].map(|index| at(corners[index].0, corners[index].1)),
                colour,
                PX,
            )?;
            (style, std::slice::from_ref(median))
        }
        Mark::Rule { from, to, colour, label, label_at } => {
            let (from, to) = (at(from.0, from.1), at(to.0, to.1));
            area.draw(&DashedPathElement::new(
                [from, to],
                6 * PX,
                4 * PX,
                rgb(*colour).stroke_width(PX as u32),
            ))?;
            let small = font(12, FontStyle::Normal);
            let along = |from: i32, to: i32| from + (f64::from(to - from) * label_at) as i32;
            let (text, spot) = match from.1 == to.1 {
                true => (
                    small.pos(Pos::new(HPos::Center, VPos::Center)),
                    (along(from.0, to.0), to.1 + 9 * PX),
                ),
                false => (
                    small.transform(FontTransform::Rotate270),
                    (from.0 + 9 * PX, along(from.1, to.1) + 36 * PX),
                ),
            };
            if !label.is_empty() {
                area.draw_text(label, &text.color(&rgb(*colour)), spot)?;
            }
            return Ok(&[]);
        }
        Mark::Patch { from, to, colour } => {
            let (from, to) = (at(from.0, from.1), at(to.0, to.1));
            area.draw(&Rectangle::new([(from.0, to.1), (to.0, from.1)], pale(*colour).filled()))?;
            line(area, [(from.0, to.1), from, (to.0, from.1)], WHITE, PX)?;
            return Ok(&[]);
        }
    };
    for dot in dots {
        let draw = if dot.measured_once { tentative_marker } else { marker };
        draw(area, at(dot.x, dot.y), *style)?;
    }
    Ok(dots)
}
