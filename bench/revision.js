// Times revision: file sharing beside clingo, and the steps of a long stream. docs/performance.md gives the method.

import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";

import { dice } from "./instances.js";
import { heading, row } from "./tables.js";

const root = fileURLToPath(new URL("..", import.meta.url));
const { values: flags } = parseArgs({
  options: {
    binary: { type: "string", default: "rulesmith" },
    task: { type: "string", default: `${root}public/lessons/file-sharing` },
    baseline: { type: "string" },
    repeat: { type: "string", default: "5" },
  },
});
const [binary, task, repeat] = [flags.binary, flags.task, Number(flags.repeat)];
const read = (/** @type {string} */ path) => readFileSync(`${root}${path}`, "utf8");

/**
 * Runs a command that prints JSON, under GNU time.
 * @param {string[]} command
 * @param {string} [input]
 */
function timed(command, input) {
  const options = { input, encoding: /** @type {const} */ ("utf8"), maxBuffer: 1 << 28 };
  const { stdout, stderr } = spawnSync("time", ["--format=%U %S", ...command], options);
  const parts = (stderr.trim().split("\n").at(-1) ?? "").split(" ").map(Number);
  if (!stdout) throw new Error(`${command[0]} failed: ${stderr}`);
  return { seconds: parts[0] + parts[1], result: JSON.parse(stdout) };
}

/** The file-sharing lesson as one program, with ASPAL's double-negation top theory. */
function generatedBaseline() {
  const { result } = timed([binary, "learn", task, "--json", "--encoding=double-negation", "--stop-at-cost=100"]);
  const files = ["institution.lp", "use-case.lp"].map((name) => read(`public/lessons/file-sharing/${name}`));
  const background = files.join("\n").replace(/^#(include|example|show).*/gm, "");
  return [read("engine/formats/library/institution.lp"), background, ...result.top_theory.program].join("\n");
}

function fileSharing() {
  const baseline = flags.baseline ? readFileSync(flags.baseline, "utf8") : generatedBaseline();
  const rounds = Array.from({ length: repeat }, () => {
    const ours = timed([binary, "learn", task, "--all", "--json"]);
    const theirs = timed(["clingo", "--opt-mode=optN", "--quiet=1", "--outf=2", "-Wnone"], baseline);
    if (ours.result.hypotheses[0].cost !== theirs.result.Models.Costs[0]) throw new Error("the least costs differ");
    return [ours.seconds, theirs.seconds, ours.result.hypotheses.length];
  });
  const [ours, theirs, count] = [0, 1, 2].map((column) => Math.min(...rounds.map((round) => round[column])));
  heading(["Task", "Revisions", "CPU seconds", "clingo's", "Time ÷ clingo"]);
  row(["file sharing", String(count), ours, theirs, (ours / theirs).toFixed(3)]);
}

/** Ten calls a day. On two days in three she answers only her colleagues, so the same three steps come round. */
function calls(/** @type {number} */ days) {
  const draw = dice(9);
  const day = (/** @type {number} */ number) => {
    const log = ["815,leave(home)", "905,arrive(imperial)", "1705,leave(imperial)", "1805,arrive(home)"];
    const lines = [`#step day${number}. day(${number}).`, ...log.map((entry) => `log(${number},${entry}).`)];
    [6, 7, 8, 8, 10, 11, 13, 14, 19, 20].forEach((hour, place) => {
      const time = 100 * hour + (hour === 8 ? 20 + 20 * (place % 2) : 10) + draw(0, 9);
      const [call, from] = [`c${number}_${place}`, ["alice", "carol", "bob", "dan"][place % 4]];
      const answers = time >= 730 && (number % 3 === 1 || place % 2 === 1);
      lines.push(`log(${number},${time},ring(${call},${from})).`);
      lines.push(`#example ${answers ? "" : "not "}do(accept_call(${call},${from}),${time}).`);
    });
    return lines.join("\n");
  };
  return Array.from({ length: days }, (_, place) => day(place + 1)).join("\n");
}

function stream() {
  const files = ["theory.lp", "bias.lp"].map((name) => `${root}public/lessons/phone/${name}`);
  /** @type {{seconds: number, hypotheses: {cost: number, changes: unknown}[]}[][]} */
  const rounds = Array.from({ length: repeat }, () => timed([binary, "learn", ...files, "-", "--json"], calls(100)).result.steps);
  const milliseconds = (/** @type {number} */ day) => 1000 * Math.min(...rounds.map((steps) => steps[day - 1].seconds));
  const revision = (/** @type {number} */ day) => rounds[0][day - 1].hypotheses[0];
  heading(["Days", "Cost of the revision", "Early step, ms", "Late step, ms", "Late ÷ early"]);
  for (const [early, late] of [[3, 99], [4, 100], [5, 98]]) {
    if (JSON.stringify(revision(early).changes) !== JSON.stringify(revision(late).changes)) {
      throw new Error(`days ${early} and ${late} need different revisions`);
    }
    const times = [milliseconds(early), milliseconds(late)];
    row([`${early} and ${late}`, String(revision(early).cost), ...times, times[1] / times[0]]);
  }
}

fileSharing();
stream();
