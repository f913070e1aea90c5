import type { Extension } from "@codemirror/state";

export const turtle: Extension = [];
