// Types into a text of 20,000 facts in Chromium, and reports the longest time that the page could not answer.

import { parseArgs } from "node:util";

import { withWorkbench } from "./browser.js";
import { heading, row } from "./tables.js";

const { values: flags } = parseArgs({
  options: { binary: { type: "string", default: "rulesmith" }, facts: { type: "string", default: "20000" } },
});
const LIMIT = 50;
const RULE = "trusted(X) :- knows(X,person_12), not lives(X,town_3).";

const facts = Array.from({ length: Number(flags.facts) }, (_, number) =>
  number % 2 ? `lives(person_${number - 1},town_${number % 97}).` : `knows(person_${number},person_${(number * 7) % 5000}).`,
);

/**
 * Chromium's own trace has each task of the page's main thread, with its wall time and its processor time.
 * @param {import("playwright-core").Browser} browser
 * @param {import("playwright-core").Page} page
 * @param {() => Promise<void>} act
 */
async function tasksDuring(browser, page, act) {
  await browser.startTracing(page, { categories: ["toplevel", "__metadata"] });
  await act();
  /** @type {{name: string, pid: number, tid: number, dur?: number, tdur?: number, args: {name?: string}}[]} */
  const events = JSON.parse(String(await browser.stopTracing())).traceEvents;
  const main = new Set(events.filter((it) => it.args?.name === "CrRendererMain").map((it) => `${it.pid} ${it.tid}`));
  const tasks = events.filter((it) => it.name.endsWith("RunTask") && it.dur && main.has(`${it.pid} ${it.tid}`));
  if (tasks.length === 0) throw new Error("the trace has no task of the page");
  return tasks.map((it) => ({ wall: (it.dur ?? 0) / 1000, processor: (it.tdur ?? 0) / 1000 }));
}

/**
 * Pauses after each word, so that saving, analysis and completion all happen between keys.
 * @param {import("playwright-core").Page} page
 */
async function type(page) {
  for (const word of RULE.split(/(?<= )/)) {
    await page.keyboard.type(word, { delay: 60 });
    await page.waitForTimeout(700);
  }
  await page.keyboard.press("Enter");
  await page.getByText("No problems").waitFor();
  await page.getByText("Saved in this browser").waitFor();
}

await withWorkbench(flags.binary, async (browser, site) => {
  heading(["Typing", "Keys", "Longest task, ms", "Most processor time, ms", `Tasks over ${LIMIT} ms`]);
  const cases = [
    ["At the end", "Control+End", "Result"],
    ["At the start", "Control+Home", "Result"],
    ["With the graph shown", "Control+End", "Graph"],
  ];
  for (const [name = "", key = "", pane] of cases) {
    const page = await browser.newPage();
    await page.goto(`${site}lessons/birds`);
    await page.getByText("About this lesson").waitFor();
    await page.getByLabel("Open files").setInputFiles({ name: "facts.lp", mimeType: "text/plain", buffer: Buffer.from(`\n${facts.join("\n")}\n`) });
    await page.getByText(`${facts.length.toLocaleString("en")} rules`).waitFor();
    await page.getByRole("tab", { name: pane, exact: true }).click();
    await page.getByRole("textbox", { name: "Editor" }).focus();
    await page.keyboard.press(key);
    await page.waitForTimeout(1000);

    const tasks = await tasksDuring(browser, page, () => type(page));
    await page.getByText(`${(facts.length + 1).toLocaleString("en")} rules`).waitFor();
    const longest = tasks.reduce((a, b) => (b.wall > a.wall ? b : a));
    const over = tasks.filter((it) => it.wall >= LIMIT).length;
    row([name, String(RULE.length + 1), longest.wall, Math.max(...tasks.map((it) => it.processor)), String(over)]);
    if (over > 0) process.exitCode = 1;
    await page.close();
  }
});
