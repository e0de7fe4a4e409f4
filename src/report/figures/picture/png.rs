use super::{DASHES, Path, Picture, Shape, Text};
use ab_glyph::{Font, OutlineCurve};
use anyhow::{Context, Result};
use tiny_skia::{FillRule, LineJoin, Paint, PathBuilder, Pixmap, Stroke, StrokeDash, Transform};

/// Pixels of the PNG for each of the picture.
const SCALE: f32 = 1.5;

pub fn write(picture: &Picture) -> Result<Vec<u8>> {
    let [width, height] = [picture.size.0, picture.size.1].map(|side| (side as f32 * SCALE) as u32);
    let mut pixels = Pixmap::new(width, height).context("the figure is too large")?;
    pixels.fill(tiny_skia::Color::WHITE);
    draw(&mut pixels, &picture.shapes, Transform::from_scale(SCALE, SCALE));
    Ok(pixels.encode_png()?)
}

fn draw(pixels: &mut Pixmap, shapes: &[Shape], transform: Transform) {
    for shape in shapes {
        match shape {
            Shape::Path(path) => draw_path(pixels, path, transform),
            Shape::Text(text) => draw_text(pixels, text, transform),
            Shape::Group(group) => {
                let moved = transform.pre_translate(group.at.0 as f32, group.at.1 as f32);
                draw(pixels, &group.shapes, moved);
            }
        }
    }
}

fn draw_path(pixels: &mut Pixmap, path: &Path, transform: Transform) {
    let mut outline = PathBuilder::new();
    for (&(x, y), rest) in path.runs.iter().filter_map(|run| run.split_first()) {
        outline.move_to(x as f32, y as f32);
        rest.iter().for_each(|&(x, y)| outline.line_to(x as f32, y as f32));
        if path.fill.is_some() {
            outline.close();
        }
    }
    let Some(outline) = outline.finish() else { return };
    if let Some(colour) = path.fill {
        pixels.fill_path(&outline, &paint(colour), FillRule::Winding, transform, None);
    }
    if let Some((colour, width)) = path.stroke {
        let dash = StrokeDash::new(DASHES.into(), 0.0).filter(|_| path.is_dashed);
        let stroke =
            Stroke { width: width as f32, line_join: LineJoin::Round, dash, ..Stroke::default() };
        pixels.stroke_path(&outline, &paint(colour), &stroke, transform, None);
    }
}

fn draw_text(pixels: &mut Pixmap, text: &Text, transform: Transform) {
    let face = text.font.face();
    let mut path = PathBuilder::new();
    let mut x = 0.0;
    for glyph in face.glyphs(&text.text) {
        for curve in face.font.outline(glyph).map_or(Vec::new(), |outline| outline.curves) {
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
        x += face.font.h_advance_unscaled(glyph);
    }
    let [a, b, c, d, e, f] = text.matrix();
    let em = face.units_per_em().recip();
    let transform = transform.pre_concat(Transform::from_row(a, b, c, d, e, f)).pre_scale(em, em);
    if let Some(path) = path.finish() {
        pixels.fill_path(&path, &paint(text.colour), FillRule::Winding, transform, None);
    }
}

fn paint(colour: u32) -> Paint<'static> {
    let [_, red, green, blue] = colour.to_be_bytes();
    let mut paint = Paint::default();
    paint.set_color_rgba8(red, green, blue, 255);
    paint
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::report::figures::picture::font::Font;

    #[test]
    fn shapes_and_text_land_where_the_picture_has_them() {
        let square = Shape::rectangle((0.0, 0.0), (20.0, 20.0), 0xFF_0000, 0xFF_0000);
        let text = Text::new("a<b", (100.0, 20.0), Font::bold(15.0), 0.0);
        let shapes = vec![Shape::moved((10.0, 10.0), vec![square]), text.into()];
        let png = write(&Picture { size: (200.0, 40.0), shapes }).unwrap();
        let pixels = Pixmap::decode_png(&png).unwrap();
        let colour = |x, y| pixels.pixel(x, y).map(|pixel| [pixel.red(), pixel.green()]).unwrap();
        assert_eq!([colour(40, 40), colour(5, 5)], [[255, 0], [255, 255]]);
        let inked: Vec<_> =
            (60..300).filter(|&x| (0..60).any(|y| colour(x, y) == [0, 0])).collect();
        let first = inked[0];
        let last = inked[inked.len() - 1];
        assert!((150..155).contains(&first) && (190..205).contains(&last), "{inked:?}");
    }
}
