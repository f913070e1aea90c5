import { spawnSync } from "node:child_process";
import { readFileSync, readdirSync } from "node:fs";

import { binary, expect, test } from "../workbench";

const folder = new URL("../../public/lessons/", import.meta.url);
const untimed = (value: unknown) => JSON.parse(JSON.stringify(value, (key, part) => (key === "seconds" ? 0 : part)));

for (const name of readdirSync(folder)) {
  const { command, files, options } = JSON.parse(readFileSync(new URL(`${name}/lesson.json`, folder), "utf8"));
  test(`the browser and the command line agree on ${name}`, async ({ bench }) => {
    await bench.openLesson(name);
    await bench.run(command === "learn" ? "Learn" : "Solve");
    const { outcome, answer_sets } = JSON.parse(await bench.download("The whole session")).result;

    const flags = Object.entries(options).flatMap(([option, values]) =>
      [values].flat().map((value) => `--${option.replaceAll("_", "-")}${value === true ? "" : `=${value}`}`),
    );
    const { stdout } = spawnSync(binary, [command, "--json", ...flags, ...files], { cwd: new URL(name, folder) });
    const native = JSON.parse(String(stdout));
    expect([outcome.diagnostics, outcome.limit]).toEqual([[], null]);
    if (outcome.kind !== "solving") {
      if (outcome.kind === "learning") expect(outcome.hypotheses.length).toBeGreaterThan(0);
      expect(untimed(outcome)).toEqual(untimed(native));
    } else {
      const found = answer_sets.map((it: { atoms: string[]; costs: number[] }) => [it.atoms, it.costs]);
      const printed = native.Call[0].Witnesses.map((it: { Value: string[]; Costs?: number[] }) => [it.Value, it.Costs ?? []]);
      expect(found).toEqual(printed);
      expect([outcome.models, outcome.exhausted]).toEqual([native.Models.Number, native.Models.More === "no"]);
    }
  });
}
