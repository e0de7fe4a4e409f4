//! Rows and columns of text, for the terminal, Markdown, LaTeX and CSV.
//!
//! The code calls them a sheet, as a table is always one of keys and values.

use super::quoting::one_line;
use super::{console, wrap};
use comfy_table::{CellAlignment, ColumnConstraint, ContentArrangement, Width};
use comfy_table::{ContentLineStyle, LineStyle, TableStyle};
use std::collections::HashSet;

/// More columns than this stand closer together on a terminal.
const MANY_COLUMNS: usize = 7;

/// A wider word may be cut.
const WIDEST_WORD: usize = 24;

#[derive(Debug, Clone, Default)]
pub struct Sheet {
    pub header: Vec<String>,
    pub rows: Vec<Vec<String>>,
    /// The row and column of each cell that stands out. A terminal shows an asterisk beside it.
    pub bold: HashSet<(usize, usize)>,
}

impl Sheet {
    pub fn new<const N: usize>(
        header: [&str; N],
        rows: impl IntoIterator<Item = [String; N]>,
    ) -> Self {
        Self {
            header: header.map(String::from).into(),
            rows: rows.into_iter().map(Vec::from).collect(),
            bold: HashSet::new(),
        }
    }

    /// A sheet for a CSV file, whose `columns` are named with spaces between them.
    pub fn of_columns<R: Into<Vec<String>>>(
        columns: &str,
        rows: impl IntoIterator<Item = R>,
    ) -> Self {
        let header = columns.split(' ').map(String::from).collect();
        Self { header, rows: rows.into_iter().map(R::into).collect(), ..Self::default() }
    }

    /// Whether a column holds figures, which are aligned to the right.
    pub fn is_numeric(&self, column: usize) -> bool {
        let is_figure = |cell: &str| cell.trim_end_matches('%').parse::<f64>().is_ok();
        let mut cells =
            self.rows.iter().map(|row| &row[column]).filter(|cell| !cell.is_empty()).peekable();
        cells.peek().is_some() && cells.all(|cell| is_figure(cell))
    }

    /// One table without the column `name` for each run of rows that agree in it.
    pub fn split_by(mut self, name: &str) -> Vec<(String, Self)> {
        let column =
            self.header.iter().position(|heading| heading == name).expect("it has the column");
        self.header.remove(column);
        let mut parts: Vec<(String, Self)> = Vec::new();
        for mut row in self.rows {
            let value = row.remove(column);
            match parts.last_mut() {
                Some((last, part)) if *last == value => part.rows.push(row),
                _ => parts.push((
                    value,
                    Self { header: self.header.clone(), rows: vec![row], ..Self::default() },
                )),
            }
        }
        parts
    }

    /// The header and the rows, with each cell escaped and the bold ones between two marks.
    fn cells(
        &self,
        escape: impl Fn(&str) -> String,
        [before, after]: [&str; 2],
    ) -> Vec<Vec<String>> {
        let mut lines = Vec::new();
        for line in [&self.header].into_iter().chain(&self.rows) {
            lines.push(line.iter().map(|cell| escape(cell)).collect::<Vec<_>>());
        }
        for &(row, column) in &self.bold {
            lines[row + 1][column] = format!("{before}{}{after}", lines[row + 1][column]);
        }
        lines
    }

    /// Fitted to the terminal by breaking headings and text over lines.
    pub fn terminal(&self) -> String {
        // Text may also break within a SPEC, where it has no spaces.
        let is_text: Vec<bool> =
            (0..self.header.len()).map(|column| !self.is_numeric(column)).collect();
        let mut rows = self.cells(|cell| one_line(cell, 300), ["*", ""]);
        let widest = |column: usize| rows.iter().map(|row| wrap::width(&row[column]) + 2).max();
        let is_tight = (0..is_text.len()).filter_map(widest).sum::<usize>() > console::width();
        for (index, row) in rows.iter_mut().enumerate() {
            for (cell, &is_text) in row.iter_mut().zip(&is_text) {
                if is_text {
                    *cell = wrap::with_breaks(cell);
                } else if index == 0 && is_tight {
                    // The room is better spent on text than on the headings of figures.
                    *cell = cell.replace(' ', "\n");
                }
            }
        }
        let none = ContentLineStyle::none();
        let rule = LineStyle::none().fill('-');
        let mut table = comfy_table::Table::new();
        table.load_style(
            TableStyle::new().header_lines(none).header_separator(rule).content_lines(none),
        );
        table
            .set_content_arrangement(ContentArrangement::Dynamic)
            .set_width(console::width() as u16);
        table.set_header(&rows[0]).add_rows(&rows[1..]);
        let gap = if self.header.len() > MANY_COLUMNS { 1 } else { 2 };
        for (index, column) in table.column_iter_mut().enumerate() {
            let delimiter = if is_text[index] { wrap::BREAK } else { ' ' };
            let words = rows.iter().flat_map(|row| row[index].split([delimiter, '\n']));
            let least = words.map(wrap::width).max().unwrap_or(0).min(WIDEST_WORD);
            column.set_delimiter(delimiter);
            column.set_padding((if index == 0 { 0 } else { gap }, 0));
            column.set_constraint(ColumnConstraint::LowerBoundary(Width::Fixed(
                least as u16 + column.padding_width(),
            )));
            if !is_text[index] {
                column.set_cell_alignment(CellAlignment::Right);
            }
        }
        table.trim_fmt().replace(wrap::BREAK, "")
    }

    pub fn markdown(&self) -> String {
        let mut lines = self.cells(markdown_text, ["**", "**"]);
        let rule = |column| if self.is_numeric(column) { "---:" } else { "---" }.to_owned();
        lines.insert(1, (0..self.header.len()).map(rule).collect());
        lines.iter().map(|cells| format!("| {} |\n", cells.join(" | "))).collect()
    }

    /// A `tabular` that needs no package.
    pub fn latex(&self) -> String {
        // A row that began with a bracket or a star would be read as an argument of the line break.
        let line = |cells: &Vec<String>| format!("{{}}{} \\\\\n", cells.join(" & "));
        let lines: Vec<_> = self.cells(latex_text, ["\\textbf{", "}"]).iter().map(line).collect();
        let side = |column| if self.is_numeric(column) { 'r' } else { 'l' };
        let sides: String = (0..self.header.len()).map(side).collect();
        let head = &lines[0];
        let body = lines[1..].concat();
        format!(
            "\\begin{{tabular}}{{{sides}}}\n\\hline\n{head}\\hline\n{body}\\hline\n\\end{{tabular}}\n"
        )
    }

    pub fn csv(&self) -> Vec<u8> {
        std::iter::once(&self.header)
            .chain(&self.rows)
            .flat_map(|row| super::csv::line(row))
            .collect()
    }
}

pub fn markdown_text(text: &str) -> String {
    let escape = |c: char| "\\`*_[]<>|&~#$@".contains(c).then_some('\\').into_iter().chain([c]);
    one_line(text, usize::MAX).chars().flat_map(escape).collect()
}

pub fn latex_text(text: &str) -> String {
    let mut escaped = String::new();
    for character in one_line(text, usize::MAX).chars() {
        match character {
            '#' | '$' | '%' | '&' | '_' | '{' | '}' => escaped.extend(['\\', character]),
            '\\' => escaped += r"\textbackslash{}",
            '^' => escaped += r"\textasciicircum{}",
            '~' => escaped += r"\textasciitilde{}",
            '<' => escaped += r"\textless{}",
            '>' => escaped += r"\textgreater{}",
            '|' => escaped += r"\textbar{}",
            _ => escaped.push(character),
        }
    }
    escaped
}
