import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";

import { binary, expect, test } from "../workbench";

const folder = new URL("../../public/lessons/", import.meta.url);
const lessons = JSON.parse(readFileSync(new URL("index.json", folder), "utf8"));

for (const { name, command, files, options } of lessons) {
  test(`the browser and the command line agree on ${name}`, async ({ bench }) => {
    await bench.openLesson(name);
    await bench.run(command === "learn" ? "Learn" : "Solve");
    const { outcome, answer_sets } = JSON.parse(await bench.download("The whole session")).result;

    const flags = Object.entries(options).map(([flag, value]) => (value === true ? `--${flag}` : `--${flag}=${value}`));
    const { stdout } = spawnSync(binary, [command, "--json", ...flags, ...files], { cwd: new URL(name, folder) });
    const native = JSON.parse(String(stdout));
    expect(outcome.diagnostics).toEqual([]);
    if (command === "learn") {
      expect(outcome.hypotheses.length).toBeGreaterThan(0);
      expect({ ...outcome, seconds: 0 }).toEqual({ ...native, seconds: 0 });
    } else {
      const found = answer_sets.map((it: { atoms: string[]; costs: number[] }) => [it.atoms, it.costs]);
      const printed = native.Call[0].Witnesses.map((it: { Value: string[]; Costs?: number[] }) => [it.Value, it.Costs ?? []]);
      expect(found).toEqual(printed);
      expect([outcome.models, outcome.exhausted]).toEqual([native.Models.Number, native.Models.More === "no"]);
    }
  });
}
