import type { Extension } from "@codemirror/state";

export const kif: Extension = [];
