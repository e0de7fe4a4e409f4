//! Cells of CSV that stay text in a spreadsheet.

use super::quoting::one_line;

/// A spreadsheet takes a cell that starts with one of these for a formula, unless an apostrophe
/// comes first.
fn needs_guard(cell: &str) -> bool {
    let text = cell.trim_start_matches('\'');
    text.starts_with(['=', '+', '-', '@']) && !text.parse::<f64>().is_ok_and(f64::is_finite)
}

/// Exactly one line, so that a torn record is always the last line of its file.
pub fn line(cells: &[impl AsRef<str>]) -> Vec<u8> {
    let cells = cells.iter().map(|cell| one_line(cell.as_ref(), usize::MAX));
    let mut writer = csv::Writer::from_writer(Vec::new());
    let guarded = cells.map(|cell| if needs_guard(&cell) { format!("'{cell}") } else { cell });
    writer.write_record(guarded).expect("writing to memory can't fail");
    writer.into_inner().expect("writing to memory can't fail")
}

/// Undoes the guard of [`line`].
pub fn unguarded(cell: &str) -> &str {
    cell.strip_prefix('\'').filter(|text| needs_guard(text)).unwrap_or(cell)
}
