// The tasks of ILASP and FastLAS: clingo's tokens, with placemarkers, and programs inside the strings of `#bias`.

import { StreamLanguage, type StringStream } from "@codemirror/language";
import type { Extension } from "@codemirror/state";

import { clingoParser, type State as ClingoState } from "./clingo";

interface State {
  clingo: ClingoState;
  inMode: boolean;
  /** After `#bias` or `#final_bias`: before its string, or inside it. */
  bias: "before" | "inside" | null;
}

const placemarker = /^(?:var|num_var|const)\(\s*[a-z][\w']*\s*\)/;
const option = /^(?:positive|negative|anti_reflexive|symmetric)(?=\s*[,)])/;

function token(stream: StringStream, state: State): string | null {
  if (state.clingo.comments === 0) {
    if (state.bias === "inside" && stream.match(/^\\"(?:[^"\\]*\\")?/)) return "string";
    if (state.bias === "inside" && stream.match(/^%(?!\*)(?:\\"|[^"])*/)) return "comment";
    if (state.bias !== null && stream.eat('"')) {
      state.bias = state.bias === "before" ? "inside" : null;
      return "string";
    }
    if (state.inMode && stream.match(placemarker)) return "typeName";
    if (state.inMode && stream.match(option)) return "keyword";
    if (stream.eat("~")) return "keyword";
    if (stream.match(/^'[^']*'/)) return "string";
  }
  const style = clingoParser.token(stream, state.clingo);
  const text = stream.current();
  if (style === "keyword" && text.startsWith("#") && state.bias !== "inside") {
    state.inMode = text.startsWith("#mode");
    state.bias = text.endsWith("bias") ? "before" : null;
  } else if (text === ".") {
    state.inMode = false;
  }
  // Here `+` and `-` in a mode are arithmetic.
  state.clingo.inMode = false;
  return style;
}

export const las: Extension = StreamLanguage.define<State>({
  startState: () => ({ clingo: { comments: 0, inMode: false }, inMode: false, bias: null }),
  copyState: (state) => ({ ...state, clingo: { ...state.clingo } }),
  token,
  languageData: clingoParser.languageData,
});
