//! A figure or a table with its files.

use super::chart::Figure;
use super::{Format, html, sheet};
use crate::results::Output;
use crate::table::Table;
use anyhow::Result;

pub struct Exhibit {
    /// The stem of its files.
    pub name: String,
    body: Body,
    /// What its CSV file holds.
    data: Option<Table>,
}

enum Body {
    Figure(Figure),
    Table { title: String, caption: String, table: Table },
}

impl Exhibit {
    pub fn figure(name: impl Into<String>, figure: Figure) -> Self {
        Self { name: name.into(), body: Body::Figure(figure), data: None }
    }

    pub fn table(name: &str, title: String, caption: &str, table: Table) -> Self {
        Self {
            name: name.into(),
            data: Some(table.clone()),
            body: Body::Table { title, caption: caption.into(), table },
        }
    }

    pub fn with_data(self, data: Table) -> Self {
        Self { data: Some(data), ..self }
    }

    pub fn write(&self, output: &mut Output, formats: &[Format]) -> Result<()> {
        if let Some(data) = &self.data {
            output.write(&format!("{}.csv", self.name), data.csv())?;
        }
        let picture = match &self.body {
            Body::Figure(figure) => sheet::figure(figure),
            Body::Table { title, table, .. } => sheet::table(title, table),
        };
        for &format in formats {
            let (extension, content) = picture.file(format)?;
            output.write(&format!("{}.{extension}", self.name), content)?;
        }
        Ok(())
    }

    pub fn add_to(&self, page: &mut html::Page) {
        match &self.body {
            Body::Figure(figure) => page.figure(figure),
            Body::Table { title, caption, table } => {
                page.heading(3, title);
                page.paragraph(caption);
                page.table(table);
            }
        }
    }
}
