import type { Extension } from "@codemirror/state";

export const modal: Extension = [];
