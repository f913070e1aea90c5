// Solves the case on standard input with a WebAssembly module. Loading the module is not timed.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { text } from "node:stream/consumers";

import { answer, clingoFlags } from "./contestants.js";

/** @typedef {(job: import("./cases.js").Case) => Promise<string>} Solve */

/** @param {string} folder @returns {Promise<Solve>} */
async function rulesmith(folder) {
  // No package.json marks that folder's scripts as modules.
  const script = readFileSync(join(folder, "engine.js"), "base64");
  const engine = await import(`data:text/javascript;base64,${script}`);
  let reply = "";
  Object.assign(globalThis, { postMessage: (/** @type {string} */ json) => (reply = json) });
  engine.initSync({ module: readFileSync(join(folder, "engine_bg.wasm")) });
  return async ({ name, text, constants }) => {
    const options = { const: constants, models: 0, print: "none" };
    engine.run(JSON.stringify({ command: "solve", files: [{ name, text }], options }));
    const { outcome } = JSON.parse(reply);
    if (!outcome?.exhausted) throw new Error(reply);
    return answer(outcome.models, outcome.costs);
  };
}

/** @returns {Promise<Solve>} */
async function clingo() {
  // The package's own entry point adds a worker, and picks its slower build with threads.
  const { init } = await import(new URL("run.js", import.meta.resolve("clingo-wasm")).href);
  const run = await init({ singleThreaded: true });
  return async ({ text, constants }) => {
    const result = run(text, 0, clingoFlags(constants));
    if (result.Models?.More !== "no") throw new Error(JSON.stringify(result));
    return answer(result.Models.Number, result.Models.Costs);
  };
}

const job = JSON.parse(await text(process.stdin));
const solve = await (process.argv[2] ? rulesmith(process.argv[2]) : clingo());
const began = performance.now();
const found = await solve(job);
console.log(JSON.stringify({ seconds: (performance.now() - began) / 1000, answer: found }));
