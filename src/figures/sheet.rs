//! Laying out a whole picture: a title over panels and their legend, or over a table.

use super::canvas::{self, PX, font, line, marker, text_width};
use super::chart::Figure;
use super::panel;
use crate::quoting::one_line;
use crate::table::Table;
use anyhow::Result;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

const MARGIN: i32 = 16 * PX;
const TITLE_HEIGHT: i32 = 40 * PX;
const LINE_HEIGHT: i32 = 24 * PX;
const NOTE_HEIGHT: i32 = 19 * PX;

fn title_font() -> TextStyle<'static> {
    font(18, FontStyle::Bold)
}

fn titled(
    title: &str,
    (width, height): canvas::Spot,
    draw: impl FnOnce(&canvas::Area) -> Result<()>,
) -> Result<String> {
    let width = width.max(text_width(title, &title_font()) + 2 * MARGIN);
    canvas::svg((width, TITLE_HEIGHT + height + MARGIN / 2), |area| {
        area.draw_text(title, &title_font(), (MARGIN, TITLE_HEIGHT / 2 + 2 * PX))?;
        draw(&area.margin(TITLE_HEIGHT, 0, 0, 0))
    })
}

/// The legend lies below the panels, where it covers no data.
pub fn figure(figure: &Figure) -> Result<String> {
    let columns = figure.columns.min(figure.panels.len()).max(1) as i32;
    let rows = figure.panels.len().div_ceil(columns as usize) as i32;
    let (width, height) = (columns * panel::SIZE.0, rows * panel::SIZE.1);
    let text = font(15, FontStyle::Normal);
    let labels = Vec::from_iter(figure.legend.iter().map(|(label, _)| one_line(label, 110)));
    let entry_width =
        labels.iter().map(|label| text_width(label, &text)).max().unwrap_or(0) + 50 * PX;
    let legend_rows = labels.len().div_ceil(((width - 2 * MARGIN) / entry_width).max(1) as usize);
    let per_row = labels.len().div_ceil(legend_rows.max(1)) as i32;
    let width = width.max(entry_width + 2 * MARGIN);
    let small = font(13, FontStyle::Normal);
    let notes = wrap(&figure.explanation(), &small, width - 2 * MARGIN);
    let notes_top = height + legend_rows as i32 * LINE_HEIGHT + MARGIN / 2;
    let mut tooltips = String::new();
    let svg =
        titled(&figure.title, (width, notes_top + notes.len() as i32 * NOTE_HEIGHT), |area| {
            for (note, index) in notes.iter().zip(0..) {
                area.draw_text(
                    note,
                    &small,
                    (MARGIN, notes_top + index * NOTE_HEIGHT + NOTE_HEIGHT / 2),
                )?;
            }
            for (panel, index) in figure.panels.iter().zip(0..) {
                let corner = (index % columns * panel::SIZE.0, index / columns * panel::SIZE.1);
                tooltips += &panel::draw(&area.clone().shrink(corner, panel::SIZE), panel)?;
            }
            for ((label, (_, style)), index) in labels.iter().zip(&figure.legend).zip(0..) {
                let x =
                    (width - per_row * entry_width) / 2 + index % per_row * entry_width + MARGIN;
                let y = height + index / per_row * LINE_HEIGHT + MARGIN;
                marker(area, (x, y), *style)?;
                area.draw_text(label, &text, (x + 14 * PX, y))?;
            }
            Ok(())
        })?;
    Ok(canvas::with_tooltips(&svg, &tooltips))
}

fn wrap(text: &str, style: &TextStyle, width: i32) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split(' ') {
        match lines.last_mut() {
            Some(line) if text_width(&format!("{line} {word}"), style) <= width => {
                *line += &format!(" {word}");
            }
            _ => lines.push(word.into()),
        }
    }
    lines
}

pub fn table(title: &str, table: &Table) -> Result<String> {
    let (plain, bold) = (font(14, FontStyle::Normal), font(14, FontStyle::Bold));
    let lines = || {
        std::iter::once((&table.header, &bold)).chain(table.rows.iter().map(|row| (row, &plain)))
    };
    let mut edges = vec![MARGIN];
    for column in 0..table.header.len() {
        let widest =
            lines().map(|(cells, style)| text_width(&cells[column], style)).max().unwrap_or(0);
        edges.push(edges[column] + widest + MARGIN);
    }
    let (right, bottom) = (edges[table.header.len()], lines().count() as i32 * LINE_HEIGHT);
    titled(title, (right + MARGIN, bottom + MARGIN / 2), |area| {
        for ((cells, style), row) in lines().zip(0..) {
            for (column, cell) in cells.iter().enumerate() {
                let (side, x) = match table.is_numeric(column) {
                    true => (HPos::Right, edges[column + 1] - MARGIN),
                    false => (HPos::Left, edges[column]),
                };
                area.draw_text(
                    cell,
                    &style.pos(Pos::new(side, VPos::Center)),
                    (x, row * LINE_HEIGHT + LINE_HEIGHT / 2),
                )?;
            }
        }
        [0, LINE_HEIGHT, bottom]
            .into_iter()
            .try_for_each(|y| line(area, [(MARGIN, y), (right - MARGIN, y)], BLACK, PX))
    })
}
