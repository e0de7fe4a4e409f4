//! A vector PDF of one page, with the glyphs that it uses embedded.

use super::font::Face;
use super::{DASHES, Path, Picture, Shape, Text};
use ab_glyph::GlyphId;
use anyhow::Result;
use pdf_writer::types::{CidFontType, FontFlags, LineJoinStyle, SystemInfo, UnicodeCmap};
use pdf_writer::{Content, Name, Pdf, Rect, Ref, Str};
use std::collections::BTreeMap;
use subsetter::GlyphRemapper;

/// One panel is then 241 points wide: a column of a paper that has two.
const POINTS_PER_PIXEL: f32 = 0.548;

const IDENTITY: SystemInfo =
    SystemInfo { registry: Str(b"Adobe"), ordering: Str(b"Identity"), supplement: 0 };

/// The glyphs of one face that are in use.
struct Subset {
    face: &'static Face,
    codes: GlyphRemapper,
    characters: BTreeMap<u16, char>,
}

struct Page {
    content: Content,
    /// By the name of their face.
    subsets: BTreeMap<&'static str, Subset>,
}

pub fn write(picture: &Picture) -> Result<Vec<u8>> {
    let [width, height] =
        [picture.size.0, picture.size.1].map(|pixels| pixels as f32 * POINTS_PER_PIXEL);
    let mut page = Page { content: Content::new(), subsets: BTreeMap::new() };
    page.content.transform([POINTS_PER_PIXEL, 0.0, 0.0, -POINTS_PER_PIXEL, 0.0, height]);
    page.content.set_line_join(LineJoinStyle::RoundJoin);
    page.draw(&picture.shapes);

    let mut pdf = Pdf::new();
    let mut next = Ref::new(1);
    let mut fonts = Vec::new();
    let [catalog, pages, only_page, content] = [(); 4].map(|()| next.bump());
    for (name, subset) in &page.subsets {
        fonts.push((Name(name.as_bytes()), subset.embed(&mut pdf, &mut next)?));
    }
    pdf.catalog(catalog).pages(pages);
    pdf.pages(pages).kids([only_page]).count(1);
    let size = Rect::new(0.0, 0.0, width, height);
    pdf.page(only_page)
        .parent(pages)
        .media_box(size)
        .contents(content)
        .resources()
        .fonts()
        .pairs(fonts);
    pdf.stream(content, &page.content.finish());
    Ok(pdf.finish())
}

fn channels(colour: u32) -> [f32; 3] {
    let [_, channels @ ..] = colour.to_be_bytes();
    channels.map(|channel| f32::from(channel) / 255.0)
}

impl Page {
    fn draw(&mut self, shapes: &[Shape]) {
        for shape in shapes {
            self.content.save_state();
            match shape {
                Shape::Path(path) => self.path(path),
                Shape::Text(text) => self.text(text),
                Shape::Group(group) => {
                    self.content.transform([
                        1.0,
                        0.0,
                        0.0,
                        1.0,
                        group.at.0 as f32,
                        group.at.1 as f32,
                    ]);
                    self.draw(&group.shapes);
                }
            }
            self.content.restore_state();
        }
    }

    fn path(&mut self, path: &Path) {
        let content = &mut self.content;
        if path.runs.iter().all(Vec::is_empty) {
            return;
        }
        if let Some([red, green, blue]) = path.fill.map(channels) {
            content.set_fill_rgb(red, green, blue);
        }
        if let Some((colour, width)) = path.stroke {
            let [red, green, blue] = channels(colour);
            content.set_stroke_rgb(red, green, blue).set_line_width(width as f32);
        }
        if path.is_dashed {
            content.set_dash_pattern(DASHES, 0.0);
        }
        for (&(x, y), rest) in path.runs.iter().filter_map(|run| run.split_first()) {
            content.move_to(x as f32, y as f32);
            for &(x, y) in rest {
                content.line_to(x as f32, y as f32);
            }
        }
        match (path.fill, path.stroke) {
            (Some(_), Some(_)) => content.close_fill_nonzero_and_stroke(),
            (Some(_), None) => content.fill_nonzero(),
            (None, _) => content.stroke(),
        };
    }

    fn text(&mut self, text: &Text) {
        let face = text.font.face();
        let unused = || Subset { face, codes: GlyphRemapper::new(), characters: BTreeMap::new() };
        let subset = self.subsets.entry(face.name).or_insert_with(unused);
        let mut codes = Vec::new();
        for (glyph, character) in face.glyphs(&text.text).zip(text.text.chars()) {
            let code = subset.codes.remap(glyph.0);
            subset.characters.insert(code, character);
            codes.extend(code.to_be_bytes());
        }
        let [red, green, blue] = channels(text.colour);
        self.content.set_fill_rgb(red, green, blue).begin_text();
        self.content.set_font(Name(face.name.as_bytes()), 1.0).set_text_matrix(text.matrix());
        self.content.show(Str(&codes)).end_text();
    }
}

impl Subset {
    fn embed(&self, pdf: &mut Pdf, next: &mut Ref) -> Result<Ref> {
        let [font, glyphs, descriptor, file, unicode] = [(); 5].map(|()| next.bump());
        let subset = subsetter::subset(self.face.file, 0, &self.codes)?;
        // Six capitals tell subsets apart, in a paper that holds several figures.
        let hash = xxhash_rust::xxh3::xxh3_64(&subset).to_le_bytes();
        let tag: String = hash[..6].iter().map(|byte| char::from(b'A' + byte % 26)).collect();
        let name = format!("{tag}+{}", self.face.name);
        let name = Name(name.as_bytes());
        pdf.stream(file, &subset).pair(Name(b"Length1"), subset.len() as i32);
        pdf.type0_font(font)
            .base_font(name)
            .encoding_predefined(Name(b"Identity-H"))
            .descendant_font(glyphs)
            .to_unicode(unicode);
        let widths = self.codes.remapped_gids().map(|old| 1000.0 * self.face.advance(GlyphId(old)));
        pdf.cid_font(glyphs)
            .subtype(CidFontType::Type2)
            .base_font(name)
            .system_info(IDENTITY)
            .font_descriptor(descriptor)
            .cid_to_gid_map_predefined(Name(b"Identity"))
            .widths()
            .consecutive(0, widths);
        // The metrics of DejaVu Sans, in thousandths of an em.
        pdf.font_descriptor(descriptor)
            .name(name)
            .flags(FontFlags::SYMBOLIC)
            .bbox(Rect::new(-1070.0, -463.0, 1976.0, 1233.0))
            .italic_angle(0.0)
            .ascent(928.0)
            .descent(-236.0)
            .cap_height(729.0)
            .stem_v(90.0)
            .font_file2(file);
        let mut characters = UnicodeCmap::new(Name(b"Custom"), IDENTITY);
        self.characters.iter().for_each(|(&code, &character)| characters.pair(code, character));
        pdf.cmap(unicode, &characters.finish());
        Ok(font)
    }
}
