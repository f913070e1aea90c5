import { StreamLanguage, type StreamParser, type StringStream } from "@codemirror/language";
import type { Extension } from "@codemirror/state";

export interface State {
  /** How many `%*` are open. */
  comments: number;
  /** Inside a mode declaration, `+bird`, `-bird` and `$bird` are placemarkers. */
  inMode: boolean;
}

function blockComment(stream: StringStream, state: State): string {
  while (state.comments > 0 && !stream.eol()) {
    if (stream.match("*%")) state.comments--;
    else if (stream.match("%*")) state.comments++;
    else stream.next();
  }
  return "comment";
}

function token(stream: StringStream, state: State): string | null {
  if (state.comments === 0 && stream.match("%*")) state.comments = 1;
  if (state.comments > 0) return blockComment(stream, state);
  if (stream.eatSpace()) return null;
  if (stream.match(/^%.*/)) return "comment";
  if (stream.match(/^"(?:[^"\\]|\\.)*"?/)) return "string";
  if (state.inMode && stream.match(/^[-+$#][a-z]\w*/)) return "typeName";
  if (stream.match(/^#[a-z]\w*/)) {
    state.inMode = stream.current().startsWith("#mode");
    return "keyword";
  }
  if (stream.match(/^(?::-|:~|not(?![\w']))/)) return "keyword";
  if (stream.match(/^\d+(?:\.\d+)?/)) return "number";
  if (stream.match(/^_*[a-z][\w']*/)) return null;
  if (stream.match(/^[A-Z_][\w']*/)) return "variableName";
  if (stream.next() === ".") state.inMode = false;
  return "punctuation";
}

export const clingoParser: StreamParser<State> = {
  startState: () => ({ comments: 0, inMode: false }),
  token,
  languageData: { commentTokens: { line: "%", block: { open: "%*", close: "*%" } } },
};

export const clingo: Extension = StreamLanguage.define(clingoParser);
