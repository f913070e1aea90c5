import { StreamLanguage, type StringStream } from "@codemirror/language";
import type { Extension } from "@codemirror/state";

interface State {
  /** The three quotes that will end the string at hand. */
  closer: string | null;
}

function longString(stream: StringStream, state: State): string {
  while (state.closer !== null && !stream.eol()) {
    if (stream.match(state.closer)) state.closer = null;
    else if (stream.next() === "\\") stream.next();
  }
  return "string";
}

function token(stream: StringStream, state: State): string | null {
  if (state.closer === null && stream.match(/^(?:"""|''')/)) state.closer = stream.current();
  if (state.closer !== null) return longString(stream, state);
  if (stream.eatSpace()) return null;
  if (stream.match(/^#.*/)) return "comment";
  if (stream.match(/^(?:"(?:[^"\\]|\\.)*"?|'(?:[^'\\]|\\.)*'?|<[^\s>]*>)/)) return "string";
  if (stream.match(/^(?:rdfs?|owl|xsd):\w*/)) return "typeName";
  if (stream.match(/^_:[\w-]+/)) return "variableName";
  if (stream.match(/^(?:\p{L}[\p{L}\d_.-]*)?:(?:\.*[\p{L}\d_:%-])*/u)) return null;
  if (stream.match(/^(?:@[a-z-]+|(?:a|prefix|base)\b)/i)) return "keyword";
  if (stream.match(/^(?:[-+]?\d*\.?\d+(?:e[-+]?\d+)?|true|false)/i)) return "number";
  if (stream.match(/^\w+/)) return null;
  stream.next();
  return "punctuation";
}

export const turtle: Extension = StreamLanguage.define<State>({
  startState: () => ({ closer: null }),
  token,
  languageData: { commentTokens: { line: "#" } },
});
