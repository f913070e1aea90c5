import { defaultKeymap, history, historyKeymap, isolateHistory } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { type Diagnostic, lintGutter, setDiagnostics } from "@codemirror/lint";
import { searchKeymap } from "@codemirror/search";
import { Compartment, EditorState, type Extension, type Text, type TransactionSpec } from "@codemirror/state";
import {
  EditorView,
  highlightActiveLine,
  highlightSpecialChars,
  keymap,
  lineNumbers,
  placeholder,
} from "@codemirror/view";

import { rewriting } from "./assisting/changes";
import { prose } from "./assisting/elements";
import type { Help, Message, Tool, Work } from "./assisting/help";
import { triggers } from "./assisting/triggers";
import { colours, languageOf } from "./language";
import { type Location, range } from "./places";
import { theme } from "./theme";

/** The parts of the protocol's `Diagnostic` that are shown in the text. */
interface Problem {
  severity: "error" | "warning" | "note";
  message: string;
  label: string | null;
  location: Location;
  fix: { title: string; location: Location; replacement: string } | null;
}

/** Left to itself, Chromium copies the selection's colours into a `style` attribute, which the policy forbids. */
function typeOverSelection(event: InputEvent, view: EditorView): boolean {
  if (event.inputType !== "insertText" || event.data === null || view.state.selection.main.empty) return false;
  if (view.state.readOnly) return true;
  view.dispatch(view.state.replaceSelection(event.data), { scrollIntoView: true, userEvent: "input.type" });
  return true;
}

/** One view onto several texts, each known by a number and each with its own undo history. */
export class Editor {
  readonly #view: EditorView;
  readonly #extensions: Extension;
  readonly #onChange: (file: number) => void;
  readonly #states = new Map<number, EditorState>();
  readonly #language = new Compartment();
  readonly #lock = new Compartment();
  readonly #assistance = new Compartment();
  #shown?: number;
  #page?: { work(): Work; tell(message: Message): void };
  #loading?: Promise<Help | undefined>;
  #help?: Help;

