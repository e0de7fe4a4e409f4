//! A figure or a table with its files.

use super::chart::Figure;
use super::{Format, layout};
use crate::results::Output;
use crate::text::Sheet;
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

    pub fn write(&self, output: &mut Output, formats: &[Format]) -> Result<()> {
        if let Some(data) = &self.data {
            output.write(&format!("{}.csv", self.name), data.csv())?;
        }
        let picture = match &self.body {
            Body::Figure(figure) => layout::figure(figure, &figure.title, &figure.caption)?,
            Body::Sheet { title, caption, table } => layout::table(table, title, caption)?,
        };
        for &format in formats {
            let (extension, content) = format.file(&picture)?;
            output.write(&format!("{}.{extension}", self.name), content)?;
        }
        Ok(())
    }
}
