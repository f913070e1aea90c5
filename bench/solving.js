// Times the engine beside clingo and prints Markdown tables. docs/performance.md gives the method.

import { parseArgs } from "node:util";

import { listedCases, ownCases, scalingCases } from "./cases.js";
import { native, wasm } from "./contestants.js";
import { heading, row } from "./tables.js";

/** @typedef {import("./contestants.js").Contestant} Contestant */
/** @typedef {import("./contestants.js").Measure} Measure */

const { values: flags } = parseArgs({
  options: {
    binary: { type: "string", default: "rulesmith" },
    clingo: { type: "string", default: "clingo" },
    engine: { type: "string" },
    cases: { type: "string" },
    only: { type: "string", multiple: true },
    repeat: { type: "string", default: "3" },
  },
});

/**
 * The contestants take turns, and each keeps its quickest run. They must agree on the answer.
 * @param {import("./cases.js").Case} job
 * @param {Contestant[]} contestants
 * @returns {Measure[]}
 */
function race(job, contestants) {
  const rounds = Array.from({ length: Math.max(1, Number(flags.repeat) || 1) }, () => contestants.map((it) => it(job)));
  const answers = new Set(rounds.flat().map((measure) => measure.answer));
  if (answers.size > 1) throw new Error(`the solvers disagree on ${job.name}: ${[...answers].join(", ")}`);
  return rounds.reduce((best, round) => best.map((it, place) => (round[place].seconds < it.seconds ? round[place] : it)));
}

/** @param {import("./cases.js").Case[]} cases @param {Contestant[]} natives */
function compare(cases, natives) {
  const contestants = flags.engine ? [...natives, wasm(flags.engine), wasm()] : natives;
  const wasmTitles = flags.engine ? ["wasm ÷ native", "wasm ÷ clingo-wasm"] : [];
  heading(["Case", "Seconds", "clingo's", "Time ÷ clingo", "Memory ÷ clingo", ...wasmTitles]);
  const table = cases.map((job) => {
    const [ours, theirs, ourWasm, theirWasm] = race(job, contestants);
    const ratios = [ours.seconds / theirs.seconds, ours.megabytes / theirs.megabytes];
    if (flags.engine) ratios.push(ourWasm.seconds / ours.seconds, ourWasm.seconds / theirWasm.seconds);
    row([job.name, ours.seconds, theirs.seconds, ...ratios]);
    return ratios;
  });
  const mean = (/** @type {number} */ column) =>
    Math.exp(table.reduce((sum, ratios) => sum + Math.log(ratios[column]), 0) / table.length);
  row(["Geometric mean", "", "", ...table[0].map((_, column) => mean(column))]);
}

/** @param {Contestant[]} natives */
function scale(natives) {
  heading(["Facts", "Seconds", "Megabytes", "clingo's seconds", "clingo's megabytes"]);
  const [small, large] = scalingCases().map((job) => {
    const figures = race(job, natives).flatMap((measure) => [measure.seconds, measure.megabytes]);
    row([job.name, ...figures]);
    return figures;
  });
  row(["Growth", ...large.map((figure, column) => figure / small[column])]);
}

const isWanted = (/** @type {string} */ name) => flags.only?.includes(name) ?? true;
const natives = [native([flags.binary, "solve"]), native([flags.clingo])];
const cases = (flags.cases ? listedCases(flags.cases) : ownCases()).filter((job) => isWanted(job.name));
const scales = !flags.cases && isWanted("scaling");
if (cases.length === 0 && !scales) throw new Error(`no case is named ${flags.only?.join(" or ")}`);
if (cases.length > 0) compare(cases, natives);
if (scales) scale(natives);
