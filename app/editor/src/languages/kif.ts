import { StreamLanguage, type StringStream } from "@codemirror/language";
import type { Extension } from "@codemirror/state";

interface State {
  /** What an earlier line left open. */
  inside: "string" | "comment" | null;
  /** Whether the next word starts a list. */
  leads: boolean;
}

const KEYWORD =
  /^(?:#\$)?(?:assert|deny|and|or|not|exists|thereExists|forall|at-least|implies|=>|<=>|def(?:concept|relation|function|rule|module)|in-module|instance|instance-of|isa|subclass|subset-of|genls|disjoint|disjointWith)$/i;
const NUMBER = /^[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?$/i;

function token(stream: StringStream, state: State): string | null {
  if (state.inside === null) {
    if (stream.eatSpace()) return null;
    if (stream.match(/^;.*/)) return "comment";
    if (stream.eat('"')) state.inside = "string";
    else if (stream.match("#|")) state.inside = "comment";
  }
  const { inside, leads } = state;
  if (inside !== null) {
    if (stream.match(inside === "string" ? /^(?:[^"\\]|\\.)*"/ : /^.*?\|#/)) state.inside = null;
    else stream.skipToEnd();
    return inside;
  }
  state.leads = stream.peek() === "(";
  if (stream.eat(/[()]/)) return "punctuation";
  if (!stream.match(/^\|(?:[^|\\]|\\.)*\|/) && !stream.match(/^[^\s()";]+/)) stream.next();
  const word = stream.current();
  if (/^[?@]/.test(word)) return "variableName";
  if (NUMBER.test(word)) return "number";
  return word.startsWith(":") || (leads && KEYWORD.test(word)) ? "keyword" : null;
}

export const kif: Extension = StreamLanguage.define<State>({
  startState: () => ({ inside: null, leads: false }),
  token,
  languageData: { commentTokens: { line: ";" }, closeBrackets: { brackets: ["(", '"'] } },
});
