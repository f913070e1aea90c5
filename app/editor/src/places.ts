import type { Text } from "@codemirror/state";

/** The protocol's `Location`: lines and columns count from 1, and a column is one Unicode character. */
export interface Location {
  line: number;
  column: number;
  end_line: number;
  end_column: number;
}

/** CodeMirror counts UTF-16 units. A place past the end of its line, or of the text, is that end. */
function offset(text: Text, lineNumber: number, column: number): number {
  if (lineNumber > text.lines) return text.length;
  const line = text.line(Math.max(lineNumber, 1));
  let units = 0;
  for (let passed = 1; passed < column && units < line.length; passed++) {
    units += (line.text.codePointAt(units) ?? 0) > 0xffff ? 2 : 1;
  }
  return line.from + units;
}

export function range(text: Text, place: Location): { from: number; to: number } {
  const from = offset(text, place.line, place.column);
  return { from, to: Math.max(from, offset(text, place.end_line, place.end_column)) };
}
