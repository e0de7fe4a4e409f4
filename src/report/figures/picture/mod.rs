//! A picture as a tree of shapes, and its three file formats.

pub mod font;
mod pdf;
mod png;
mod svg;

use anyhow::Result;

/// In pixels from the top left.
pub type Spot = (f64, f64);

pub const BLACK: u32 = 0;
pub const WHITE: u32 = 0xFF_FFFF;

#[derive(Debug, Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum Format {
    Svg,
    Png,
    Pdf,
}

impl Format {
    pub const USUAL: &[Self] = &[Self::Svg, Self::Png];
}

pub struct Picture {
    pub size: Spot,
    pub shapes: Vec<Shape>,
}

pub enum Shape {
    Path(Path),
    Text(Text),
    Group(Group),
}

#[derive(Default)]
pub struct Path {
    /// Each is drawn without lifting the pen.
    pub runs: Vec<Vec<Spot>>,
    /// A path that is filled is also closed.
    pub fill: Option<u32>,
    /// The colour and the width.
    pub stroke: Option<(u32, f64)>,
    pub is_dashed: bool,
}

const DASHES: [f32; 2] = [6.0, 4.0];

/// One line, centred on the height of `at`.
pub struct Text {
    pub text: String,
    pub at: Spot,
    pub font: font::Font,
    pub colour: u32,
    /// The share of its width that lies before `at`: 0, a half or 1.
    pub anchor: f64,
    pub runs_upwards: bool,
}

#[derive(Default)]
pub struct Group {
    /// The origin of its shapes.
    pub at: Spot,
    /// For the report's script.
    pub attributes: Vec<(&'static str, String)>,
    /// Shown under the pointer.
    pub tip: String,
    pub shapes: Vec<Shape>,
}

impl Shape {
    pub fn line(spots: impl Into<Vec<Spot>>, colour: u32, width: f64) -> Self {
        Self::lines(vec![spots.into()], colour, width)
    }

    pub fn lines(runs: Vec<Vec<Spot>>, colour: u32, width: f64) -> Self {
        Self::Path(Path { runs, stroke: Some((colour, width)), ..Path::default() })
    }

    pub fn rectangle((left, top): Spot, (right, bottom): Spot, fill: u32, edge: u32) -> Self {
        let runs = vec![vec![(left, top), (right, top), (right, bottom), (left, bottom)]];
        Self::Path(Path { runs, fill: Some(fill), stroke: Some((edge, 1.0)), is_dashed: false })
    }

    pub fn moved(at: Spot, shapes: Vec<Self>) -> Self {
        Self::Group(Group { at, shapes, ..Group::default() })
    }

    pub fn marked(name: &'static str, value: impl Into<String>, shapes: Vec<Self>) -> Self {
        Self::Group(Group { attributes: vec![(name, value.into())], shapes, ..Group::default() })
    }
}

impl Text {
    pub fn new(text: &str, at: Spot, font: font::Font, anchor: f64) -> Self {
        let text = crate::text::quoting::one_line(text, 400);
        Self { text, at, font, colour: BLACK, anchor, runs_upwards: false }
    }

    /// From `at` to the baseline.
    fn drop(&self) -> f64 {
        0.35 * self.font.size
    }

    /// From a space of one unit for each em, with the text's start at its origin and y upwards.
    fn matrix(&self) -> [f32; 6] {
        let size = self.font.size;
        let (x, y) = self.at;
        let before = self.anchor * self.font.width(&self.text);
        let matrix = match self.runs_upwards {
            true => [0.0, -size, -size, 0.0, x + self.drop(), y + before],
            false => [size, 0.0, 0.0, -size, x - before, y + self.drop()],
        };
        matrix.map(|entry| entry as f32)
    }
}

impl From<Text> for Shape {
    fn from(text: Text) -> Self {
        Self::Text(text)
    }
}

impl Picture {
    /// The extension and the content.
    pub fn file(&self, format: Format) -> Result<(&'static str, Vec<u8>)> {
        Ok(match format {
            Format::Svg => ("svg", self.svg().into()),
            Format::Png => ("png", png::write(self)?),
            Format::Pdf => ("pdf", pdf::write(self)?),
        })
    }

    pub fn svg(&self) -> String {
        svg::write(self)
    }
}
