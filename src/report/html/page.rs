//! One self-contained HTML page. Everything that it is given stays text.

use crate::analysis::Point;
use crate::analysis::advice::commands;
use crate::report::figures::chart::{self, Figure};
use crate::report::figures::{Body, Exhibit, layout, style};
use crate::results::Manifest;
use crate::text::Sheet;
use crate::text::quoting::escape_markup as escape;

const SCRIPTS: [&str; 3] =
    [include_str!("page.js"), include_str!("zoom.js"), include_str!("figure.js")];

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

    /// A section that the script closes at first, and that is linked from the top of the page.
    pub fn fold(&mut self, title: &str, fill: impl FnOnce(&mut Self)) {
        let title = escape(title);
        let id = format!("section-{}", self.contents.len() + 1);
        self.contents.push(format!("<a href=\"#{id}\">{title}</a>"));
        self.body += &format!("<details open id=\"{id}\">\n<summary>{title}</summary>\n");
        fill(self);
        self.body += "</details>\n";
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
    pub fn section(&mut self, title: &str, table: &Sheet) {
        if !table.rows.is_empty() {
            self.fold(title, |page| page.cards(table));
        }
    }

    /// Side by side, each below its name.
    pub fn lists(&mut self, lists: impl Iterator<Item = (String, Vec<String>)>) {
        self.body += "<div class=\"lists\">\n";
        for (name, items) in lists {
            let items: String =
                items.iter().map(|item| format!("<dd>{}</dd>", escape(item))).collect();
            self.body += &format!("<dl><dt>{}</dt>{items}</dl>\n", escape(&name));
        }
        self.body += "</div>\n";
    }

    pub fn table(&mut self, table: &Sheet) {
        self.add_table("scroll", table);
    }

    /// A table whose rows become paragraphs in a narrow window.
    pub fn cards(&mut self, table: &Sheet) {
        self.add_table("scroll cards", table);
    }

    fn add_table(&mut self, class: &str, table: &Sheet) {
        let attributes: Vec<_> = table
            .header
            .iter()
            .enumerate()
            .map(|(column, heading)| {
                let class = if table.is_numeric(column) { " class=\"figure\"" } else { "" };
                format!("{class} data-heading=\"{}\"", escape(heading))
            })
            .collect();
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

    /// A table that can be filtered.
    pub fn searchable_table(&mut self, table: &Sheet) {
        self.body += "<div class=\"searchable\">\n<p><label>Filter <input type=\"search\" \
                   placeholder=\"sichash alpha=0.9\"></label> <output></output></p>\n";
        self.table(table);
        self.body += "</div>\n";
    }

    pub fn exhibit(&mut self, exhibit: &Exhibit) {
        match &exhibit.body {
            Body::Figure(figure) => self.figure(figure),
            Body::Sheet { title, caption, table } => {
                self.heading(3, title);
                self.paragraph(caption);
                self.table(table);
            }
        }
    }

    /// Each panel is a picture of its own, so that they flow to the width of the window.
    pub fn figure(&mut self, figure: &Figure) {
        self.body += "<figure>\n";
        self.heading(3, &figure.title);
        self.body += "<ul class=\"legend\">\n";
        for (label, style) in &figure.legend {
            let key = style::key(*style);
            let marker = layout::marker(*style).expect("a canvas has no errors");
            self.body += &format!("<li data-names=\"{key}\">{marker}{}</li>\n", escape(label));
        }
        self.body += &format!(
            "</ul>\n<div class=\"panels columns-{}\">\n",
            figure.columns.min(figure.panels.len())
        );
        for panel in &figure.panels {
            self.body += &layout::panel(panel).expect("a canvas has no errors");
        }
        let caption = escape(&format!("{} {}", figure.caption, figure.notes.join(" ")));
        self.body += &format!("</div>\n<figcaption>{caption}</figcaption>\n</figure>\n");
    }

    /// What a click on each point shows.
    pub fn commands<'a>(
        &mut self,
        points: impl IntoIterator<Item = &'a Point>,
        manifest: &Manifest,
    ) {
        for point @ Point { n, thread_limit, .. } in points {
            let spec = &manifest.typed_spec(&point.spec);
            let mut lines = commands::run(std::slice::from_ref(spec), *n, *thread_limit, manifest);
            if phfbench_competitors::find(&spec.method).is_some() {
                lines += &format!("\n{}", commands::export(spec, *n, *thread_limit, manifest));
            }
            self.body += &format!(
                "<pre hidden data-commands=\"{}\">{}</pre>\n",
                chart::key(point),
                escape(&lines)
            );
        }
    }

    pub fn finish(self) -> String {
        let Self { title, contents, body } = self;
        let style = include_str!("page.css");
        let script = SCRIPTS.concat();
        format!(
            "<!doctype html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n\
             <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
             <title>{title}</title>\n<style>\n{style}</style>\n<h1>{title}</h1>\n\
             <nav aria-label=\"Contents\">{}</nav>\n{body}<script>\n{script}</script>\n</html>\n",
            contents.join("\n")
        )
    }
}
