//! One self-contained HTML page. Everything that it is given stays text.

use super::canvas::{self, PX};
use super::chart::Figure;
use super::panel;
use crate::quoting::escape_markup as escape;
use crate::table::Table;
use anyhow::Result;

pub struct Page(String);

impl Page {
    pub fn new(title: &str) -> Self {
        let (title, style) = (escape(title), include_str!("report.css"));
        Self(format!(
            "<!doctype html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n\
             <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
             <title>{title}</title>\n<style>\n{style}</style>\n<h1>{title}</h1>\n"
        ))
    }

    pub fn heading(&mut self, level: u8, text: &str) {
        self.0 += &format!("<h{level}>{}</h{level}>\n", escape(text));
    }

    pub fn paragraph(&mut self, text: &str) {
        self.0 += &format!("<p>{}</p>\n", escape(text));
    }

    pub fn notice(&mut self, text: &str) {
        self.0 += &format!("<p class=\"notice\">{}</p>\n", escape(text));
    }

    /// A table under a heading, unless it is empty.
    pub fn section(&mut self, heading: &str, table: &Table) {
        if !table.rows.is_empty() {
            self.heading(2, heading);
            self.table(table);
        }
    }

    pub fn table(&mut self, table: &Table) {
        let classes = Vec::from_iter(
            (0..table.header.len())
                .map(|c| if table.is_numeric(c) { " class=\"figure\"" } else { "" }),
        );
        let row = |tag: &str, cells: &[String]| {
            // A long configuration may wrap after its commas.
            let cell = |(text, class): (&String, _)| {
                format!("<{tag}{class}>{}</{tag}>", escape(text).replace(',', ",<wbr>"))
            };
            format!("<tr>{}</tr>\n", cells.iter().zip(&classes).map(cell).collect::<String>())
        };
        let (head, body) = (
            row("th", &table.header),
            table.rows.iter().map(|cells| row("td", cells)).collect::<String>(),
        );
        self.0 += &format!(
            "<div class=\"scroll\"><table>\n<thead>{head}</thead>\n<tbody>\n{body}</tbody></table></div>\n"
        );
    }

    /// A table that can be filtered, and sorted by its headings.
    pub fn searchable_table(&mut self, table: &Table) {
        self.0 += "<div class=\"searchable\">\n<p><label>Filter <input type=\"search\" \
                   placeholder=\"sichash alpha=0.9\"></label> <output></output></p>\n";
        self.table(table);
        self.0 += "</div>\n";
    }

    /// Each panel is a picture of its own, so that they flow to the width of the window.
    pub fn figure(&mut self, figure: &Figure) -> Result<()> {
        self.0 += "<figure>\n";
        self.heading(3, &figure.title);
        self.0 += "<ul class=\"legend\">\n";
        for (label, style) in &figure.legend {
            let marker = canvas::svg((18 * PX, 18 * PX), |area| {
                canvas::marker(area, (9 * PX, 9 * PX), *style)
            })?;
            self.0 += &format!("<li>{marker}{}</li>\n", escape(label));
        }
        self.0 += &format!("</ul>\n<div class=\"panels columns-{}\">\n", figure.columns);
        for panel in &figure.panels {
            let mut tooltips = String::new();
            let svg = canvas::svg(panel::SIZE, |area| {
                tooltips = panel::draw(area, panel)?;
                Ok(())
            })?;
            self.0 += &canvas::with_tooltips(&svg, &tooltips);
        }
        let caption = escape(&figure.explanation());
        self.0 += &format!(
            "</div>\n<figcaption>{caption} Hover over a point, or tap it, for its figures.</figcaption>\n</figure>\n"
        );
        Ok(())
    }

    pub fn finish(self) -> String {
        format!("{}<script>\n{}</script>\n</html>\n", self.0, include_str!("report.js"))
    }
}
