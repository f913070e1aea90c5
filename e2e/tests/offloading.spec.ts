import { readdirSync, readFileSync } from "node:fs";

import type { Page } from "@playwright/test";

import { expect, test, withServer, Workbench } from "../workbench";

const ENDLESS = "1 { in(P,1..20) } 1 :- P = 1..21.\n:- in(P,H), in(Q,H), P < Q.";

/** Its 4,000,000 atoms cannot fit in 16 MB, however quickly they are ground. */
const LARGE = "n(1..2000).\npair(A,B) :- n(A), n(B).\nlast(A) :- pair(A,A), not n(A+1).\n#show last/1.";

function uploads(page: Page): string[] {
  const seen: string[] = [];
  page.on("request", (request) => request.method() === "POST" && seen.push(request.url()));
  return seen;
}

/** How many live processes have this parent. */
function children(parent: number): number {
  const isChild = (name: string) => {
    try {
      return new RegExp(`\\) [^Z] ${parent} `).test(readFileSync(`/proc/${name}/stat`, "utf8"));
    } catch {
      return false;
    }
  };
  return readdirSync("/proc").filter(isChild).length;
}

async function onServer(page: Page, address: string, text: string): Promise<Workbench> {
  const bench = new Workbench(page);
  await page.goto(`${address}lessons`);
  await bench.button("New work").click();
  await bench.write(text);
  await bench.setOption("Run in", "Server");
  await bench.button("Solve").click();
  return bench;
}

test("a grounding that is too large asks once, moves to the server, and finishes", async ({ bench, page }) => {
  const [sent, alert] = [uploads(page), page.getByRole("alert")];
  await bench.openBlank();
  await bench.setOption("Memory for a run", "16 MB");
  await bench.write(LARGE);
  await bench.button("Solve").click();
  await expect(alert).toContainText(/passed this browser’s.*May the server run it\?/);
  expect(sent).toEqual([]);
  await bench.button("Run on the server").click();
  await expect(bench.headline).toContainText("on the server");
  await expect(bench.atoms).toHaveText(["last(2000)"]);
  await expect(alert).toContainText(/passed this browser’s.*so it moved to the server/);

  await page.reload();
  await expect(bench.headline).toContainText("on the server");
  await bench.write(LARGE.replace("2000", "2001"));
  await bench.button("Solve").click();
  await expect(bench.atoms).toHaveText(["last(2001)"]);
  await bench.write("small.");
  await bench.button("Solve").click();
  await expect(bench.headline).toContainText("in this browser");
  expect(sent).toHaveLength(2);
});

test("a refusal is remembered, and Browser never asks", async ({ bench, page }) => {
  const [sent, alert] = [uploads(page), page.getByRole("alert")];
  await bench.openBlank();
  await bench.setOption("Memory for a run", "16 MB");
  await bench.write("p(1..9000000).");
  await bench.button("Solve").click();
  await bench.button("Keep it here").click();
  await expect(bench.headline).toContainText("memory limit of 16 MB");
  await bench.run("Solve");
  await expect(alert).toContainText("It stays here, as you chose");
  await bench.button("Dismiss").click();
  await bench.setOption("Moving to the server", "Allow");
  await bench.setOption("Run in", "Browser");
  await bench.run("Solve");
  await expect(bench.headline).toContainText("in this browser");
  expect([sent, await alert.innerText()]).toEqual([[], ""]);
});

test("a job waits its turn, is found again after a reload, and Stop ends its process", async ({ browser, page }) => {
  test.skip(process.platform !== "linux", "It watches the server through /proc.");
  await withServer(["--workers", "1"], async ({ address, pid }) => {
    const bench = await onServer(page, address, ENDLESS);
    await expect(bench.result).toContainText(/Solving on the server.*conflicts/s);
    const other = await onServer(await (await browser.newContext()).newPage(), address, `${ENDLESS} other.`);
    await expect(other.result).toContainText("Next in the server’s queue");
    await other.button("Stop").click();
    await expect(other.headline).toContainText("Stopped");

    await page.reload();
    await expect(bench.result).toContainText(/Solving on the server.*conflicts/s);
    expect(children(pid)).toBe(1);
    const cancelling = page.waitForRequest((request) => request.method() === "DELETE").then(() => Date.now());
    await bench.button("Stop").click();
    await expect.poll(() => children(pid), { intervals: [20] }).toBe(0);
    expect(Date.now() - (await cancelling)).toBeLessThan(1000);
    await page.reload();
    await expect(bench.result).toContainText("Ready to solve");
  });
});

test("a job is followed across a crash of the server, and ends with its limit named", async ({ page }) => {
  await withServer(["--lease", "1", "--job-time", "5"], async (server) => {
    const bench = await onServer(page, server.address, ENDLESS);
    await expect(bench.result).toContainText("on the server…");
    await server.restart();
    await expect(bench.headline).toContainText(/time limit of 5 s was reached.*on the server/);
  });
});

test("a full queue is explained", async ({ page }) => {
  await withServer(["--queue", "0"], async ({ address }) => {
    const bench = await onServer(page, address, "a.");
    await expect(bench.headline).toContainText(/queue is full.*choose Browser under Options/);
    await bench.setOption("Run in", "Auto");
    await bench.setOption("Moving to the server", "Allow");
    await bench.setOption("Memory for a run", "16 MB");
    await bench.write("p(1..9000000).");
    await bench.button("Solve").click();
    await expect(page.getByRole("alert")).toContainText(/cannot move just now.*queue is full/);
    await Promise.all([page.waitForRequest("**/api/v1/jobs"), bench.button("Try again").click()]);
  });
});
