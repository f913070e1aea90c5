import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, readdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";

import type { Page } from "@playwright/test";

import { inspect } from "../looks";
import { binary, expect, test, type Workbench } from "../workbench";

const course = new URL("../../public/course/", import.meta.url);
const panel = (page: Page) => page.getByRole("region", { name: "Exercise" });
const verdict = (page: Page) => panel(page).locator(".feedback h3");

function reference(folder: string): string {
  const answers = new URL(`${folder}/reference/`, course);
  return readFileSync(new URL(readdirSync(answers)[0], answers), "utf8");
}

/** Unpacks an archive whose files are stored uncompressed, by its central directory. */
function unzip(zip: Buffer, folder: string): void {
  for (let at = zip.readUInt32LE(zip.length - 6); zip.readUInt32LE(at) === 0x02014b50; ) {
    const [name, extra, comment] = [28, 30, 32].map((field) => zip.readUInt16LE(at + field));
    const [size, header] = [20, 42].map((field) => zip.readUInt32LE(at + field));
    const start = header + 30 + zip.readUInt16LE(header + 26) + zip.readUInt16LE(header + 28);
    const path = join(folder, zip.toString("utf8", at + 46, at + 46 + name));
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, zip.subarray(start, start + size));
    at += 46 + name + extra + comment;
  }
}

async function check(bench: Workbench, expected: string | RegExp): Promise<void> {
  await bench.button("Check").click();
  await expect(verdict(bench.page)).toHaveText(expected);
}

test("a student fails, takes hints, passes, and finds the progress kept", async ({ bench, page }) => {
  await page.goto("/lessons");
  await page.getByRole("link", { name: "Take the course" }).click();
  await expect(page.getByText("0 of 13 passed")).toBeVisible();
  await page.getByRole("link", { name: "Begin the course" }).click();
  await expect(page).toHaveURL(/course\/facts-and-rules$/);
  await bench.run("Solve");
  await expect(bench.atoms).toHaveCount(6);
  await inspect(page, "course-lesson");

  await check(bench, "Right on 5 of 9 visible tests");
  await expect(page.getByRole("list", { name: "Failing tests" })).toContainText("ancestor(ann,eve)It does not follow");
  await bench.button("Hint").click();
  await expect(page.getByRole("list", { name: "Hints" }).getByRole("heading")).toHaveText(["Hint 1 of 3"]);
  await expect(page.getByText("Show our answer")).toBeHidden();
  await inspect(page, "course-feedback");

  await bench.write("grandparent(ann,dev). sibling(bob,cat;cat,bob). ancestor(ann,bob;ann,eve).");
  await expect(panel(page)).toContainText("Changed since the check");
  await check(bench, "The visible tests pass, but a hidden one does not");
  await page.getByText("Show this test").click();
  await expect(panel(page)).toContainText("parent(ida,jon).");
  await bench.write("sibling(X,Y) :- parent(X).\nancestor(");
  await check(bench, "There is something to mend first");
  await expect(panel(page).getByRole("button", { name: "rules.lp:2" })).toBeVisible();

  await page.reload();
  await expect(bench.editor).toContainText("sibling(X,Y) :- parent(X).");
  await expect(page.getByRole("list", { name: "Hints" }).getByRole("heading")).toHaveCount(1);
  await bench.button("Start again").click();
  await expect(bench.editor).toContainText("Define sibling and ancestor here");
  await bench.button("Undo").click();
  await expect(bench.editor).toContainText("sibling(X,Y) :- parent(X).");

  await bench.tab(/^family.lp/).click();
  await bench.write("parent(a,b).");
  await expect(bench.editor).toContainText("Four generations");
  await bench.tab(/^rules.lp/).click();
  await bench.write(reference("01-facts-and-rules"));
  await check(bench, "Passed, on the hidden tests too");
  await page.getByRole("link", { name: "Go on: Negation and answer sets" }).click();
  await bench.button("Hint").click();

  await page.goto("/course");
  await expect(page.getByText("1 of 13 passed")).toBeVisible();
  await expect(page.locator(".course-marks")).toContainText(["Passed", "Begun"]);
  await inspect(page, "course-contents");
  page.once("dialog", (dialog) => dialog.accept());
  await bench.button("Forget it").click();
  await page.getByRole("link", { name: "Begin the course" }).click();
  await expect(bench.editor).toContainText("Define sibling and ancestor here");
});

test("every lesson can be passed in the browser", async ({ bench, page }) => {
  await page.goto("/course/facts-and-rules");
  for (const [place, folder] of readdirSync(course).entries()) {
    await expect(panel(page)).toContainText(`Lesson ${place + 1} of 13`);
    await check(bench, /^(?!Passed)/);
    await bench.write(reference(folder));
    await check(bench, "Passed, on the hidden tests too");
    if (process.env.SCREENSHOTS) await page.screenshot({ path: `${process.env.SCREENSHOTS}/course-${folder}.png` });
    await page.getByRole("link", { name: /^Go on|Back to the course/ }).click();
  }
  await expect(page.getByText("13 of 13 passed")).toBeVisible();
});

