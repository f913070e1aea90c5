// A server with a new data folder, and a browser to visit it.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

import { chromium } from "playwright-core";

/**
 * @param {string} binary
 * @param {(browser: import("playwright-core").Browser, site: string) => Promise<void>} use
 */
export async function withWorkbench(binary, use) {
  const data = mkdtempSync(join(tmpdir(), "rulesmith-"));
  const server = spawn(binary, ["serve", "--port", "0", "--data", data], { stdio: ["ignore", "pipe", "ignore"] });
  const [greeting] = await once(server.stdout, "data");
  const browser = await chromium.launch({ executablePath: process.env.CHROMIUM || undefined });
  try {
    await use(browser, /http:\S+/.exec(String(greeting))?.[0] ?? "");
  } finally {
    await browser.close();
    server.kill();
    await once(server, "exit");
    rmSync(data, { recursive: true });
  }
}

/** Presses the main button, and waits for the result. @param {import("playwright-core").Page} page */
export async function run(page) {
  await page.getByRole("button", { name: /^(Learn|Solve)$/ }).click();
  await page.getByRole("region", { name: "Result" }).getByRole("status").first().waitFor();
}
