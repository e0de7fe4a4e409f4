//! What a user wants to see of a run. It changes pictures, and never a verdict.

use super::Format;
use crate::analysis::Point;

#[derive(Debug, Clone)]
pub struct Choice {
    /// Empty for all, as are the panels.
    pub methods: Vec<String>,
    pub panels: Vec<f64>,
    /// In the unit of [`Point::space`].
    pub space: Option<(f64, f64)>,
    pub highlight: Option<String>,
    pub formats: Vec<Format>,
}

impl Default for Choice {
    fn default() -> Self {
        let formats = Format::USUAL.into();
        Self { methods: Vec::new(), panels: Vec::new(), space: None, highlight: None, formats }
    }
}

impl Choice {
    /// Whether it only chooses formats.
    pub fn is_whole(&self) -> bool {
        self.methods.is_empty()
            && self.panels.is_empty()
            && self.space.is_none()
            && self.highlight.is_none()
    }

    pub fn takes(&self, point: &Point) -> bool {
        self.methods.is_empty() || self.methods.contains(&point.spec.method)
    }
}
