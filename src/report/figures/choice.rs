//! What a user wants to see of a run. It changes pictures, and never a verdict.

use super::Format;
use crate::analysis::Point;

#[derive(Debug, Clone, Default)]
pub struct Choice {
    /// Empty for all, as are the panels.
    pub methods: Vec<String>,
    pub panels: Vec<f64>,
    /// In the unit of [`Point::space`].
    pub space: Option<(f64, f64)>,
    pub highlight: Option<String>,
    pub files: Files,
}

/// How pictures are written.
#[derive(Debug, Clone)]
pub struct Files {
    pub formats: Vec<Format>,
    /// Whether titles and captions are printed instead, for a paper.
    pub are_bare: bool,
}

impl Default for Files {
    fn default() -> Self {
        Self { formats: vec![Format::Svg, Format::Png], are_bare: false }
    }
}

impl Choice {
    /// Whether it only chooses how files are written.
    pub fn is_whole(&self) -> bool {
        self.methods.is_empty()
            && self.panels.is_empty()
            && self.space.is_none()
            && self.highlight.is_none()
    }

    /// Those of a run's panels that are chosen.
    pub fn among(&self, mut panels: Vec<f64>) -> Vec<f64> {
        panels.retain(|panel| self.panels.is_empty() || self.panels.contains(panel));
        panels
    }

    pub fn takes(&self, point: &Point) -> bool {
        self.methods.is_empty() || self.methods.contains(&point.spec.method)
    }
}