test("a revision is chosen by a question, accepted and checked", async ({ bench, page }) => {
  await page.goto("/course/revision-and-questions");
  await expect(bench.editor).toContainText("#revisable");
  await bench.run("Learn");
  await expect(page.getByRole("region", { name: "Question" })).toContainText("free(dee)");
  await bench.button("No").click();
  await expect(page.getByRole("region", { name: "Question" })).toBeHidden();
  await bench.button("Accept").click();
  await check(bench, "Passed, on the hidden tests too");
});

test("the timeline of a lesson shows before anything is run, and a wrong address leads to the contents", async ({ bench, page }) => {
  await page.goto("/course/norms");
  await bench.tab("Timeline").click();
  await expect(bench.result).toContainText("fine(ann)");
  await page.goto("/course/unwritten");
  await expect(page.getByRole("alert")).toContainText("The course has no lesson at that address.");
  await expect(page).toHaveURL(/course$/);
});

test("Markdown cannot run script", async ({ bench, page }) => {
  const text = [
    "<script>document.title = 'run'</script>",
    `<img src=x onerror="document.title = 'run'"> <a href="javascript:document.title='run'">raw</a>`,
    "[one](javascript:document.title='run') [two](JAVA&#83;CRIPT:alert(1)) ![three](data:text/html,x) <javascript:alert(1)>",
    `[safe](https://example.org/ "\\" onclick=\\"alert(1)") ![picture](https://example.org/a.png)`,
    "## downloads",
    "```\"><svg onload=alert(1)>\n</pre><iframe>\n```",
  ].join("\n\n");
  const files = [{ name: "a.lp", text: "" }];
  const exercise = { id: "x", title: "<b>x</b>", text, hints: [text], starter: files };
  const session = { version: 1, title: "Shared", files, attempt: { exercise, hints: 1 } };
  await page.goto("/lessons");
  await page.getByLabel("Open files").setInputFiles({ name: "x.json", mimeType: "text/plain", buffer: Buffer.from(JSON.stringify(session)) });
  await expect(panel(page).getByRole("heading").first()).toHaveText("<b>x</b>");
  await expect(panel(page)).toContainText("<script>document.title = 'run'</script>");
  const made = await panel(page).locator(".markdown *").evaluateAll((all) => all.map((it) => [it.localName, ...it.getAttributeNames()].join(" ")));
  expect([...new Set(made)].sort()).toEqual(["a href target rel", "h3 id", "p", "pre class"]);
  const addresses = await panel(page).locator(".markdown a").evaluateAll((all) => all.map((it) => it.getAttribute("href")));
  expect([...new Set(addresses)]).toEqual(["https://example.org/", "https://example.org/a.png"]);
  await expect(page).toHaveTitle("Shared · Rulesmith");
  expect(await bench.download("This file")).toBe("");
});

test("a teacher makes an exercise of the open work, tries it, and downloads sound files", async ({ bench, page }, info) => {
  await bench.openLesson("birds");
  await bench.button("Download").click();
  await bench.button("As an exercise…").click();
  const dialog = page.getByRole("dialog", { name: "Make an exercise" });
  await expect(dialog).toContainText("Give at least one test.");
  await expect(dialog.getByRole("combobox", { name: "bias.lp" })).toHaveValue("The answer");
  await dialog.getByLabel("Text, in Markdown").fill("Write **modes** for `flies`.");
  await dialog.getByLabel("Hints").fill("Start with the head.\n\nThen the penguins.");
  await dialog.getByLabel("Hidden tests, with").fill("bird(sam). penguin(pip).\n% expect: flies(pip)");
  await expect(dialog).toContainText("The reference fails flies(pip)");
  await dialog.getByLabel("Hidden tests, with").fill("bird(sam). penguin(pip).\n% expect: flies(sam), not flies(pip)");
  await expect(dialog).toContainText("It is sound");
  await inspect(page, "course-authoring");

  await bench.button("Try it as a student").click();
  await expect(panel(page).locator("strong")).toHaveText("modes");
  await expect(bench.editor).not.toContainText("#modeh");
  await check(bench, "There is something to mend first");
  await bench.button("Back to your exercise").click();
  await expect(dialog.getByLabel("Hints")).toHaveValue(/penguins/);

  const [download] = await Promise.all([page.waitForEvent("download"), bench.button("Download the files").click()]);
  expect(download.suggestedFilename()).toBe("which-birds-fly.zip");
  unzip(readFileSync(await download.path()), info.outputPath("lab"));
  expect(String(execFileSync(binary, ["class", "check", info.outputPath("lab")]))).toContain("Sound: 1 of 1");
});
