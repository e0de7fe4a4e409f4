//! The back end that plotters draws on. It writes SVG, which plotters' own can't give the tooltips
//! and groups that the report needs.

use super::font::{FAMILY, Font};
use crate::text::quoting::{escape_markup, one_line};
use anyhow::Result;
use itertools::Itertools;
use plotters::coord::Shift;
use plotters::prelude::*;
use plotters_backend::text_anchor::{HPos, VPos};
use plotters_backend::{
    BackendColor, BackendCoord, BackendStyle, BackendTextStyle, DrawingErrorKind,
};
use std::cell::RefCell;
use std::convert::Infallible;
use std::rc::Rc;

/// Plotters counts in whole units, so a pixel has this many.
pub const FINE: f64 = 20.0;

/// In pixels from the top left.
pub type Spot = (f64, f64);
pub type Area = DrawingArea<Canvas, Shift>;
pub type Drawn = Result<(), DrawingErrorKind<Infallible>>;

pub fn fine(pixels: f64) -> i32 {
    (pixels * FINE).round() as i32
}

pub fn at((x, y): Spot) -> BackendCoord {
    (fine(x), fine(y))
}

pub fn rgb(colour: u32) -> RGBColor {
    let [_, red, green, blue] = colour.to_be_bytes();
    RGBColor(red, green, blue)
}

pub fn pen(colour: u32, width: f64) -> ShapeStyle {
    Color::stroke_width(&rgb(colour), fine(width) as u32)
}

/// Its clones write to the same picture.
#[derive(Clone)]
pub struct Canvas {
    size: Spot,
    body: Rc<RefCell<String>>,
}

/// The SVG of what `draw` puts on an area of this size.
pub fn svg(size: Spot, draw: impl FnOnce(&Canvas, Area) -> Result<()>) -> Result<String> {
    let canvas = Canvas { size, body: Rc::default() };
    draw(&canvas, canvas.clone().into_drawing_area())?;
    let (width, height) = size;
    Ok(format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
         viewBox=\"0 0 {width} {height}\" font-family=\"{FAMILY}, Verdana, sans-serif\" fill=\"none\" \
         stroke-linejoin=\"round\">\n<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n{}</svg>\n",
        canvas.body.take()
    ))
}

fn pair((x, y): BackendCoord) -> String {
    format!("{},{}", f64::from(x) / FINE, f64::from(y) / FINE)
}

/// The attribute that makes `origin` that of a group's shapes.
pub fn moved_to(origin: BackendCoord) -> (&'static str, String) {
    ("transform", format!("translate({})", pair(origin)))
}

fn hex(BackendColor { rgb: (red, green, blue), .. }: BackendColor) -> String {
    format!("#{red:02x}{green:02x}{blue:02x}")
}

impl Canvas {
    fn write(&self, markup: &str) -> Drawn {
        self.body.borrow_mut().push_str(markup);
        Ok(())
    }

    /// Gives all that `draw` draws these attributes, and shows `tip` under the pointer.
    pub fn group<T>(
        &self,
        attributes: &[(&str, String)],
        tip: &str,
        draw: impl FnOnce() -> T,
    ) -> T {
        let mut start = String::from("<g");
        for (name, value) in attributes {
            start += &format!(" {name}=\"{}\"", escape_markup(value));
        }
        start.push('>');
        if !tip.is_empty() {
            let mut lines = tip.lines().map(|line| escape_markup(&one_line(line, 400)));
            start += &format!("<title>{}</title>", lines.join("\n"));
        }
        self.body.borrow_mut().push_str(&start);
        let result = draw();
        self.body.borrow_mut().push_str("</g>\n");
        result
    }

    pub fn class<T>(&self, name: &str, draw: impl FnOnce() -> T) -> T {
        self.group(&[("class", name.into())], "", draw)
    }

    /// Each run is drawn without lifting the pen.
    pub fn stroke(&self, runs: &[Vec<BackendCoord>], style: &impl BackendStyle) -> Drawn {
        let path = runs.iter().map(|run| run.iter().copied().map(pair).join(" ")).join("M");
        let width = f64::from(style.stroke_width()) / FINE;
        match path.is_empty() {
            true => Ok(()),
            false => self.write(&format!(
                "<path d=\"M{path}\" stroke=\"{}\" stroke-width=\"{width}\"/>\n",
                hex(style.color())
            )),
        }
    }
}

impl DrawingBackend for Canvas {
    type ErrorType = Infallible;

    fn get_size(&self) -> (u32, u32) {
        (fine(self.size.0) as u32, fine(self.size.1) as u32)
    }

    fn ensure_prepared(&mut self) -> Drawn {
        Ok(())
    }

    fn present(&mut self) -> Drawn {
        Ok(())
    }

    fn draw_pixel(&mut self, (x, y): BackendCoord, colour: BackendColor) -> Drawn {
        self.draw_rect((x, y), (x + 1, y + 1), &colour, true)
    }

    fn draw_line<S: BackendStyle>(
        &mut self,
        from: BackendCoord,
        to: BackendCoord,
        style: &S,
    ) -> Drawn {
        self.draw_path([from, to], style)
    }

    fn draw_rect<S: BackendStyle>(
        &mut self,
        from: BackendCoord,
        to: BackendCoord,
        style: &S,
        fill: bool,
    ) -> Drawn {
        let corners = [from, (to.0, from.1), to, (from.0, to.1), from];
        if fill { self.fill_polygon(corners, style) } else { self.draw_path(corners, style) }
    }

    fn draw_path<S: BackendStyle, I: IntoIterator<Item = BackendCoord>>(
        &mut self,
        path: I,
        style: &S,
    ) -> Drawn {
        self.stroke(&[path.into_iter().collect()], style)
    }

    fn fill_polygon<S: BackendStyle, I: IntoIterator<Item = BackendCoord>>(
        &mut self,
        corners: I,
        style: &S,
    ) -> Drawn {
        let path = corners.into_iter().map(pair).join(" ");
        self.write(&format!("<path d=\"M{path}Z\" fill=\"{}\"/>\n", hex(style.color())))
    }

    fn draw_text<S: BackendTextStyle>(
        &mut self,
        text: &str,
        style: &S,
        place: BackendCoord,
    ) -> Drawn {
        let font =
            Font { size: style.size() / FINE, is_bold: matches!(style.style(), FontStyle::Bold) };
        let weight = if font.is_bold { " font-weight=\"bold\"" } else { "" };
        let turn =
            if matches!(style.transform(), FontTransform::Rotate270) { " rotate(-90)" } else { "" };
        let side = match style.anchor().h_pos {
            HPos::Left => "start",
            HPos::Center => "middle",
            HPos::Right => "end",
        };
        let to_baseline = match style.anchor().v_pos {
            VPos::Top => 0.85,
            VPos::Center => 0.35,
            VPos::Bottom => -0.2,
        };
        self.write(&format!(
            "<text transform=\"translate({}){turn}\" y=\"{:.1}\" font-size=\"{}\"{weight} \
             text-anchor=\"{side}\" fill=\"{}\">{}</text>\n",
            pair(place),
            to_baseline * font.size,
            font.size,
            hex(style.color()),
            escape_markup(&one_line(text, 400))
        ))
    }
}
