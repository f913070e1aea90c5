import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { createServer, type RequestListener } from "node:http";
import type { AddressInfo } from "node:net";
import { tmpdir } from "node:os";
import { extname, join } from "node:path";
import { deflateRawSync } from "node:zlib";

import type { Browser, Page } from "@playwright/test";

import { binary, expect, test, withServer, Workbench } from "../workbench";

const MARKUP = "<img src=x onerror=alert(1)>";

/** Somebody else's browser. */
async function reader(browser: Browser, link: string): Promise<Workbench> {
  const page = await (await browser.newContext()).newPage();
  await page.goto(link);
  return new Workbench(page);
}

async function history(bench: Workbench): Promise<string> {
  await bench.button("History").click();
  const text = await bench.page.getByRole("region", { name: "History" }).innerText().then((it) => it.replace(/Compare\s+Restore/g, "").replace(/\s+/g, " ").trim());
  await bench.page.keyboard.press("Escape");
  return text;
}

function storedWork(page: Page): Promise<string[]> {
  return page.evaluate(() => Object.keys(localStorage).filter((key) => key.startsWith("rulesmith.work.")).map((key) => localStorage[key]));
}

/** Another web server on loopback. */
async function withHost(answer: RequestListener, use: (address: string) => Promise<void>): Promise<void> {
  const host = createServer(answer).listen(0, "127.0.0.1");
  await once(host, "listening");
  await use(`http://127.0.0.1:${(host.address() as AddressInfo).port}/`).finally(() => host.close().closeAllConnections());
}

test("a link reopens the files, options, history and result in another browser", async ({ bench, browser }) => {
  await bench.openLesson("file-sharing");
  await bench.run("Learn");
  await bench.button("No").click();
  await expect(bench.result).toContainText("occurred(myDownload(charlie,x1),i04)");
  await bench.button("Yes").click();
  await expect(bench.headline).toContainText("Smallest revision, proved");
  await bench.button("Accept").click();
  await bench.setOption("Time limit in seconds", "77");
  await bench.run("Learn");
  const [told, shown] = [await history(bench), await bench.result.innerText()];
  expect(told).toMatch(/Accepted a revision.*not isVIP.*Answered yes.*Answered no/s);
  const sent = JSON.parse(await bench.download("The whole session"));

  const other = await reader(browser, await bench.share());
  await expect(other.headline).toContainText("in the author’s browser");
  await expect.poll(() => other.result.innerText()).toBe(shown.replace("in this browser", "in the author’s browser"));
  expect(await history(other)).toBe(told);
  const received = JSON.parse(await other.download("The whole session"));
  for (const part of ["title", "files", "options", "engine_version"]) expect(received[part]).toEqual(sent[part]);
  // A link leaves out the history's earlier texts.
  expect(received.history).toEqual(sent.history.map((entry: object) => ({ ...entry, files: undefined })));
  await other.run("Learn");
  await expect(other.headline).toContainText("in this browser");
  await expect(other.page.getByText("disagrees")).toBeHidden();
});

