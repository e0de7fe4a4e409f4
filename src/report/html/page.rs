//! One self-contained HTML page. Everything that it is given stays text.

use super::table::{self, Extra};
use crate::analysis::Point;
use crate::analysis::advice::commands;
use crate::contenders;
use crate::report::figures::chart::{self, Figure};
use crate::report::figures::{Body, Exhibit, layout, style};
use crate::results::Manifest;
use crate::text::Sheet;
use anyhow::Result;
use maud::{DOCTYPE, Markup, PreEscaped, html};

const SCRIPTS: [&str; 3] =
    [include_str!("page.js"), include_str!("zoom.js"), include_str!("figure.js")];

pub struct Page {
    title: String,
    /// The titles of the folds.
    folds: Vec<String>,
    body: Vec<Markup>,
}

/// What a link to the fold with this title ends in.
fn anchor(title: &str) -> String {
    title.to_lowercase().replace(|character: char| !character.is_ascii_alphanumeric(), "-")
}

impl Page {
    pub fn new(title: &str) -> Self {
        Self { title: title.into(), folds: Vec::new(), body: Vec::new() }
    }

    /// What `fill` adds, taken out again.
    fn part(&mut self, fill: impl FnOnce(&mut Self)) -> Markup {
        let start = self.body.len();
        fill(self);
        html! { @for part in self.body.drain(start..) { (part) "\n" } }
    }

    /// A section that the script closes at first, and that is linked from the top of the page.
    pub fn fold(&mut self, title: &str, fill: impl FnOnce(&mut Self)) {
        self.folds.push(title.into());
        let content = self.part(fill);
        self.body.push(html! { details open id=(anchor(title)) { summary { (title) } (content) } });
    }

    /// In two columns, where the window has room.
    pub fn side_by_side(&mut self, fill: impl FnOnce(&mut Self)) {
        let content = self.part(fill);
        self.body.push(html! { div.pair { (content) } });
    }

    pub fn heading(&mut self, text: &str) {
        self.body.push(html! { h2 { (text) } });
    }

    pub fn subheading(&mut self, text: &str) {
        self.body.push(html! { h3 { (text) } });
    }

    pub fn paragraph(&mut self, text: &str) {
        self.body.push(html! { p { (text) } });
    }

    pub fn notice(&mut self, text: &str) {
        self.body.push(html! { p.notice { (text) } });
    }

    /// A fold with a table, unless that is empty.
    pub fn section(&mut self, title: &str, sheet: &Sheet) {
        if !sheet.rows.is_empty() {
            self.fold(title, |page| page.cards(sheet, &[]));
        }
    }

    /// Side by side, each below its name.
    pub fn lists(&mut self, lists: impl Iterator<Item = (String, Vec<String>)>) {
        self.body.push(html! {
            div.lists { @for (name, items) in lists { dl { dt { (name) } @for item in items { dd { (item) } } } } }
        });
    }

    pub fn table(&mut self, sheet: &Sheet) {
        self.body.push(html! { div.scroll { (table::of(sheet, &[])) } });
    }

    /// A table whose rows become paragraphs in a narrow window.
    pub fn cards(&mut self, sheet: &Sheet, extras: &[Extra]) {
        self.body.push(html! { div.scroll.cards { (table::of(sheet, extras)) } });
    }

    /// A table that can be filtered.
    pub fn searchable_table(&mut self, sheet: &Sheet, extras: &[Extra]) {
        self.body.push(html! {
            div.searchable {
                p { label { "Filter " input type="search" placeholder="SicHash alpha=0.9, or minimal"; } " " output {} }
                div.scroll { (table::of(sheet, extras)) }
            }
        });
    }

    pub fn exhibit(&mut self, exhibit: &Exhibit) {
        match &exhibit.body {
            Body::Figure(figure) => {
                self.body.push(drawn(&exhibit.name, figure).expect("a canvas has no errors"))
            }
            Body::Sheet { title, caption, table } => {
                self.body.push(html! { h3 id=(exhibit.name) { (title) } });
                self.paragraph(caption);
                self.table(table);
            }
        }
    }

    /// What a click on each point shows.
    pub fn commands<'a>(
        &mut self,
        points: impl IntoIterator<Item = &'a Point>,
        manifest: &Manifest,
    ) {
        for point @ Point { n, thread_limit, .. } in points {
            let spec = &manifest.typed_spec(&point.spec);
            let mut lines =
                commands::run(std::slice::from_ref(spec), &[*n], *thread_limit, manifest);
            if contenders::export(spec).is_some() {
                lines += &format!("\n{}", commands::export(spec, *n, *thread_limit, manifest));
            }
            self.body.push(html! { pre hidden data-commands=(chart::key(point)) { (lines) } });
        }
    }

    pub fn finish(self) -> String {
        let page = html! {
            (DOCTYPE)
            html lang="en" {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                title { (self.title) }
                style { (PreEscaped(include_str!("page.css"))) }
                h1 { (self.title) }
                nav aria-label="Contents" { @for title in &self.folds { a href={ "#" (anchor(title)) } { (title) } } }
                @for part in &self.body { (part) "\n" }
                script { (PreEscaped(SCRIPTS.concat())) }
            }
        };
        page.into_string()
    }
}

/// Each panel is a picture of its own, so that they flow to the width of the window.
fn drawn(name: &str, figure: &Figure) -> Result<Markup> {
    Ok(html! {
        figure id=(name) {
            h3 { (figure.title) }
            ul.legend {
                @for (label, look) in &figure.legend {
                    li data-names=(style::key(*look)) { (PreEscaped(layout::marker(*look)?)) (label) }
                }
            }
            div class={ "panels columns-" (figure.columns.min(figure.panels.len())) } {
                @for panel in &figure.panels { (PreEscaped(layout::panel(panel)?)) }
            }
            figcaption { (figure.caption) }
        }
    })
}
