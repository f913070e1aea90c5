import { StreamLanguage, type StringStream } from "@codemirror/language";
import type { Extension } from "@codemirror/state";

const keywords = new Set<string>(
  `data type rigid nonrigid global local viewpoint label constants bound example learn query step eval prove count regular
   path for in forall exists if then else not`.split(/\s+/),
);
const modalities = new Set<string>(["last", "always", "sometime", "box", "dia"]);

function token(stream: StringStream): string | null {
  if (stream.eatSpace()) return null;
  if (stream.match(/^--.*/)) return "comment";
  if (stream.match(/^"(?:[^"\\]|\\.)*"?/)) return "string";
  if (stream.match(/^(?:(?:[BK□◇]|box|dia)\s*\[[^\]]*\]|(?:last|●)\^\w+|[●■◆□◇])/u)) return "variableName";
  if (stream.match(/^(?:>->|[\\λ∀∃¬∈↣⤳↦])/u)) return "keyword";
  if (stream.match(/^(?:\d+|[⊤⊥Ω])/u)) return "number";
  if (stream.match(/^[\p{L}_][\p{L}\d_']*/u)) {
    const word = stream.current();
    if (modalities.has(word)) return "variableName";
    if (keywords.has(word)) return "keyword";
    return /^\p{Lu}/u.test(word) ? "number" : null;
  }
  stream.next();
  return "punctuation";
}

export const modal: Extension = StreamLanguage.define<unknown>({
  token,
  languageData: { commentTokens: { line: "--" }, closeBrackets: { brackets: ["(", "[", "{", '"'] } },
});
