// Times each lesson in Chromium, from the click on the main button to the result.

import { parseArgs } from "node:util";

import { run, withWorkbench } from "./browser.js";
import { heading, row } from "./tables.js";

const { values: flags } = parseArgs({ options: { binary: { type: "string", default: "rulesmith" } } });

await withWorkbench(flags.binary, async (browser, site) => {
  /** @type {{name: string}[]} */
  const lessons = JSON.parse(await (await fetch(`${site}lessons/index.json`)).text());
  heading(["Lesson", "Seconds"]);
  for (const { name } of lessons) {
    // A new browser context has compiled nothing, so the time includes starting the engine.
    const page = await browser.newPage();
    await page.goto(`${site}lessons/${name}`);
    await page.getByText("About this lesson").waitFor();
    const began = performance.now();
    await run(page);
    row([name, (performance.now() - began) / 1000]);
    await page.close();
  }
});
