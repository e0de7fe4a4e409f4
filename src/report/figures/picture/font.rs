//! The embedded font, in which all text is measured.

use ab_glyph::{Font as _, FontRef, GlyphId};
use std::sync::LazyLock;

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
        let face = self.face();
        self.size * face.glyphs(text).map(|glyph| f64::from(face.advance(glyph))).sum::<f64>()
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

    pub(super) fn face(self) -> &'static Face {
        static FACES: LazyLock<[Face; 2]> = LazyLock::new(|| {
            let files = [
                ("DejaVuSans", dejavu::sans::regular()),
                ("DejaVuSans-Bold", dejavu::sans::bold()),
            ];
            files.map(|(name, file)| Face {
                name,
                file,
                font: FontRef::try_from_slice(file).expect("it is embedded"),
            })
        });
        &FACES[usize::from(self.is_bold)]
    }
}

pub(super) struct Face {
    pub name: &'static str,
    pub file: &'static [u8],
    pub font: FontRef<'static>,
}

impl Face {
    pub fn glyphs(&self, text: &str) -> impl Iterator<Item = GlyphId> {
        text.chars().map(|character| self.font.glyph_id(character))
    }

    /// In em.
    pub fn advance(&self, glyph: GlyphId) -> f32 {
        self.font.h_advance_unscaled(glyph) / self.units_per_em()
    }

    pub fn units_per_em(&self) -> f32 {
        self.font.units_per_em().expect("the embedded fonts have them")
    }
}
