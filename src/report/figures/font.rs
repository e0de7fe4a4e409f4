//! The embedded font, in which all text is measured.

use super::canvas::{FINE, rgb};
use plotters::style::text_anchor::{HPos, Pos, VPos};
use plotters::style::{FontDesc, FontFamily, FontStyle, TextStyle};
use std::sync::LazyLock;
use ttf_parser::Face;

pub const FAMILY: &str = "DejaVu Sans";

/// The plain face and the bold one.
pub fn files() -> [&'static [u8]; 2] {
    [dejavu::sans::regular(), dejavu::sans::bold()]
}

#[derive(Debug, Clone, Copy)]
pub struct Font {
    /// In pixels.
    pub size: f64,
    pub is_bold: bool,
}

/// Just over 7 points in a PDF.
pub const SMALL: Font = Font::plain(13.0);

impl Font {
    pub const fn plain(size: f64) -> Self {
        Self { size, is_bold: false }
    }

    pub const fn bold(size: f64) -> Self {
        Self { size, is_bold: true }
    }

    pub fn width(self, text: &str) -> f64 {
        static FACES: LazyLock<[Face; 2]> =
            LazyLock::new(|| files().map(|file| Face::parse(file, 0).expect("it is embedded")));
        let face = &FACES[usize::from(self.is_bold)];
        let glyphs = text.chars().map(|character| face.glyph_index(character).unwrap_or_default());
        let advances = glyphs.filter_map(|glyph| face.glyph_hor_advance(glyph)).map(f64::from);
        self.size * advances.sum::<f64>() / f64::from(face.units_per_em())
    }

    /// For a line that is centred on the height of its place.
    pub fn style(self, colour: u32, side: HPos) -> TextStyle<'static> {
        let weight = if self.is_bold { FontStyle::Bold } else { FontStyle::Normal };
        let font = FontDesc::new(FontFamily::Name(FAMILY), self.size * FINE, weight);
        font.color(&rgb(colour)).pos(Pos::new(side, VPos::Center))
    }

    /// As much of `text` as fits, with an ellipsis for the rest.
    pub fn fitted(self, text: &str, width: f64) -> String {
        let mut text = crate::text::quoting::one_line(text, 400);
        if self.width(&text) > width {
            while self.width(&text) + self.size > width && text.pop().is_some() {}
            text.push('…');
        }
        text
    }

    pub fn wrapped(self, text: &str, width: f64) -> Vec<String> {
        let mut lines: Vec<String> = Vec::new();
        for word in text.split_whitespace() {
            match lines.last_mut() {
                Some(line) if self.width(&format!("{line} {word}")) <= width => {
                    *line += &format!(" {word}");
                }
                _ => lines.push(self.fitted(word, width)),
            }
        }
        lines
    }
}
