// The four solvers. Each run is a process of its own, so that none starts warm.

import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

/**
 * @typedef {object} Measure
 * @property {number} seconds
 * @property {number} megabytes Peak resident memory; 0 for WebAssembly.
 * @property {string} answer The optimum, or else the number of answer sets.
 * @typedef {(job: import("./cases.js").Case) => Measure} Contestant
 */

/** @param {number} models @param {number[] | undefined} costs */
export function answer(models, costs) {
  return costs?.length ? `optimum ${costs.join(" ")}` : `${models} answer sets`;
}

/** @param {string[]} constants */
export function clingoFlags(constants) {
  return ["-q", "-Wnone", ...constants.flatMap((constant) => ["-c", constant])];
}

/** GNU time reports the memory. @param {string[]} command @returns {Contestant} */
export function native(command) {
  return ({ name, text, constants }) => {
    const words = ["--format=%M", ...command, "0", "--outf=2", ...clingoFlags(constants)];
    const began = performance.now();
    const { error, status, stdout, stderr } = spawnSync("time", words, { input: text, encoding: "utf8" });
    const seconds = (performance.now() - began) / 1000;
    // 20 and 30 say that the search ran to its end.
    if (status !== 20 && status !== 30) throw new Error(`${command[0]} failed on ${name}: ${error ?? stderr}`);
    const { Models } = JSON.parse(stdout);
    const megabytes = Number(stderr.trim().split("\n").at(-1)) / 1024;
    return { seconds, megabytes, answer: answer(Models.Number, Models.Costs) };
  };
}

/** @param {string} [engine] The folder of our module; without it, `clingo-wasm`. @returns {Contestant} */
export function wasm(engine) {
  return (job) => {
    const words = [fileURLToPath(new URL("wasm.js", import.meta.url)), ...(engine ? [engine] : [])];
    const { status, stdout, stderr } = spawnSync(process.execPath, words, {
      input: JSON.stringify(job),
      encoding: "utf8",
    });
    if (status !== 0) throw new Error(`${engine ?? "clingo-wasm"} failed on ${job.name}: ${stderr}`);
    return { megabytes: 0, ...JSON.parse(stdout) };
  };
}