test("markup in a title, a file's name and an atom stays text", async ({ bench, browser, page }) => {
  await bench.openBlank();
  await bench.openFiles({ [`${MARKUP}.lp`]: `p("${MARKUP}").` });
  await page.getByLabel("Title").fill(MARKUP);
  await bench.run("Solve");
  const link = await bench.share();
  await page.getByLabel("Kept in the address itself").check();
  const packed = page.getByRole("textbox", { name: "Link" });
  await expect(packed).toHaveValue(/\/#s=/);
  for (const address of [link, link.replace("/s/", "/embed/"), await packed.inputValue()]) {
    const other = await reader(browser, address);
    await expect(other.atoms).toHaveText([`p("${MARKUP}")`]);
    await expect(other.tab(`${MARKUP}.lp`)).toBeVisible();
    await expect(other.page).toHaveTitle(`${MARKUP} · Rulesmith`);
    await expect(other.page.locator("img[src=x]")).toHaveCount(0);
  }
});

test("a link leaves the reader's work alone, and an edit forks it", async ({ bench, page, request }) => {
  const document = { version: 1, title: "Theirs", files: [{ name: "a.lp", text: "theirs." }] };
  const { id, url } = await (await request.post("/api/v1/sessions", { data: document })).json();
  await bench.openBlank();
  await bench.write("mine.");
  await page.goto(url);
  await expect(bench.editor).toHaveText("theirs.");
  await bench.run("Solve");
  await page.goto("/");
  await expect(bench.editor).toHaveText("mine.");

  await page.goto(url);
  await expect(bench.editor).toHaveText("theirs.");
  await bench.write("ours.");
  await expect(page).toHaveURL("/");
  await page.reload();
  await expect(bench.editor).toHaveText("ours.");
  expect((await storedWork(page)).map((json) => JSON.parse(json).files[0].text).sort()).toEqual(["mine.", "ours."]);
  await bench.button("History").click();
  await expect(page.getByRole("link", { name: "a shared session" })).toHaveAttribute("href", `s/${id}`);
  const fork = (await bench.share()).replace("/s/", "/api/v1/sessions/");
  expect((await (await request.get(fork)).json()).parent).toBe(id);
  expect(await (await request.get(`/api/v1/sessions/${id}`)).json()).toEqual(document);
});

test("a run that differs from the link's result says so", async ({ bench, page, request }) => {
  await bench.openBlank();
  await bench.write("today.");
  await bench.run("Solve");
  const document = JSON.parse(await bench.download("The whole session"));
  document.result.answer_sets[0].atoms = ["yesterday"];
  document.result.outcome.engine_version = "0.0.1";
  await page.goto((await (await request.post("/api/v1/sessions", { data: document })).json()).url);
  await expect(bench.atoms).toHaveText(["yesterday"]);
  await bench.button("Solve").click();
  await expect(page.getByRole("alert")).toContainText(/disagrees.*Rulesmith 0\.0\.1/);
  await expect(bench.atoms).toHaveText(["today"]);
  await bench.button("Show the link’s result").click();
  await expect(bench.atoms).toHaveText(["yesterday"]);
});

test("the author deletes a link, now or later", async ({ bench, browser, page }) => {
  page.on("dialog", (dialog) => dialog.accept());
  await bench.openLesson("birds");
  const first = await bench.share();
  await page.keyboard.press("Escape");
  expect(await bench.share()).toBe(first);
  await page.reload();
  await expect(bench.editor).toContainText("bird");
  const second = await bench.share();
  await page.getByText("Made earlier in this browser (1)").click();
  await page.getByRole("dialog").getByRole("listitem").getByRole("button").click();
  await expect(page.getByText("Made earlier")).toBeHidden();
  await expect((await reader(browser, first)).page.getByRole("alert")).toContainText("deleted by its author");
  await expect((await reader(browser, second)).editor).toContainText("bird");
  await page.getByText("Embed or delete").click();
  await bench.button("Delete from the server").click();
  await expect(page.getByRole("dialog")).toContainText("The link is deleted");
  await expect((await reader(browser, second)).page.getByRole("alert")).toContainText("deleted by its author");
});

test("a delete key that cannot be saved is shown", async ({ bench, page }) => {
  await bench.openLesson("birds");
  await page.evaluate(() => {
    Storage.prototype.setItem = () => {
      throw new DOMException("full", "QuotaExceededError");
    };
  });
  await bench.share();
  await expect(page.getByRole("dialog")).toContainText("no room for the delete key");
  await expect(page.getByRole("textbox", { name: "Delete key" })).toHaveValue(/^[0-9a-f]{32}$/);
});

test("a link that cannot be opened says why", async ({ address, browser }) => {
  const pack = (text: string) => `#s=${deflateRawSync(text).toString("base64url")}`;
  for (const [path, why] of [
    ["s/0123", "There is no such link"],
    [pack('{"version": 1, "title": "Cut short", "files": []}').slice(0, -9), "The link is damaged"],
    [pack('{"version": 99}'), "saved by a newer Rulesmith"],
    [pack(" ".repeat(33 << 20)), "more than 32 MB"],
  ]) {
    const other = await reader(browser, address + path);
    await expect(other.page.getByRole("alert")).toContainText(why);
    await expect(other.editor).toBeVisible();
  }
});

test("an embedded link runs inside another site's page, and stores nothing", async ({ bench, page }) => {
  await bench.openLesson("birds");
  await bench.share();
  await page.getByText("Embed or delete").click();
  const code = await page.getByLabel("Code for a web page").inputValue();
  const lecture: RequestListener = (_, response) => response.setHeader("content-type", "text/html").end(code);
  await withHost(lecture, async (address) => {
    await page.goto(address);
    const frame = page.frameLocator("iframe");
    await frame.getByRole("textbox", { name: "Editor" }).pressSequentially(" ");
    await frame.getByRole("button", { name: "Learn" }).click();
    await expect(frame.locator(".rules li")).toContainText(["flies"]);
    await expect(frame.getByRole("link", { name: "Open in Rulesmith" })).toHaveAttribute("href", /^s\//);
  });
  await page.goto("/lessons");
  expect(await storedWork(page)).toEqual([]);
});

test("under a sub-path, links and jobs work", async ({ page }) => {
  await withServer(["--public-url", "http://127.0.0.1/lab/"], async ({ address }) => {
    const [bench, outside] = [new Workbench(page), [] as string[]];
    page.on("request", (request) => request.url().startsWith(`${address}lab/`) || outside.push(request.url()));
    await page.goto(`${address}lab/lessons/birds`);
    await bench.setOption("Run in", "Server");
    await bench.run("Learn");
    await page.goto(await bench.share());
    await expect(bench.headline).toContainText("on the server");
    expect([page.url().includes("/lab/s/"), outside]).toEqual([true, []]);
  });
});

test("on a static host the page works, shares in the address, and says what is missing", async ({ browser }) => {
  const folder = mkdtempSync(join(tmpdir(), "rulesmith-"));
  execFileSync(binary, ["export-site", join(folder, "lab"), "--base", "/lab/"]);
  const types: Record<string, string> = { ".js": "text/javascript", ".css": "text/css", ".wasm": "application/wasm", "": "text/html" };
  const files: RequestListener = ({ url = "" }, response) => {
    try {
      const bytes = readFileSync(join(folder, url, extname(url) ? "" : "index.html"));
      response.setHeader("content-type", types[extname(url)] ?? "text/plain").end(bytes);
    } catch {
      response.writeHead(404).end("Not found");
    }
  };
  await withHost(files, async (address) => {
    const bench = await reader(browser, `${address}lab/lessons/birds`);
    await bench.run("Learn");
    const link = await bench.share();
    await expect(bench.page.getByRole("dialog")).toContainText("This copy of Rulesmith has no server");
    const other = await reader(browser, link);
    await expect(other.rules).toContainText(["flies"]);
    await other.setOption("Memory for a run", "16 MB");
    await other.write("p(1..9000000).");
    await other.page.keyboard.press("ControlOrMeta+Enter");
    await expect(other.page.getByRole("alert")).toContainText("it cannot move. This copy of Rulesmith has no server.");
  });
  rmSync(folder, { recursive: true });
});
