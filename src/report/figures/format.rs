//! The kinds of files that a picture is written as. All come from its SVG.

use super::font;
use anyhow::{Context, Result, anyhow};
use resvg::tiny_skia::{Pixmap, Transform};
use resvg::usvg::{Options, Tree, fontdb};
use std::sync::Arc;

/// Pixels of the PNG for each of the picture.
const PNG_SCALE: f32 = 1.5;

/// One panel is then 241 points wide: a column of a paper that has two.
const PDF_PIXELS_PER_INCH: f32 = 131.4;

#[derive(Debug, Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum Format {
    Svg,
    Png,
    Pdf,
}

impl Format {
    /// The extension and the content.
    pub fn file(self, svg: &str) -> Result<(&'static str, Vec<u8>)> {
        Ok(match self {
            Self::Svg => ("svg", svg.into()),
            Self::Png => ("png", png(&tree(svg)?)?),
            Self::Pdf => {
                let page = svg2pdf::PageOptions { dpi: PDF_PIXELS_PER_INCH };
                let pdf = svg2pdf::to_pdf(&tree(svg)?, Default::default(), page);
                ("pdf", pdf.map_err(|error| anyhow!("can't make a PDF: {error}"))?)
            }
        })
    }
}

fn tree(svg: &str) -> Result<Tree> {
    let mut options = Options::default();
    for file in font::files() {
        options.fontdb_mut().load_font_source(fontdb::Source::Binary(Arc::new(file)));
    }
    Ok(Tree::from_str(svg, &options)?)
}

fn png(tree: &Tree) -> Result<Vec<u8>> {
    let size = tree.size().to_int_size().scale_by(PNG_SCALE);
    let pixels = size.and_then(|size| Pixmap::new(size.width(), size.height()));
    let mut pixels = pixels.context("the figure is too large")?;
    resvg::render(tree, Transform::from_scale(PNG_SCALE, PNG_SCALE), &mut pixels.as_mut());
    // Flat colours pack three times as well without the filter that a pixmap's own encoder takes.
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, pixels.width(), pixels.height());
    encoder.set_color(png::ColorType::Rgba);
    encoder.set_compression(png::Compression::Default);
    encoder.set_filter(png::FilterType::NoFilter);
    encoder.write_header()?.write_image_data(pixels.data())?;
    Ok(file)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::report::figures::canvas::{self, at, rgb};
    use plotters::prelude::*;
    use plotters::style::text_anchor::HPos;

    #[test]
    fn shapes_and_text_land_where_plotters_puts_them() {
        let svg = canvas::svg((200.0, 40.0), |_, area| {
            area.draw(&Rectangle::new(
                [(10.0, 10.0), (30.0, 30.0)].map(at),
                rgb(0xFF_0000).filled(),
            ))?;
            Ok(area.draw_text(
                "a<b",
                &font::Font::bold(15.0).style(0, HPos::Left),
                at((100.0, 20.0)),
            )?)
        });
        let pixels = Pixmap::decode_png(&Format::Png.file(&svg.unwrap()).unwrap().1).unwrap();
        let colour = |x, y| pixels.pixel(x, y).map(|pixel| [pixel.red(), pixel.green()]).unwrap();
        assert_eq!([colour(40, 40), colour(5, 5)], [[255, 0], [255, 255]]);
        let inked: Vec<_> =
            (60..300).filter(|&x| (0..60).any(|y| colour(x, y) == [0, 0])).collect();
        assert!(
            (150..155).contains(&inked[0]) && (190..205).contains(&inked[inked.len() - 1]),
            "{inked:?}"
        );
    }
}
