// What a first visit downloads, and how smoothly a large answer set scrolls and filters.
// It exits with 1 if either passes its limit.

import { once } from "node:events";
import { createServer, request } from "node:http";
import { parseArgs } from "node:util";

import { run, withWorkbench } from "./browser.js";
import { heading, row } from "./tables.js";

const { values: flags } = parseArgs({ options: { binary: { type: "string", default: "rulesmith" } } });

const MOST_KILOBYTES = 1200;
/** Milliseconds: thirty frames a second. */
const SLOWEST_MEDIAN = 34;

/**
 * Counts at a proxy, which also sees what the workers fetch.
 * @param {import("playwright-core").Browser} browser
 * @param {string} site
 */
async function firstVisit(browser, site) {
  /** @type {{path: string, at: number, bytes: number}[]} */
  const fetched = [];
  const proxy = createServer(({ url = "", headers }, response) => {
    const file = { path: url, at: Date.now(), bytes: 0 };
    fetched.push(file);
    request(new URL(url, site), { headers }, (reply) => {
      response.writeHead(reply.statusCode ?? 502, reply.headers);
      reply.on("data", (chunk) => (file.bytes += chunk.length)).pipe(response);
    }).end();
  }).listen(0, "127.0.0.1");
  await once(proxy, "listening");
  const page = await browser.newPage();
  await page.goto(`http://127.0.0.1:${/** @type {import("node:net").AddressInfo} */ (proxy.address()).port}/`);
  await page.getByText("About this lesson").waitFor();
  await page.waitForTimeout(2000);
  const shown = page.evaluate(
    () => new Promise((resolve) => new MutationObserver(() => document.querySelector(".output [role=status]") && resolve(Date.now())).observe(document.body, { childList: true, subtree: true })),
  );
  await run(page);
  const resultAt = Number(await shown);
  await page.keyboard.press("F1");
  await page.getByText("so it works offline").waitFor();
  await page.close();
  proxy.close().closeAllConnections();

  const total = (/** @type {typeof fetched} */ files) => Math.round(files.reduce((sum, it) => sum + it.bytes, 0) / 1000);
  const before = fetched.filter((it) => it.at < resultAt);
  heading(["Fetched", "kB"]);
  for (const file of before.filter((it) => it.bytes > 5000)) row([file.path, String(total([file]))]);
  row(["All before the first result", String(total(before))]);
  if (total(before) > MOST_KILOBYTES) process.exitCode = 1;
  row(["All, for use offline", String(total(fetched))]);
}

/** Fails unless text can be typed and saved while no engine has arrived. @param {import("playwright-core").Browser} browser @param {string} site */
async function withoutEngine(browser, site) {
  const page = await browser.newPage({ serviceWorkers: "block" });
  await page.route(/(core|engine)-.*\.wasm/, () => undefined);
  await page.goto(site);
  await page.getByText("About this lesson").waitFor();
  await page.getByRole("textbox", { name: "Editor" }).pressSequentially("early(bird).");
  await page.getByText("Saved in this browser").waitFor();
  console.log("\nThe editor works before the engine has arrived.");
  await page.close();
}

/** @param {import("playwright-core").Browser} browser @param {string} site */
async function largeAnswerSet(browser, site) {
  const page = await browser.newPage({ serviceWorkers: "block" });
  await page.goto(site);
  await page.getByText("About this lesson").waitFor();
  const file = { name: "large.lp", mimeType: "text/plain", buffer: Buffer.from("edge(1..1000,1..100).") };
  await page.getByLabel("Open files").setInputFiles(file);
  await page.getByRole("button", { name: "Solve", exact: true }).waitFor();
  await run(page);
  await page.waitForTimeout(2000);
  heading(["With 100,000 atoms", "Median ms a frame", "Longest"]);
  for (const action of ["Doing nothing", "Scrolling", "Jumping", "Filtering"]) {
    const times = await page.evaluate(async (action) => {
      const [list, filter] = [document.querySelectorAll(".scrolling")[0], document.querySelectorAll("input[type=search]")[0]];
      const frame = () => new Promise(requestAnimationFrame).then(() => performance.now());
      const times = [];
      for (let step = 0, last = await frame(); step < 120; step++) {
        if (action === "Scrolling") list.scrollTop += 100;
        if (action === "Jumping") list.scrollTop = ((step * 0.618) % 1) * list.scrollHeight;
        if (action === "Filtering") Object.assign(filter, { value: "edge(512,7".slice(0, step % 11) }).dispatchEvent(new Event("input", { bubbles: true }));
        times.push(-last + (last = await frame()));
      }
      return times.sort((a, b) => a - b);
    }, action);
    row([action, times[times.length / 2], times[times.length - 1]]);
    if (times[times.length / 2] > SLOWEST_MEDIAN) process.exitCode = 1;
  }
  await page.close();
}

await withWorkbench(flags.binary, async (browser, site) => {
  await firstVisit(browser, site);
  await withoutEngine(browser, site);
  await largeAnswerSet(browser, site);
});
