// Markdown tables.

/** @param {(string | number)[]} cells */
export function row(cells) {
  console.log(`| ${cells.map((cell) => (typeof cell === "number" ? cell.toFixed(2) : cell)).join(" | ")} |`);
}

/** @param {string[]} titles */
export function heading(titles) {
  console.log();
  row(titles);
  row(titles.map((_, place) => (place === 0 ? "---" : "--:")));
}
