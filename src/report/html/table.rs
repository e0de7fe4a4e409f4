//! A sheet as an HTML table.

use crate::analysis::Point;
use crate::contenders::label;
use crate::report::figures::chart;
use crate::text::Sheet;
use maud::{Markup, html};

/// What a row has beyond its cells.
#[derive(Clone, Copy)]
pub enum Extra<'a> {
    /// The script adds buttons that copy the point's commands, and finds the row by its names.
    Point(&'a Point),
    /// The name of the exhibit that its first cell links to.
    Link(&'a str),
}

/// `extras` is empty, or has one for each row.
pub fn of(sheet: &Sheet, extras: &[Extra]) -> Markup {
    let is_numeric: Vec<_> =
        (0..sheet.header.len()).map(|column| sheet.is_numeric(column)).collect();
    html! {
        table {
            thead { tr { @for (heading, &is_figure) in sheet.header.iter().zip(&is_numeric) { th.figure[is_figure] { (heading) } } } }
            tbody {
                @for (index, cells) in sheet.rows.iter().enumerate() {
                    (row(cells, &sheet.header, &is_numeric, extras.get(index).copied())) "\n"
                }
            }
        }
    }
}

fn row(cells: &[String], header: &[String], is_numeric: &[bool], extra: Option<Extra>) -> Markup {
    let point = if let Some(Extra::Point(point)) = extra { Some(point) } else { None };
    let names = point.map(|point| {
        let Point { spec, n, thread_limit, .. } = point;
        let minimal = if point.reaches(1.0) { "minimal" } else { "" };
        format!("{} {spec} n={n} threads={thread_limit} {minimal}", label(&spec.method))
    });
    html! {
        tr data-point=[point.map(chart::key)] data-names=[names] {
            @for (column, cell) in cells.iter().enumerate() {
                td.figure[is_numeric[column]] data-heading=(header[column]) data-verdict=[(header[column] == "verdict").then_some(cell)] {
                    @if let (0, Some(Extra::Link(name))) = (column, extra) {
                        a href={ "#" (name) } { (cell) }
                    } @else {
                        // A long configuration may wrap after its commas.
                        @for part in cell.split_inclusive(',') { (part) @if part.ends_with(',') { wbr; } }
                    }
                }
            }
        }
    }
}
