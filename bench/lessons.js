// Times each lesson in Chromium, from the click on the main button to the result.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";

import { chromium } from "playwright-core";

import { heading, row } from "./tables.js";

const { values: flags } = parseArgs({ options: { binary: { type: "string", default: "rulesmith" } } });
const data = mkdtempSync(join(tmpdir(), "rulesmith-"));
const server = spawn(flags.binary, ["serve", "--port", "0", "--data", data], { stdio: ["ignore", "pipe", "ignore"] });
const browser = await chromium.launch({ executablePath: process.env.CHROMIUM || undefined });

/**
 * A new browser context has compiled nothing, so the time includes starting the engine.
 * @param {string} address
 */
async function seconds(address) {
  const page = await browser.newPage();
  await page.goto(address);
  await page.getByText("About this lesson").waitFor();
  const began = performance.now();
  await page.getByRole("button", { name: /^(Learn|Solve)$/ }).click();
  await page.getByRole("region", { name: "Result" }).getByRole("status").first().waitFor();
  const elapsed = (performance.now() - began) / 1000;
  await page.close();
  return elapsed;
}

try {
  const [greeting] = await once(server.stdout, "data");
  const site = /http:\S+/.exec(String(greeting))?.[0] ?? "";
  /** @type {{name: string}[]} */
  const lessons = JSON.parse(await (await fetch(`${site}lessons/index.json`)).text());
  heading(["Lesson", "Seconds"]);
  for (const { name } of lessons) row([name, await seconds(`${site}lessons/${name}`)]);
} finally {
  await browser.close();
  server.kill();
  await once(server, "exit");
  rmSync(data, { recursive: true });
}
