//! Laying out a whole picture: a title over panels and their legend, or over a table.

use super::canvas::{self, Area, at, fine, pen};
use super::chart::Figure;
use super::font::{Font, SMALL};
use super::marker::{RADIUS, Symbol};
use super::panel;
use crate::text::Sheet;
use anyhow::Result;
use phfbench_method::Style;
use plotters::prelude::*;
use plotters::style::text_anchor::HPos;

const MARGIN: f64 = 16.0;
const LINE_HEIGHT: f64 = 22.0;
const LEGEND: Font = Font::plain(14.0);

/// The width of a legend's entry beyond its label.
const AROUND_LABEL: f64 = 32.0;

struct Paragraph {
    lines: Vec<String>,
    font: Font,
}

impl Paragraph {
    fn new(text: &str, font: Font, width: f64) -> Self {
        Self { lines: font.wrapped(text, width - 2.0 * MARGIN), font }
    }

    fn height(&self) -> f64 {
        self.lines.len() as f64 * (self.font.size + 6.0) + MARGIN / 2.0
    }

    /// Returns the area below it.
    fn draw(&self, area: &Area) -> Result<Area> {
        for (line, index) in self.lines.iter().zip(0..) {
            let y = MARGIN / 2.0 + (f64::from(index) + 0.5) * (self.font.size + 6.0);
            area.draw_text(line, &self.font.style(0, HPos::Left), at((MARGIN, y)))?;
        }
        Ok(area.split_vertically(fine(self.height())).1)
    }
}

/// The rows and columns of a legend.
fn legend_grid(entries: &[(String, Style)], width: f64) -> (usize, usize) {
    let widest = entries.iter().map(|(label, _)| LEGEND.width(label)).fold(0.0, f64::max);
    let fitting = ((width - 2.0 * MARGIN) / (widest + AROUND_LABEL)).max(1.0) as usize;
    let rows = entries.len().div_ceil(fitting).max(1);
    (rows, entries.len().div_ceil(rows).max(1))
}

/// The legend lies below the panels, where it covers no data.
pub fn figure(figure: &Figure, title: &str, caption: &str) -> Result<String> {
    let columns = figure.columns.min(figure.panels.len()).max(1);
    let rows = figure.panels.len().div_ceil(columns).max(1);
    let width = columns as f64 * panel::SIZE.0;
    let title = Paragraph::new(title, Font::bold(if columns > 1 { 18.0 } else { 15.0 }), width);
    let caption = Paragraph::new(caption, SMALL, width);
    let grid = legend_grid(&figure.legend, width);
    let of_panels = rows as f64 * panel::SIZE.1;
    let of_legend = grid.0 as f64 * LINE_HEIGHT;
    let height = title.height() + of_panels + of_legend + caption.height() + MARGIN / 2.0;
    canvas::svg((width, height), |canvas, whole| {
        let (panels, below) = title.draw(&whole)?.split_vertically(fine(of_panels));
        for (panel, area) in figure.panels.iter().zip(panels.split_evenly((rows, columns))) {
            panel::draw(canvas, &area, panel)?;
        }
        let (legend, below) = below.split_vertically(fine(of_legend));
        let room = (width - 2.0 * MARGIN) / grid.1 as f64;
        let cells = legend.margin(0, 0, fine(MARGIN), fine(MARGIN)).split_evenly(grid);
        for ((label, style), cell) in figure.legend.iter().zip(cells) {
            cell.draw(&Symbol::new(at((8.0, LINE_HEIGHT / 2.0)), *style, RADIUS))?;
            let label = LEGEND.fitted(label, room - AROUND_LABEL + 1.0);
            cell.draw_text(&label, &LEGEND.style(0, HPos::Left), at((20.0, LINE_HEIGHT / 2.0)))?;
        }
        caption.draw(&below).map(drop)
    })
}

pub fn table(table: &Sheet, title: &str, caption: &str) -> Result<String> {
    let rows = table.rows.iter().map(|row| (row, Font::plain(14.0)));
    let lines: Vec<_> = [(&table.header, Font::bold(14.0))].into_iter().chain(rows).collect();
    let mut edges = vec![MARGIN];
    for column in 0..table.header.len() {
        let widest =
            lines.iter().map(|(cells, font)| font.width(&cells[column])).fold(0.0, f64::max);
        edges.push(edges[column] + widest + MARGIN);
    }
    let width = edges[table.header.len()].ceil();
    let title = Paragraph::new(title, Font::bold(18.0), width);
    let caption = Paragraph::new(caption, SMALL, width);
    let of_table = lines.len() as f64 * LINE_HEIGHT;
    canvas::svg((width, title.height() + of_table + caption.height() + 1.5 * MARGIN), |_, whole| {
        let area = title.draw(&whole)?.margin(fine(MARGIN / 2.0), 0, 0, 0);
        for y in [0.0, LINE_HEIGHT, of_table] {
            area.draw(&PathElement::new([(MARGIN, y), (width - MARGIN, y)].map(at), pen(0, 1.0)))?;
        }
        for ((cells, font), index) in lines.iter().zip(0..) {
            let y = (f64::from(index) + 0.5) * LINE_HEIGHT;
            for (column, cell) in cells.iter().enumerate() {
                let (side, x) = match table.is_numeric(column) {
                    true => (HPos::Right, edges[column + 1] - MARGIN),
                    false => (HPos::Left, edges[column]),
                };
                area.draw_text(cell, &font.style(0, side), at((x, y)))?;
            }
        }
        caption.draw(&area.split_vertically(fine(of_table)).1).map(drop)
    })
}

/// One panel alone, for the report.
pub fn panel(panel: &super::chart::Panel) -> Result<String> {
    canvas::svg(panel::SIZE, |canvas, area| panel::draw(canvas, &area, panel))
}

/// One marker alone, for the report's legends.
pub fn marker(style: Style) -> Result<String> {
    canvas::svg((18.0, 18.0), |_, area| {
        Ok(area.draw(&Symbol::new(at((9.0, 9.0)), style, RADIUS))?)
    })
}
