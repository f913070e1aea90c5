import type { EditorState, TransactionSpec } from "@codemirror/state";

interface Change {
  from: number;
  to: number;
  insert: string;
}

/** The one replacement that makes `old`, which starts at `offset`, into `next`. */
function difference(old: string, next: string, offset: number): Change {
  const shortest = Math.min(old.length, next.length);
  let [start, tail] = [0, 0];
  while (start < shortest && old[start] === next[start]) start++;
  while (tail < shortest - start && old[old.length - 1 - tail] === next[next.length - 1 - tail]) tail++;
  return { from: offset + start, to: offset + old.length - tail, insert: next.slice(start, next.length - tail) };
}

/** Makes a text into another that is much like it, and leaves the cursor at the same word. */
export function rewriting(state: EditorState, next: string): TransactionSpec {
  const lines = next.split("\n");
  if (lines.length === state.doc.lines) {
    const changes = lines.flatMap((text, place) => {
      const line = state.doc.line(place + 1);
      return line.text === text ? [] : [difference(line.text, text, line.from)];
    });
    return { changes };
  }
  // Lines come and go only by formatting, which changes nothing but blanks.
  let [anchor, left] = [0, state.sliceDoc(0, state.selection.main.head).replace(/\s/g, "").length];
  while (left > 0 && anchor < next.length) if (next.charAt(anchor++).trim()) left--;
  return { changes: difference(state.doc.toString(), next, 0), selection: { anchor }, scrollIntoView: true };
}
