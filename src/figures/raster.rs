//! PNG from our own SVG, whose few kinds of elements tiny-skia can draw.
//!
//! A general renderer would bring a text shaper with it, and a fifth of the first build's time.

use ab_glyph::{Font, FontRef, OutlineCurve};
use anyhow::{Context, Result, bail};
use roxmltree::Node;
use tiny_skia::{FillRule, Paint, Path, PathBuilder, Pixmap, Rect, Stroke, Transform};

/// Pixels of the PNG for each of the SVG.
const SCALE: f32 = 1.5;

pub fn png(svg: &str) -> Result<Vec<u8>> {
    let document = roxmltree::Document::parse(svg)?;
    let root = document.root_element();
    let [width, height] = ["width", "height"].map(|side| (number(root, side) * SCALE) as u32);
    let mut pixels = Pixmap::new(width, height).context("the figure is too large")?;
    let zoom = SCALE / super::canvas::PX as f32;
    for node in root.children().filter(Node::is_element) {
        let Some(path) = shape(node)? else { continue };
        let mut transform = Transform::from_scale(zoom, zoom);
        if let [degrees, x, y] = numbers(node, "transform")[..] {
            transform = transform.pre_concat(Transform::from_rotate_at(degrees, x, y));
        }
        if let Some(paint) = paint(node, "fill") {
            pixels.fill_path(&path, &paint, FillRule::Winding, transform, None);
        }
        if let Some(paint) = paint(node, "stroke") {
            let stroke =
                Stroke { width: number(node, "stroke-width").max(1.0), ..Stroke::default() };
            pixels.stroke_path(&path, &paint, &stroke, transform, None);
        }
    }
    Ok(pixels.encode_png()?)
}

/// `None` if it is empty.
fn shape(node: Node) -> Result<Option<Path>> {
    let of = |name| number(node, name);
    Ok(match node.tag_name().name() {
        "rect" => {
            Rect::from_xywh(of("x"), of("y"), of("width"), of("height")).map(PathBuilder::from_rect)
        }
        "circle" => PathBuilder::from_circle(of("cx"), of("cy"), of("r")),
        "line" => through(&["x1", "y1", "x2", "y2"].map(of)),
        "polyline" | "polygon" => through(&numbers(node, "points")),
        "text" => text(node)?,
        other => bail!("can't draw `{other}` in a PNG"),
    })
}

fn through(coordinates: &[f32]) -> Option<Path> {
    let ([x, y], rest) = coordinates.as_chunks().0.split_first()?;
    let mut path = PathBuilder::new();
    path.move_to(*x, *y);
    rest.iter().for_each(|&[x, y]| path.line_to(x, y));
    path.finish()
}

fn text(node: Node) -> Result<Option<Path>> {
    let is_bold = node.attribute("font-weight") == Some("bold");
    let font = FontRef::try_from_slice(if is_bold {
        dejavu::sans::bold()
    } else {
        dejavu::sans::regular()
    })?;
    let (path, width) = outline(&font, node.text().unwrap_or_default().trim());
    let size = number(node, "font-size");
    let scale = size / font.units_per_em().context("the font has no size")?;
    let share_before = match node.attribute("text-anchor") {
        Some("middle") => 0.5,
        Some("end") => 1.0,
        _ => 0.0,
    };
    // The shift is in `em`, or in `ex`, of which each is about half.
    let is_ex = node.attribute("dy").is_some_and(|shift| shift.ends_with("ex"));
    let shift = number(node, "dy") * size * if is_ex { 0.55 } else { 1.0 };
    let (x, y) = (number(node, "x") - share_before * width * scale, number(node, "y") + shift);
    Ok(path
        .finish()
        .and_then(|path| path.transform(Transform::from_row(scale, 0.0, 0.0, -scale, x, y))))
}

/// In the font's units, with its width.
fn outline(font: &FontRef, text: &str) -> (PathBuilder, f32) {
    let (mut path, mut x, mut before) = (PathBuilder::new(), 0.0, None);
    for glyph in text.chars().map(|character| font.glyph_id(character)) {
        x += before.replace(glyph).map_or(0.0, |before| font.kern_unscaled(before, glyph));
        for curve in font.outline(glyph).map_or(Vec::new(), |outline| outline.curves) {
            let (OutlineCurve::Line(from, _)
            | OutlineCurve::Quad(from, ..)
            | OutlineCurve::Cubic(from, ..)) = curve;
            if path.last_point() != Some((x + from.x, from.y).into()) {
                path.move_to(x + from.x, from.y);
            }
            match curve {
                OutlineCurve::Line(_, to) => path.line_to(x + to.x, to.y),
                OutlineCurve::Quad(_, a, to) => path.quad_to(x + a.x, a.y, x + to.x, to.y),
                OutlineCurve::Cubic(_, a, b, to) => {
                    path.cubic_to(x + a.x, a.y, x + b.x, b.y, x + to.x, to.y)
                }
            }
        }
        x += font.h_advance_unscaled(glyph);
    }
    (path, x)
}

/// `None` where the attribute is no colour.
fn paint(node: Node, attribute: &str) -> Option<Paint<'static>> {
    let colour = u32::from_str_radix(node.attribute(attribute)?.strip_prefix('#')?, 16).ok()?;
    let opacity = numbers(node, "opacity").first().copied().unwrap_or(1.0);
    let ([_, red, green, blue], mut paint) = (colour.to_be_bytes(), Paint::default());
    paint.set_color_rgba8(red, green, blue, (255.0 * opacity).round() as u8);
    Some(paint)
}

fn number(node: Node, attribute: &str) -> f32 {
    numbers(node, attribute).first().copied().unwrap_or(0.0)
}

fn numbers(node: Node, attribute: &str) -> Vec<f32> {
    let text = node.attribute(attribute).unwrap_or_default();
    let words = text.split(|c: char| !c.is_ascii_digit() && !matches!(c, '.' | '-'));
    words.filter_map(|word| word.parse().ok()).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::figures::canvas::{self, PX};
    use plotters::prelude::*;

    #[test]
    fn shapes_and_text_land_where_the_svg_has_them() {
        let svg = canvas::svg((200 * PX, 40 * PX), |area| {
            area.draw(&Circle::new((20 * PX, 20 * PX), 10 * PX, RED.filled()))?;
            Ok(area.draw_text("a<b", &canvas::font(15, FontStyle::Bold), (100 * PX, 20 * PX))?)
        });
        let pixels = Pixmap::decode_png(&png(&svg.unwrap()).unwrap()).unwrap();
        let colour = |x, y| pixels.pixel(x, y).map(|it| [it.red(), it.green()]).unwrap();
        assert_eq!([colour(30, 30), colour(60, 30)], [[255, 0], [255, 255]]);
        let inked = Vec::from_iter((60..300).filter(|&x| (0..60).any(|y| colour(x, y) == [0, 0])));
        assert!(
            (150..155).contains(&inked[0]) && (190..205).contains(inked.last().unwrap()),
            "{inked:?}"
        );
    }
}
