// What every test starts from: the built binary serving the page, and the page's controls by name.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

import { test as base, expect, type Locator, type Page } from "@playwright/test";

export { expect };

export const binary: string =
  process.env.RULESMITH_BIN ?? fileURLToPath(new URL("../target/release/rulesmith", import.meta.url));

export class Workbench {
  readonly editor: Locator;
  readonly result: Locator;
  readonly headline: Locator;
  readonly rules: Locator;
  readonly atoms: Locator;

  constructor(readonly page: Page) {
    this.editor = page.getByRole("textbox", { name: "Editor" });
    this.result = page.getByRole("region", { name: "Result" });
    this.headline = this.result.getByRole("status");
    this.rules = this.result.locator(".rules li");
    this.atoms = this.result.locator(".atoms li");
  }

  button(name: string | RegExp): Locator {
    return this.page.getByRole("button", { name, exact: true });
  }

  tab(name: string | RegExp): Locator {
    return this.page.getByRole("tab", { name, exact: true });
  }

  async openLesson(name: string): Promise<void> {
    await this.page.goto(`/lessons/${name}`);
    await expect(this.page.getByText("About this lesson")).toBeVisible();
    await expect(this.editor).toContainText(".");
  }

  /** Starts new work with one empty file. */
  async openBlank(): Promise<void> {
    await this.page.goto("/lessons");
    await this.button("New work").click();
    await expect(this.editor).toBeVisible();
  }

  async openFiles(files: Record<string, string | Buffer>): Promise<void> {
    const picked = Object.entries(files).map(([name, content]) => ({
      name,
      mimeType: "text/plain",
      buffer: Buffer.from(content),
    }));
    await this.page.getByLabel("Open files").setInputFiles(picked);
    for (const { name } of picked) await expect(this.page.getByRole("tab", { name })).toBeVisible();
  }

  /** Replaces the text of the file that is shown. */
  async write(text: string): Promise<void> {
    await this.editor.click();
    await this.page.keyboard.press("ControlOrMeta+a");
    await this.page.keyboard.insertText(text);
  }

  /** Starts a run, and waits for its end. */
  async run(command: "Learn" | "Solve"): Promise<void> {
    await this.button(command).click();
    await expect(this.result.getByText("Out of date")).toBeHidden();
    await expect(this.headline).toBeVisible();
    await expect(this.button("Stop")).toBeHidden();
  }

  async setOption(label: string, value: string): Promise<void> {
    await this.button("Options").click();
    const field = this.page.getByRole("group").locator("label", { hasText: new RegExp(`^${label.replace(/[()]/g, "\\$&")}`) }).locator("input, select");
    if (await field.evaluate((element) => element.tagName === "SELECT")) await field.selectOption(value);
    else await field.fill(value).then(() => field.blur());
    await this.page.keyboard.press("Escape");
  }

  async download(what: "This file" | "The whole session"): Promise<string> {
    await this.button("Download").click();
    const [download] = await Promise.all([this.page.waitForEvent("download"), this.button(what).click()]);
    return readFileSync(await download.path(), "utf8");
  }
}

export const test = base.extend<{ bench: Workbench }, { address: string }>({
  address: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
    async ({}, use) => {
      const server = spawn(binary, ["serve", "--port", "0"], { stdio: ["ignore", "pipe", "inherit"] });
      const [greeting] = await once(server.stdout, "data");
      await use(/http:\S+/.exec(String(greeting))?.[0] ?? "");
      server.kill();
    },
    { scope: "worker" },
  ],
  baseURL: ({ address }, use) => use(address),
  // A panic, or a breach of the content security policy, fails whichever test meets it.
  bench: async ({ page }, use) => {
    const errors: string[] = [];
    page.on("pageerror", (error) => errors.push(String(error)));
    page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
    await use(new Workbench(page));
    expect(errors).toEqual([]);
  },
});
