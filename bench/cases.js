// What is timed. Every case runs its search to the end, so a lucky first answer decides nothing.

import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";

import * as make from "./instances.js";

/**
 * @typedef {object} Case
 * @property {string} name
 * @property {string} text The whole program.
 * @property {string[]} constants Definitions such as `n=5`.
 */

/** @param {string} name @param {string[]} constants @param {string} [facts] @returns {Case} */
function own(name, constants, facts = "") {
  const encoding = readFileSync(new URL(`encodings/${name}.lp`, import.meta.url), "utf8");
  return { name, text: `${encoding}\n${facts}`, constants };
}

/** @returns {Case[]} */
export function ownCases() {
  return [
    own("blocks", ["steps=17"], make.tower(9)),
    own("colouring", ["k=4"], make.graph(make.dice(1), 130, 610)),
    own("event-calculus", [], make.trace(make.dice(2), 16, 8000)),
    own("golomb", ["m=9", "n=46"]),
    own("knapsack", [], make.items(make.dice(3), 22)),
    own("pigeonhole", ["n=9"]),
    own("qbf-saturation", [], make.formula(make.dice(4), 13, 44, 340)),
    own("queens", ["n=11"]),
    own("rule-selection", ["k=5"], make.coverage(make.dice(5), 44, 56)),
    own("schur", ["n=44"]),
    own("tour", [], make.roads(make.dice(6), 13)),
    own("transitive-closure", [], make.graph(make.dice(7), 1200, 3000)),
  ];
}

/** One linear program at two sizes, the second ten times the first. @returns {[Case, Case]} */
export function scalingCases() {
  const sized = (/** @type {number} */ count) => ({
    ...own("orders", [], make.orders(make.dice(8), count)),
    name: `${count} orders`,
  });
  return [sized(200_000), sized(2_000_000)];
}

/**
 * Reads a JSON list of `{name, files, args}`. Files are relative to the list, and only `-c` is taken from `args`.
 * @param {string} path
 * @returns {Case[]}
 */
export function listedCases(path) {
  /** @type {{name: string, files: string[], args: string[]}[]} */
  const list = JSON.parse(readFileSync(path, "utf8"));
  return list.map(({ name, files, args }) => ({
    name,
    text: files.map((file) => readFileSync(join(dirname(path), file), "utf8")).join("\n"),
    constants: args.filter((_, place) => args[place - 1] === "-c"),
  }));
}
