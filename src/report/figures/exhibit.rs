//! A figure or a table with its files.

use super::chart::Figure;
use super::{Files, layout};
use crate::contenders::OURS;
use crate::report::caveats::UNFINISHED;
use crate::results::Output;
use crate::text::{Sheet, console};
use anyhow::Result;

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

    /// Adds to its caption what a reader needs who sees nothing else. `keys` may be empty.
    pub fn credit(&mut self, keys: &str, machine: &impl std::fmt::Display) {
        let (caption, has_ours) = match &mut self.body {
            Body::Sheet { caption, .. } => (caption, false),
            Body::Figure(Figure { title, caption, legend, .. }) => {
                (caption, title.contains(OURS) || legend.iter().any(|entry| entry.0.contains(OURS)))
            }
        };
        if has_ours {
            *caption += " “Ours” marks phfbench's own implementation of a method, which is not its authors' code.";
        }
        let keys = if keys.is_empty() { String::new() } else { format!(" with {keys},") };
        *caption += &format!(" Measured{keys} on {machine}.");
    }

    pub fn mark_as_unfinished(&mut self) {
        let (Body::Sheet { caption, .. } | Body::Figure(Figure { caption, .. })) = &mut self.body;
        *caption += &format!(" {UNFINISHED}");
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
