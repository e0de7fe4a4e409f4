//! A figure or a table with its files.

use super::chart::Figure;
use super::{Files, layout};
use crate::contenders::{OURS, label};
use crate::report::caveats::{UNFINISHED, VARIANTS};
use crate::results::Output;
use crate::text::{Sheet, console};
use anyhow::Result;
use itertools::Itertools;

pub struct Exhibit {
    /// The stem of its files.
    pub name: String,
    pub body: Body,
    /// What its CSV file holds.
    data: Option<Sheet>,
}

pub enum Body {
    Figure(Figure),
    Sheet { title: String, caption: String, table: Sheet },
}

impl Exhibit {
    pub fn figure(name: impl Into<String>, figure: Figure) -> Self {
        Self { name: name.into(), body: Body::Figure(figure), data: None }
    }

    pub fn table(name: &str, title: String, caption: &str, table: Sheet) -> Self {
        Self {
            name: name.into(),
            data: Some(table.clone()),
            body: Body::Sheet { title, caption: caption.into(), table },
        }
    }

    pub fn with_data(self, data: Sheet) -> Self {
        Self { data: Some(data), ..self }
    }

    fn caption(&mut self) -> &mut String {
        let (Body::Sheet { caption, .. } | Body::Figure(Figure { caption, .. })) = &mut self.body;
        caption
    }

    /// Names the methods that a reader would expect in it, and does not find.
    pub fn lacking<'a>(mut self, methods: impl IntoIterator<Item = &'a str>) -> Self {
        let names = methods.into_iter().unique().map(label).join(", ");
        if !names.is_empty() {
            *self.caption() += &format!(" It has no function of {names}.");
        }
        self
    }

    /// Adds to its caption what a reader needs who sees nothing else. `keys` may be empty.
    pub fn credit(&mut self, keys: &str, machine: &impl std::fmt::Display) {
        let remarks = match &self.body {
            Body::Sheet { .. } => String::new(),
            Body::Figure(figure) => remarks_on(figure),
        };
        let keys = if keys.is_empty() { String::new() } else { format!(" with {keys},") };
        *self.caption() += &format!("{remarks} Measured{keys} on {machine}.");
    }

    pub fn mark_as_unfinished(&mut self) {
        *self.caption() += &format!(" {UNFINISHED}");
    }

    pub fn write(&self, output: &mut Output, files: &Files) -> Result<()> {
        if let Some(data) = &self.data {
            output.write(&format!("{}.csv", self.name), data.csv())?;
        }
        let (Body::Figure(Figure { title, caption, .. }) | Body::Sheet { title, caption, .. }) =
            &self.body;
        if files.are_bare {
            console::result(format!("{}: {title}. {caption}\n", self.name));
        }
        let [title, caption] = [title, caption].map(|text| if files.are_bare { "" } else { text });
        let picture = match &self.body {
            Body::Figure(figure) => layout::figure(figure, title, caption)?,
            Body::Sheet { table, .. } => layout::table(table, title, caption)?,
        };
        for format in &files.formats {
            let (extension, content) = format.file(&picture)?;
            output.write(&format!("{}.{extension}", self.name), content)?;
        }
        Ok(())
    }
}

/// Explains the marks that a figure has. Each sentence follows a space.
fn remarks_on(figure: &Figure) -> String {
    let mut remarks = String::new();
    if figure.dots().any(|dot| dot.interval.is_some()) {
        remarks +=
            " Bars are 95% intervals. A small pale marker was measured once, or had few turns.";
    }
    if figure.dots().any(|dot| dot.has_flaw) {
        remarks +=
            " A ringed setting wins nothing, as it failed once or can fail on other ordinary keys.";
    }
    if figure.title.contains(OURS) || figure.legend.iter().any(|entry| entry.0.contains(OURS)) {
        remarks += &format!(
            " {OURS} marks a method that phfbench implemented, without its authors' code."
        );
    }
    if figure.dots().any(|dot| dot.is_own_variant) {
        remarks += &format!(" {VARIANTS}");
    }
    remarks
}