  constructor(host: HTMLElement, onChange: (file: number) => void) {
    this.#onChange = onChange;
    this.#extensions = [
      lintGutter(),
      lineNumbers(),
      history(),
      bracketMatching(),
      highlightActiveLine(),
      highlightSpecialChars(),
      placeholder("Write rules here, or drop files onto the page."),
      this.#language.of([]),
      this.#lock.of([]),
      this.#assistance.of([]),
      triggers(
        () => this.#load(),
        (tool) => this.use(tool),
      ),
      colours,
      theme,
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ "aria-label": "Editor", tabindex: "0" }),
      // The page runs on Mod-Enter and opens dropped files. Here they would insert text.
      keymap.of([{ key: "Mod-Enter", run: () => true }, ...defaultKeymap, ...historyKeymap, ...searchKeymap]),
      EditorView.domEventHandlers({ drop: (event) => Boolean(event.dataTransfer?.files.length) }),
      EditorView.domEventHandlers({ beforeinput: typeOverSelection }),
      EditorView.updateListener.of((update) => {
        if (update.docChanged && this.#shown !== undefined) onChange(this.#shown);
      }),
    ];
    // In a shadow root CodeMirror adopts style sheets; elsewhere it needs an inline one, which the policy forbids.
    const root = host.attachShadow({ mode: "open" });
    this.#view = new EditorView({ parent: root, root });
  }

  /** Connects the help to the page. Both functions deal in JSON. */
  connect(work: () => string, tell: (message: string) => void): void {
    this.#page = { work: () => JSON.parse(work()), tell: (message) => tell(JSON.stringify(message)) };
  }

  /** Uses one of the help's tools at the cursor. */
  use(tool: Tool): void {
    const say = this.#isProgram() ? "The editor’s help could not be downloaded." : "This works only in files of clingo’s language.";
    void this.#load().then((help) => (help ? help.use(tool) : this.#page?.tell({ say })));
  }

  /** Forgets every text. */
  clear(): void {
    this.#help?.close();
    this.#states.clear();
    this.#shown = undefined;
  }

  add(file: number, text: string): void {
    this.#states.set(file, EditorState.create({ doc: text, extensions: this.#extensions }));
  }

  /** Colours a text as its file's name calls for. */
  colour(file: number, name: string): void {
    this.#apply(file, { effects: this.#language.reconfigure(languageOf(name)) });
  }

  /** A locked text can be read and copied, but nothing changes it. */
  lock(file: number, isLocked: boolean): void {
    this.#apply(file, { effects: this.#lock.reconfigure(EditorState.readOnly.of(isLocked)) });
    this.#page?.tell({ lock: [file, isLocked] });
  }

  show(file: number): void {
    if (file === this.#shown) return;
    const next = this.#state(file);
    if (this.#shown !== undefined) this.#states.set(this.#shown, this.#view.state);
    this.#shown = file;
    this.#view.setState(next);
    this.#view.dispatch({ effects: EditorView.scrollIntoView(next.selection.main, { y: "center" }) });
    this.#refresh();
  }

  focus(): void {
    this.#view.focus();
  }

  text(file: number): string {
    return this.#state(file).doc.toString();
  }

  /** Marks the problems in a JSON list, in place of those marked before. */
  mark(file: number, problems: string): void {
    const state = this.#state(file);
    const marks = (JSON.parse(problems) as Problem[]).map((problem) => this.#mark(file, state.doc, problem));
    this.#apply(file, setDiagnostics(state, marks));
  }

  /** Selects a `Location`, given as JSON, in the text that is shown. */
  select(location: string): void {
    const { from, to } = range(this.#view.state.doc, JSON.parse(location));
    const effects = EditorView.scrollIntoView(from, { y: "center" });
    this.#view.dispatch({ selection: { anchor: from, head: to }, effects });
    this.focus();
  }

  /** Replaces the text at a `Location`, given as JSON, as one step that can be undone. */
  replace(file: number, location: string, insert: string): void {
    const { from, to } = range(this.#state(file).doc, JSON.parse(location));
    this.#apply(file, {
      changes: { from, to, insert },
      selection: { anchor: from + insert.length },
      scrollIntoView: true,
      annotations: isolateHistory.of("full"),
    });
  }

  /** Gives a file a new text that is much like its old one, as one step that can be undone. */
  rewrite(file: number, text: string): void {
    this.#apply(file, { ...rewriting(this.#state(file), text), annotations: isolateHistory.of("full") });
  }

  #isProgram(): boolean {
    return Boolean(this.#page?.work().tabs.find((tab) => tab.id === this.#shown)?.is_program);
  }

  /** A failed download is tried again the next time. */
  async #load(): Promise<Help | undefined> {
    const page = this.#page;
    if (!page || !this.#isProgram()) return undefined;
    this.#loading ??= import("./assisting/help").then(
      ({ Help }) => {
        this.#help = new Help({ ...page, view: this.#view, text: (file) => this.text(file), refresh: () => this.#refresh() });
        this.#refresh();
        return this.#help;
      },
      () => (this.#loading = undefined),
    );
    return this.#loading;
  }

  #refresh(): void {
    if (this.#help) this.#view.dispatch({ effects: this.#assistance.reconfigure(this.#help.extensions()) });
  }

  #mark(file: number, text: Text, { severity, message, label, location, fix }: Problem): Diagnostic {
    const action = fix && {
      name: fix.title.replaceAll("`", ""),
      apply: () => {
        // A fix names places in the text that was analysed. After an edit, a new one is on its way.
        if (this.#state(file).doc === text) this.replace(file, JSON.stringify(fix.location), fix.replacement);
      },
    };
    return {
      ...range(text, location),
      severity: severity === "note" ? "info" : severity,
      message,
      renderMessage: () => prose(label ? `${message}\n${label}` : message),
      actions: action ? [action] : [],
    };
  }

  #state(file: number): EditorState {
    const state = file === this.#shown ? this.#view.state : this.#states.get(file);
    if (!state) throw new Error(`the editor has no text ${file}`);
    return state;
  }

  #apply(file: number, change: TransactionSpec): void {
    if (change.changes && this.#state(file).readOnly) return;
    if (file === this.#shown) return this.#view.dispatch(change);
    const { state, docChanged } = this.#state(file).update(change);
    this.#states.set(file, state);
    if (docChanged) this.#onChange(file);
  }
}
