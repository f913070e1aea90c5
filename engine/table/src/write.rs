//! Rows as CSV.

use crate::{DecimalMark, Reading};

/// Appends one line. A text that a spreadsheet would run as a formula gets a space before it, which reading removes.
pub fn write_row<'t>(out: &mut String, cells: impl IntoIterator<Item = &'t str>) {
    for (column, text) in cells.into_iter().enumerate() {
        if column > 0 {
            out.push(',');
        }
        let is_formula =
            text.starts_with(['=', '+', '-', '@']) && DecimalMark::Point.read(text) == Reading::Text;
        if is_formula || text.contains([',', ';', '|', '\t', '"', '\n']) {
            out.extend(["\"", if is_formula { " " } else { "" }, &text.replace('"', "\"\""), "\""]);
        } else {
            out.push_str(text);
        }
    }
    out.push('\n');
}
