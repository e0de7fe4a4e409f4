//! One table, for the terminal, Markdown and CSV. `figures` draws it as HTML and as a picture.

use crate::units::one_line;
use comfy_table::{CellAlignment, ContentLineStyle, LineStyle, TableStyle};

#[derive(Debug, Clone, Default)]
pub struct Table {
    pub header: Vec<String>,
    pub rows: Vec<Vec<String>>,
}

impl Table {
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

    pub fn terminal(&self) -> String {
        let mut table = comfy_table::Table::new();
        let gap = ContentLineStyle::none();
        let rule = LineStyle::none().fill('-');
        table.load_style(
            TableStyle::new().header_lines(gap).header_separator(rule).content_lines(gap),
        );
        table.set_header(&self.header);
        table.add_rows(self.rows.iter().map(|row| row.iter().map(|cell| one_line(cell, 300))));
        for (index, column) in table.column_iter_mut().enumerate() {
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

    pub fn csv(&self) -> Vec<u8> {
        std::iter::once(&self.header).chain(&self.rows).flat_map(|row| csv_line(row)).collect()
    }
}

pub fn markdown_text(text: &str) -> String {
    let escape = |c: char| "\\`*_[]<>|&~#$@".contains(c).then_some('\\').into_iter().chain([c]);
    one_line(text, usize::MAX).chars().flat_map(escape).collect()
}

/// A spreadsheet takes a cell that starts with one of these for a formula, unless an apostrophe
/// comes first.
fn needs_guard(cell: &str) -> bool {
    let text = cell.trim_start_matches('\'');
    text.starts_with(['=', '+', '-', '@']) && !text.parse::<f64>().is_ok_and(f64::is_finite)
}

/// Exactly one line, so that a torn record is always the last line of its file.
pub fn csv_line(cells: &[impl AsRef<str>]) -> Vec<u8> {
    let cells = cells.iter().map(|cell| one_line(cell.as_ref(), usize::MAX));
    let mut writer = csv::Writer::from_writer(Vec::new());
    let guarded = cells.map(|cell| if needs_guard(&cell) { format!("'{cell}") } else { cell });
    writer.write_record(guarded).expect("writing to memory can't fail");
    writer.into_inner().expect("writing to memory can't fail")
}

/// Undoes the guard of [`csv_line`].
pub fn csv_text(cell: &str) -> &str {
    cell.strip_prefix('\'').filter(|text| needs_guard(text)).unwrap_or(cell)
}
