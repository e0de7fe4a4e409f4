//! The drawing surface: plotters writes SVG, and measures its text in an embedded font.

use crate::quoting::{escape_markup, one_line};
use anyhow::Result;
use phfbench_competitors::{Marker, Style};
use plotters::coord::Shift;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};
use std::f64::consts::TAU;
use std::sync::Once;

/// plotters places everything on whole units, so a pixel is several of them.
pub const PX: i32 = 4;

const FONT: &str = "DejaVu Sans, Verdana, sans-serif";

pub type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;
pub type Spot = (i32, i32);

/// An SVG of `width` by `height` units.
pub fn svg((width, height): Spot, draw: impl FnOnce(&Area) -> Result<()>) -> Result<String> {
    let mut svg = String::new();
    {
        let area =
            SVGBackend::with_string(&mut svg, (width as u32, height as u32)).into_drawing_area();
        area.fill(&WHITE)?;
        draw(&area)?;
        area.present()?;
    }
    let size = |unit: i32| format!("width=\"{}\" height=\"{}\"", width / unit, height / unit);
    Ok(svg.replacen(&size(1), &size(PX), 1).replace(" opacity=\"1\"", ""))
}

/// An unseen circle that shows `text` under the pointer.
pub fn tooltip((x, y): Spot, text: &str) -> String {
    let lines = Vec::from_iter(text.lines().map(|line| escape_markup(&one_line(line, 400))));
    format!(
        "<circle class=\"tip\" cx=\"{x}\" cy=\"{y}\" r=\"{}\" fill-opacity=\"0\"><title>{}</title></circle>\n",
        7 * PX,
        lines.join("\n")
    )
}

pub fn with_tooltips(svg: &str, tooltips: &str) -> String {
    svg.replace("</svg>", &format!("{tooltips}</svg>"))
}

/// Text of `pixels` pixels, centred on its line and starting at its position.
pub fn font(pixels: i32, weight: FontStyle) -> TextStyle<'static> {
    static REGISTER: Once = Once::new();
    REGISTER.call_once(|| {
        for (weight, bytes) in
            [(FontStyle::Normal, dejavu::sans::regular()), (FontStyle::Bold, dejavu::sans::bold())]
        {
            assert!(
                plotters::style::register_font(FONT, weight, bytes).is_ok(),
                "the embedded font is valid"
            );
        }
    });
    // The SVG backend divides sizes by this.
    let size = 1.24 * f64::from(pixels * PX);
    TextStyle::from((FONT, size, weight).into_font()).pos(Pos::new(HPos::Left, VPos::Center))
}

pub fn text_width(text: &str, style: &TextStyle) -> i32 {
    style.font.box_size(text).map_or(0, |(width, _)| width as i32)
}

pub fn rgb(colour: u32) -> RGBColor {
    let [_, red, green, blue] = colour.to_be_bytes();
    RGBColor(red, green, blue)
}

/// Opaque, so that patches hide those below them.
pub fn pale(colour: u32) -> RGBColor {
    let [_, red, green, blue] = colour.to_be_bytes().map(|channel| 255 - (255 - channel) / 4);
    RGBColor(red, green, blue)
}

/// A third of the way to white.
pub fn faded(colour: u32) -> u32 {
    u32::from_be_bytes(colour.to_be_bytes().map(|channel| channel + (255 - channel) / 3))
        & 0xFF_FFFF
}

pub fn line(
    area: &Area,
    spots: impl Into<Vec<Spot>>,
    colour: impl Color,
    width: i32,
) -> Result<()> {
    Ok(area.draw(&PathElement::new(spots, colour.stroke_width(width as u32)))?)
}

pub fn marker(area: &Area, spot: Spot, style: Style) -> Result<()> {
    sized_marker(area, spot, style, 4.6)
}

pub fn tentative_marker(area: &Area, spot: Spot, style: Style) -> Result<()> {
    sized_marker(area, spot, Style { colour: faded(style.colour), ..style }, 3.6)
}

fn sized_marker(area: &Area, (x, y): Spot, style: Style, pixels: f64) -> Result<()> {
    let (radius, colour) = (pixels * f64::from(PX), rgb(style.colour));
    let fill = if style.filled { colour } else { WHITE };
    let stroke = 3 * PX / 2;
    if style.marker == Marker::Circle {
        area.draw(&Circle::new((x, y), radius, fill.filled()))?;
        if !style.filled {
            area.draw(&Circle::new((x, y), radius, colour.stroke_width(stroke as u32)))?;
        }
        return Ok(());
    }
    let corner = |(distance, turn): (f64, f64)| {
        let (sine, cosine) = (turn * TAU).sin_cos();
        (
            x + (radius * distance * sine).round() as i32,
            y - (radius * distance * cosine).round() as i32,
        )
    };
    let corners = Vec::from_iter(outline(style.marker).into_iter().map(corner));
    area.draw(&Polygon::new(corners.clone(), fill))?;
    // Going past the start closes the last corner.
    if style.filled {
        Ok(())
    } else {
        line(area, [&corners[..], &corners[..2]].concat(), colour, stroke)
    }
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
    let (triangle, arm) = (&[(1.35, 0.0)], &[(1.35, -0.045), (1.35, 0.045), (0.53, 0.125)]);
    let crossed = |start: f64| [0.125, 0.625, 0.375, 0.875].map(|turn| (1.6, start + turn)).into();
    match marker {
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
