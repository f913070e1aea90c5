// The workbench without its server, and across an update.

import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, readdirSync, rmSync, statSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { tmpdir } from "node:os";
import { extname, join } from "node:path";

import { type Page, test } from "@playwright/test";

import { binary, expect, Workbench } from "../workbench";

test.use({ serviceWorkers: "allow" });

type Site = Map<string, Buffer>;

function exported(): Site {
  const folder = mkdtempSync(join(tmpdir(), "rulesmith-"));
  execFileSync(binary, ["export-site", folder]);
  const names = readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((it) => statSync(join(folder, it)).isFile());
  const site = new Map(names.map((name) => [`/${name}`, readFileSync(join(folder, name))]));
  rmSync(folder, { recursive: true });
  return site;
}

/** Another release, as the build would name it: its programs start with a comment, and its script leads to them. */
function updated(site: Site): Site {
  const rename = (text: string) => text.replace(/\b(content|page|chunk|help|pictures)-(\w{8,12})(?=\/|\.js)/g, "$1-$2X");
  return new Map(
    [...site].map(([name, bytes]) => {
      const text = name.endsWith(".lp") ? `% newer\n${bytes}` : /\.(js|html)$/.test(name) && rename(String(bytes));
      return [rename(name), text ? Buffer.from(text) : bytes];
    }),
  );
}

/** A plain static server. While `state.site` is unset it is down. */
async function withHost(site: Site, use: (address: string, state: { site?: Site }) => Promise<void>) {
  const state: { site?: Site } = { site };
  const types: Record<string, string> = { ".js": "text/javascript", ".css": "text/css", ".wasm": "application/wasm", ".svg": "image/svg+xml" };
  const server = createServer(({ url = "" }, response) => {
    if (!state.site) return response.destroy();
    const bytes = state.site.get(extname(url) ? url : "/index.html");
    response.writeHead(bytes ? 200 : 404, { "content-type": types[extname(url)] ?? "text/html", "cache-control": "no-store" }).end(bytes);
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  await use(`http://127.0.0.1:${(server.address() as AddressInfo).port}/`, state).finally(() => server.close().closeAllConnections());
}

async function visit(page: Page, address: string): Promise<Workbench> {
  const bench = new Workbench(page);
  await page.goto(address);
  await bench.run("Learn");
  await page.keyboard.press("F1");
  await expect(page.getByText("so it works offline")).toBeVisible();
  await page.keyboard.press("Escape");
  return bench;
}

/** Looks for a new release, and waits until it has been kept or given up. */
function update(page: Page): Promise<void> {
  return page.evaluate(async () => {
    const registration = await (await navigator.serviceWorker.ready).update();
    const { installing, waiting, active } = registration as unknown as ServiceWorkerRegistration;
    const worker = installing ?? waiting ?? active;
    while (worker && !["activated", "redundant"].includes(worker.state)) await new Promise((it) => setTimeout(it, 50));
  });
}

test("after one visit every part works with no server", async ({ page }) => {
  await withHost(exported(), async (address, state) => {
    const bench = await visit(page, address);
    state.site = undefined;
    for (const lesson of ["file-sharing", "birds"]) {
      await page.goto(`${address}lessons/${lesson}`);
      await bench.run("Learn");
      await expect(bench.headline).toContainText("Smallest");
    }
    await bench.button("Help").click();
    await bench.button("Modal theories").click();
    await expect(page.getByRole("article", { name: "Text of the help" })).toContainText(".modal");
  });
});

test("an update never mixes old and new files", async ({ page, context }) => {
  const old = exported();
  await withHost(old, async (address, state) => {
    const first = await visit(page, address);
    const second = new Workbench(await context.newPage());
    const lessonIn = async (bench: Workbench) => {
      await bench.page.goto(`${address}lessons/rivals`);
      await bench.run("Learn");
      await expect(bench.rules.first()).toBeVisible();
      return bench.editor.innerText();
    };

    // A release that has only half arrived is not taken up.
    state.site = new Map([...updated(old)].filter(([name]) => !name.includes("/colouring/")));
    await update(page);
    state.site = undefined;
    expect(await lessonIn(second)).not.toContain("% newer");

    state.site = updated(old);
    expect(await lessonIn(second)).toContain("% newer");
    await update(second.page);
    state.site = undefined;
    expect(await lessonIn(second)).toContain("% newer");

    // The tab that was open all along goes on in its own release.
    await page.getByRole("link", { name: "Lessons" }).click();
    await page.getByRole("link", { name: "Grandmothers" }).click();
    await expect(page.getByLabel("Title")).toHaveValue(/Grandmothers/);
    await first.run("Learn");
    await expect(first.editor).not.toContainText("% newer");
  });
});
