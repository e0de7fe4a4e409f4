//! Laying out a whole picture: a title over panels and their legend, or over a table.

use super::chart::Figure;
use super::picture::font::{Font, SMALL};
use super::picture::{BLACK, Picture, Shape, Text};
use super::{marker, panel};
use crate::text::Sheet;
use phfbench_method::Style;

const MARGIN: f64 = 16.0;
const LINE_HEIGHT: f64 = 22.0;

/// A picture that grows downwards.
struct Layout(Picture);

impl Layout {
    fn new(width: f64, title: &str) -> Self {
        let mut layout = Self(Picture { size: (width.ceil(), MARGIN / 2.0), shapes: Vec::new() });
        layout.paragraph(title, Font::bold(if width > panel::SIZE.0 { 18.0 } else { 15.0 }));
        layout
    }

    fn add(&mut self, height: f64, shapes: Vec<Shape>) {
        self.0.shapes.push(Shape::moved((0.0, self.0.size.1), shapes));
        self.0.size.1 += height;
    }

    fn paragraph(&mut self, text: &str, font: Font) {
        let height = font.size + 6.0;
        for line in font.wrapped(text, self.0.size.0 - 2.0 * MARGIN) {
            self.add(height, vec![Text::new(&line, (MARGIN, height / 2.0), font, 0.0).into()]);
        }
    }

    fn legend(&mut self, entries: &[(String, Style)]) {
        let font = Font::plain(14.0);
        let room = self.0.size.0 - 2.0 * MARGIN;
        let around = 32.0;
        let widest = entries.iter().map(|(label, _)| font.width(label)).fold(0.0, f64::max);
        let width = room.min(widest + around);
        let rows = entries.len().div_ceil((room / width) as usize).max(1);
        let per_row = entries.len().div_ceil(rows).max(1);
        let left = MARGIN + 8.0 + (room - per_row as f64 * width) / 2.0;
        for row in entries.chunks(per_row) {
            let mut shapes = Vec::new();
            for (index, (label, style)) in row.iter().enumerate() {
                let x = left + index as f64 * width;
                let y = LINE_HEIGHT / 2.0;
                shapes.push(marker::draw((x, y), *style, marker::RADIUS));
                shapes.push(
                    Text::new(&font.fitted(label, room - around), (x + 12.0, y), font, 0.0).into(),
                );
            }
            self.add(LINE_HEIGHT, shapes);
        }
    }

    fn space(&mut self) {
        self.0.size.1 += MARGIN / 2.0;
    }
}

/// The legend lies below the panels, where it covers no data.
pub fn figure(figure: &Figure) -> Picture {
    let columns = figure.columns.min(figure.panels.len()).max(1);
    let mut layout = Layout::new(columns as f64 * panel::SIZE.0, &figure.title);
    for row in figure.panels.chunks(columns) {
        let placed = |(index, drawn)| {
            Shape::moved((index as f64 * panel::SIZE.0, 0.0), vec![panel::draw(drawn)])
        };
        layout.add(panel::SIZE.1, row.iter().enumerate().map(placed).collect());
    }
    layout.legend(&figure.legend);
    layout.space();
    layout.paragraph(&figure.caption, SMALL);
    layout.space();
    layout.0
}

pub fn table(title: &str, table: &Sheet) -> Picture {
    let rows = table.rows.iter().map(|row| (row, Font::plain(14.0)));
    let lines: Vec<_> = [(&table.header, Font::bold(14.0))].into_iter().chain(rows).collect();
    let mut edges = vec![MARGIN];
    for column in 0..table.header.len() {
        let widest =
            lines.iter().map(|(cells, font)| font.width(&cells[column])).fold(0.0, f64::max);
        edges.push(edges[column] + widest + MARGIN);
    }
    let width = edges[table.header.len()];
    let rule = || vec![Shape::line([(MARGIN, 0.0), (width - MARGIN, 0.0)], BLACK, 1.0)];
    let mut layout = Layout::new(width, title);
    layout.space();
    for (index, (cells, font)) in lines.into_iter().enumerate() {
        let mut shapes = if index <= 1 { rule() } else { Vec::new() };
        for (column, cell) in cells.iter().enumerate() {
            let (anchor, x) = match table.is_numeric(column) {
                true => (1.0, edges[column + 1] - MARGIN),
                false => (0.0, edges[column]),
            };
            shapes.push(Text::new(cell, (x, LINE_HEIGHT / 2.0), font, anchor).into());
        }
        layout.add(LINE_HEIGHT, shapes);
    }
    layout.add(MARGIN, rule());
    layout.0
}
