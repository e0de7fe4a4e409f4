//! One self-contained HTML page. Everything that it is given stays text.

use super::canvas::{self, PX};
use super::chart::Figure;
use super::panel;
use crate::quoting::escape_markup as escape;
use crate::table::Table;
use anyhow::Result;

pub struct Page {
    title: String,
    /// Links to the folds.
    contents: Vec<String>,
    body: String,
}

impl Page {
    pub fn new(title: &str) -> Self {
        Self { title: escape(title), contents: Vec::new(), body: String::new() }
    }

    /// A section that is closed at first, and is linked from the top of the page.
    pub fn fold(&mut self, title: &str, fill: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        let (title, id) = (escape(title), format!("section-{}", self.contents.len() + 1));
        self.contents.push(format!("<a href=\"#{id}\">{title}</a>"));
        self.body += &format!("<details id=\"{id}\">\n<summary>{title}</summary>\n");
        fill(self)?;
        self.body += "</details>\n";
        Ok(())
    }

    pub fn heading(&mut self, level: u8, text: &str) {
        self.body += &format!("<h{level}>{}</h{level}>\n", escape(text));
    }

    pub fn paragraph(&mut self, text: &str) {
        self.body += &format!("<p>{}</p>\n", escape(text));
    }

    pub fn notice(&mut self, text: &str) {
        self.body += &format!("<p class=\"notice\">{}</p>\n", escape(text));
    }

    /// A fold with a table, unless that is empty.
    pub fn section(&mut self, title: &str, table: &Table) -> Result<()> {
        if table.rows.is_empty() {
            return Ok(());
        }
        self.fold(title, |page| {
            page.cards(table);
            Ok(())
        })
    }

    pub fn table(&mut self, table: &Table) {
        self.add_table("scroll", table);
    }

    /// A table whose rows become paragraphs in a narrow window.
    pub fn cards(&mut self, table: &Table) {
        self.add_table("scroll cards", table);
    }

    fn add_table(&mut self, class: &str, table: &Table) {
        let attributes =
            Vec::from_iter(table.header.iter().enumerate().map(|(column, heading)| {
                let class = if table.is_numeric(column) { " class=\"figure\"" } else { "" };
                format!("{class} data-heading=\"{}\"", escape(heading))
            }));
        let row = |tag: &str, cells: &[String]| {
            // A long configuration may wrap after its commas.
            let cell = |(text, attributes): (&String, _)| {
                format!("<{tag}{attributes}>{}</{tag}>", escape(text).replace(',', ",<wbr>"))
            };
            format!("<tr>{}</tr>\n", cells.iter().zip(&attributes).map(cell).collect::<String>())
        };
        let head = row("th", &table.header);
        let body: String = table.rows.iter().map(|cells| row("td", cells)).collect();
        self.body += &format!(
            "<div class=\"{class}\"><table>\n<thead>{head}</thead>\n<tbody>\n{body}</tbody></table></div>\n"
        );
    }

    /// A table that can be filtered, and sorted by its headings.
    pub fn searchable_table(&mut self, table: &Table) {
        self.body += "<div class=\"searchable\">\n<p><label>Filter <input type=\"search\" \
                   placeholder=\"sichash alpha=0.9\"></label> <output></output></p>\n";
        self.table(table);
        self.body += "</div>\n";
    }

    /// Each panel is a picture of its own, so that they flow to the width of the window.
    pub fn figure(&mut self, figure: &Figure) -> Result<()> {
        self.body += "<figure>\n";
        self.heading(3, &figure.title);
        self.body += "<ul class=\"legend\">\n";
        for (label, style) in &figure.legend {
            let marker = canvas::svg((18 * PX, 18 * PX), |area| {
                canvas::marker(area, (9 * PX, 9 * PX), *style)
            })?;
            self.body += &format!("<li>{marker}{}</li>\n", escape(label));
        }
        self.body += &format!("</ul>\n<div class=\"panels columns-{}\">\n", figure.columns);
        for panel in &figure.panels {
            let mut tooltips = String::new();
            let svg = canvas::svg(panel::SIZE, |area| {
                tooltips = panel::draw(area, panel)?;
                Ok(())
            })?;
            self.body += &canvas::with_tooltips(&svg, &tooltips);
        }
        let caption = escape(&figure.explanation());
        self.body += &format!(
            "</div>\n<figcaption>{caption} Hover over a point, or tap it, for its figures.</figcaption>\n</figure>\n"
        );
        Ok(())
    }

    pub fn finish(self) -> String {
        let Self { title, contents, body } = self;
        let (style, script) = (include_str!("report.css"), include_str!("report.js"));
        format!(
            "<!doctype html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n\
             <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
             <title>{title}</title>\n<style>\n{style}</style>\n<h1>{title}</h1>\n\
             <nav aria-label=\"Contents\">{}</nav>\n{body}<script>\n{script}</script>\n</html>\n",
            contents.join("\n")
        )
    }
}
