import { StreamLanguage, type StringStream } from "@codemirror/language";
import type { Extension } from "@codemirror/state";

interface State {
  inComment: boolean;
  /** Inside one of Aleph's modes, `+drug`, `-atom` and `#element` are placemarkers. */
  inMode: boolean;
  /** Whether the next name is the first of its clause. */
  isFirst: boolean;
}

/** What Popper and Aleph give a meaning to at the start of a clause or a directive. */
const declaration =
  /^(?:pos|neg|(?:head|body)_pred|type|direction|max_(?:vars|body|clauses)|enable_(?:pi|recursion)|non_datalog|mode[hb]?|determination|(?:aleph_)?set|(?:begin|end)_(?:bg|in_pos|in_neg))$/;

function token(stream: StringStream, state: State): string | null {
  if (state.inComment || stream.match("/*")) {
    state.inComment = !stream.match(/^.*?\*\//);
    if (state.inComment) stream.skipToEnd();
    return "comment";
  }
  if (stream.eatSpace()) return null;
  if (stream.match(/^%.*/)) return "comment";
  if (stream.match(":-")) return "keyword";
  const wasFirst = state.isFirst;
  state.isFirst = false;
  if (stream.match(/^(?:0'\\?.|\d+(?:\.\d+)?(?:e[-+]?\d+)?)/i)) return "number";
  if (stream.match(/^(["'`])(?:\\.|(?!\1).)*\1?/)) return "string";
  if (state.inMode && stream.match(/^[-+#][a-z]\w*/)) return "typeName";
  if (stream.match(/^(?:\\\+|!(?!=)|->|#[a-z]+|(?:not|is)\b)/)) return "keyword";
  if (stream.match(/^[\p{Lu}_][\p{L}\d_]*/u)) return "variableName";
  if (stream.match(/^\p{L}[\p{L}\d_]*/u)) {
    if (!wasFirst || !declaration.test(stream.current())) return null;
    state.inMode = stream.current().startsWith("mode");
    return "keyword";
  }
  if (stream.match(/^\.(?=\s|%|$)/)) Object.assign(state, { inMode: false, isFirst: true });
  else stream.next();
  return "punctuation";
}

export const prolog: Extension = StreamLanguage.define<State>({
  startState: () => ({ inComment: false, inMode: false, isFirst: true }),
  token,
  languageData: { commentTokens: { line: "%" } },
});
