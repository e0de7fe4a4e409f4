//! Rows and columns of text, for the terminal, Markdown, LaTeX and CSV.
//!
//! The code calls them a sheet, as a table is always one of keys and values.

use super::quoting::one_line;
use super::{console, wrap};
use comfy_table::{CellAlignment, ContentLineStyle, LineStyle, TableStyle};

#[derive(Debug, Clone, Default)]
pub struct Sheet {
    pub header: Vec<String>,
    pub rows: Vec<Vec<String>>,
}

impl Sheet {
    pub fn new<const N: usize>(
        header: [&str; N],
        rows: impl IntoIterator<Item = [String; N]>,
    ) -> Self {
        Self {
            header: header.map(String::from).into(),
            rows: rows.into_iter().map(Vec::from).collect(),
        }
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
                _ => parts.push((value, Self { header: self.header.clone(), rows: vec![row] })),
            }
        }
        parts
    }

    /// Fitted to the terminal by breaking headings and text over lines.
    pub fn terminal(&self) -> String {
        let printable =
            |row: &Vec<String>| row.iter().map(|cell| one_line(cell, 300)).collect::<Vec<_>>();
        let rows: Vec<_> = std::iter::once(&self.header).chain(&self.rows).map(printable).collect();
        let (widths, gap) = fit(&rows, console::width());
        let mut rows = rows.iter().map(|row| {
            row.iter()
                .zip(&widths)
                .map(|(cell, &width)| wrap::lines(cell, width))
                .collect::<Vec<_>>()
        });
        let mut table = comfy_table::Table::new();
        let none = ContentLineStyle::none();
        let rule = LineStyle::none().fill('-');
        table.load_style(
            TableStyle::new().header_lines(none).header_separator(rule).content_lines(none),
        );
        table.set_header(rows.next().unwrap_or_default());
        table.add_rows(rows);
        for (index, column) in table.column_iter_mut().enumerate() {
            column.set_padding((if index == 0 { 0 } else { gap }, 0));
            if self.is_numeric(index) {
                column.set_cell_alignment(CellAlignment::Right);
            }
        }
        table.trim_fmt()
    }

    pub fn markdown(&self) -> String {
        let line = |cells: Vec<String>| format!("| {} |\n", cells.join(" | "));
        let escaped =
            |cells: &Vec<String>| line(cells.iter().map(|cell| markdown_text(cell)).collect());
        let rule = |column| if self.is_numeric(column) { "---:" } else { "---" }.to_owned();
        let rules = line((0..self.header.len()).map(rule).collect());
        escaped(&self.header) + &rules + &self.rows.iter().map(escaped).collect::<String>()
    }

    /// A `tabular` that needs no package.
    pub fn latex(&self) -> String {
        // A row that began with a bracket or a star would be read as an argument of the line break.
        let line = |cells: &Vec<String>| {
            let cells: Vec<_> = cells.iter().map(|cell| latex_text(cell)).collect();
            format!("{{}}{} \\\\\n", cells.join(" & "))
        };
        let side = |column| if self.is_numeric(column) { 'r' } else { 'l' };
        let sides: String = (0..self.header.len()).map(side).collect();
        let head = line(&self.header);
        let body: String = self.rows.iter().map(line).collect();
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

/// The columns' widths and the gap between them. The first row is the header.
fn fit(rows: &[Vec<String>], room: usize) -> (Vec<usize>, u16) {
    let columns = 0..rows[0].len();
    let widest = |rows: &[Vec<String>], measure: fn(&str) -> usize| {
        columns
            .clone()
            .map(|column| rows.iter().map(|row| measure(&row[column])).max().unwrap_or(0))
            .collect::<Vec<_>>()
    };
    let mut widths = widest(rows, wrap::width);
    let least = widest(rows, wrap::least_width);
    let total = |widths: &[usize], gap: u16| {
        widths.iter().sum::<usize>() + usize::from(gap) * (widths.len() - 1)
    };
    let gap = if total(&least, 2) <= room { 2 } else { 1 };
    // A heading on two lines costs less than every row on two.
    for floor in [widest(&rows[1..], wrap::width), least.clone()] {
        while total(&widths, gap) > room {
            let shrinkable =
                columns.clone().filter(|&column| widths[column] > floor[column].max(least[column]));
            let Some(column) = shrinkable.max_by_key(|&column| widths[column]) else { break };
            widths[column] -= 1;
        }
    }
    (widths, gap)
}

pub fn markdown_text(text: &str) -> String {
    let escape = |c: char| "\\`*_[]<>|&~#$@".contains(c).then_some('\\').into_iter().chain([c]);
    one_line(text, usize::MAX).chars().flat_map(escape).collect()
}

fn latex_text(text: &str) -> String {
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
