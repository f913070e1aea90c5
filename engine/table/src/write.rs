//! Rows as CSV.

use crate::{DecimalMark, Reading};

/// Appends one line. A text that a spreadsheet would run as a formula gets a space before it, which reading removes.
pub fn write_row<'t>(out: &mut String, cells: impl IntoIterator<Item = &'t str>) {
    row(out, cells, " ");
}

/// As [`write_row`], for a table that is not read back. Its guard is an apostrophe, which no spreadsheet trims.
pub fn export_row<'t>(out: &mut String, cells: impl IntoIterator<Item = &'t str>) {
    row(out, cells, "'");
}

fn row<'t>(out: &mut String, cells: impl IntoIterator<Item = &'t str>, guard: &str) {
    for (column, text) in cells.into_iter().enumerate() {
        if column > 0 {
            out.push(',');
        }
        let is_formula = text.trim_start().starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠'])
            && DecimalMark::Point.read(text) == Reading::Text;
        if is_formula || text.contains([',', ';', '|', '\t', '"', '\n', '\r']) {
            out.extend(["\"", if is_formula { guard } else { "" }, &text.replace('"', "\"\""), "\""]);
        } else {
            out.push_str(text);
        }
    }
    out.push('\n');
}
