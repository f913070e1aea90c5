// What the help draws: the card over a name, and the panels under the text.

import { element, prose } from "./elements";
import type { Description, Mention, Place } from "./questions";

export function sentence(message: string): string {
  return message.charAt(0).toUpperCase() + message.slice(1) + (/[.?]$/.test(message) ? "" : ".");
}

function about({ name, summary, comment }: Description): HTMLElement[] {
  const lines = [element("p", {}, element("code", { className: "cm-name" }, name), " ", prose(summary))];
  return comment ? [...lines, element("p", { className: "cm-remark" }, comment)] : lines;
}

export function card(description: Description): HTMLElement {
  const statements = [...new Set(description.definitions.map((it) => it.statement))];
  const isVariable = /^_*[A-Z]/.test(description.name);
  const shown = isVariable ? [] : statements.slice(0, 3).concat(statements.length > 3 ? ["…"] : []);
  const lines = shown.map((statement) => element("code", { className: "cm-statement" }, statement));
  return element("div", { className: "cm-card", role: "tooltip" }, ...about(description), ...lines);
}

/** Escape closes it, as does its button. */
export function panel(label: string, close: () => void, ...content: HTMLElement[]): HTMLElement {
  const button = element("button", { className: "cm-close", type: "button", ariaLabel: `Close ${label}`, onclick: close }, "×");
  const onkeydown = (event: KeyboardEvent) => event.key === "Escape" && close();
  const made = element("section", { className: "cm-help", ariaLabel: label }, element("div", {}, ...content), button);
  made.addEventListener("keydown", onkeydown);
  return made;
}

export function mentions(description: Description, follow: (place: Place) => void): HTMLElement[] {
  const item = ({ location, statement }: Mention) => {
    const parts = [element("span", {}, `${location.file}:${location.line}`), " ", element("code", {}, statement)];
    return element("li", {}, element("button", { type: "button", onclick: () => follow(location) }, ...parts));
  };
  const list = (title: string, some: Mention[], count: number) => {
    const heading = count > some.length ? `${title} (the first ${some.length} of ${count.toLocaleString("en")})` : title;
    return count === 0 ? [] : [element("p", { className: "cm-heading" }, heading), element("ul", { ariaLabel: title }, ...some.map(item))];
  };
  const { definitions, definition_count, uses, use_count } = description;
  return [...about(description), ...list("Uses", uses, use_count), ...list("Definitions", definitions, definition_count)];
}

/** `rename` gives why it was refused, if it was. */
export function renaming(name: string, rename: (to: string) => Promise<string | undefined>): HTMLElement {
  const input = element("input", { className: "cm-textfield", value: name.replace(/\/\d+$/, ""), spellcheck: false, autocapitalize: "off" });
  const trouble = element("p", { className: "cm-trouble", role: "alert" });
  const onsubmit = (event: Event) => {
    event.preventDefault();
    void rename(input.value.trim()).then((why) => trouble.replaceChildren(why ? prose(sentence(why)) : ""));
  };
  const label = element("label", {}, element("span", {}, "New name for ", element("code", {}, name)), input);
  return element("form", { onsubmit }, label, element("button", { className: "cm-button" }, "Rename"), trouble);
}
