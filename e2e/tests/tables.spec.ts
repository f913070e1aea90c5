import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

import { inspect } from "../looks";
import { expect, test, type Workbench } from "../workbench";

async function download(bench: Workbench, entry: string | RegExp): Promise<string> {
  await bench.button("Download").click();
  const [file] = await Promise.all([bench.page.waitForEvent("download"), bench.button(entry).click()]);
  return readFileSync(await file.path(), "utf8");
}

test("a spreadsheet becomes a task that learns", async ({ bench, page }) => {
  await bench.openLesson("harvest");
  await bench.button("Import…").click();
  const dialog = page.getByRole("dialog", { name: "Import harvest.csv" });
  await expect(dialog.getByRole("status")).toContainText("9 positive examples, 13 negative examples");
  await expect(dialog.getByLabel("Column to predict")).toHaveValue("Good harvest");
  await expect(dialog.getByRole("group", { name: "bias.lp" })).toContainText("#modeb rain_at_least(+plot,$rain_cut).");
  await inspect(page, "import");
  await dialog.getByRole("checkbox", { name: "Slope" }).uncheck();
  await expect(dialog.getByRole("group", { name: "bias.lp" })).not.toContainText("slope");
  await bench.button("Open as new work").click();
  await expect(page.getByRole("tablist", { name: "Files" }).getByRole("tab")).toHaveText(["harvest.lp", "examples.lp", "bias.lp"]);
  await bench.run("Learn");
  expect((await download(bench, "The learned rules (.lp)")).split("\n").sort()).toEqual([
    "",
    "good_harvest(V1) :- soil(V1,loam), rain_at_least(V1,400), plot(V1).",
    "good_harvest(V1) :- soil(V1,sand), irrigated(V1), plot(V1).",
  ]);
});

test("a table joins the open work as facts, and answer sets leave as text that is no formula", async ({ bench, page }) => {
  await bench.openBlank();
  await bench.write("#show note/2.");
  await bench.button("Tools").click();
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), bench.button("Import a table…").click()]);
  await chooser.setFiles({ name: "Note.TSV", mimeType: "text/plain", buffer: Buffer.from("\ufeffWho\tText\r\nzoé\t=1+1\r\nbob\t<b>\r\n", "utf16le") });
  await page.getByLabel("Make").selectOption("Facts, one for each row");
  await expect(page.getByRole("group", { name: "Note.lp" })).toContainText('note(bob,"<b>").');
  await bench.button("Add to this work").click();
  await bench.run("Solve");
  expect((await download(bench, "The answer sets (.csv)")).split("\n").sort()).toEqual([
    "",
    "1,note,bob,<b>",
    `1,note,zoé,"'=1+1"`,
    "\ufeffanswer set,predicate,argument 1,argument 2",
  ]);
});

test("a table that cannot be read says where", async ({ bench, page }) => {
  await bench.openBlank();
  await bench.openFiles({ "bad.csv": "a,b,a\n1,2,3\n" });
  await bench.button("Import…").click();
  await expect(page.getByRole("dialog").getByRole("alert")).toContainText("Two columns are named a (line 1)");
  await expect(bench.button("Open as new work")).toBeDisabled();
  await page.keyboard.press("Escape");
  await expect(bench.button("Import…")).toBeFocused();
});

test("the grid edits the examples in the text, and follows it", async ({ bench, page }) => {
  await bench.openLesson("birds");
  await bench.button("Tools").click();
  await bench.button("Edit examples in a grid").click();
  const grid = page.getByRole("region", { name: "Grid of examples" });
  await grid.getByLabel("Holds: example 3").uncheck();
  await grid.getByLabel("Weight of example 3").fill("2");
  await page.keyboard.press("Enter");
  await expect(grid.getByLabel("Weight of example 4")).toBeFocused();
  await grid.getByLabel("Remove example 1").click();
  await grid.getByLabel("Atom of a new example").fill("flies(Skipper)");
  await page.keyboard.press("Enter");
  await expect(grid.getByRole("alert")).toHaveText("An example cannot hold a variable");
  await inspect(page, "grid");
  await grid.getByLabel("Atom of a new example").fill("flies(tweety)");
  await page.keyboard.press("Enter");
  await expect(page.locator(".cm-line")).toHaveText([
    /^% What we have seen/,
    "#example flies(polly).",
    "#example not flies(rocky) =2.",
    "#example not flies(pingu).",
    "#example flies(tweety).",
    "",
  ]);
  expect(await download(bench, "The examples (.csv)")).toContain("\nno,2,,flies,rocky\n");
  await bench.write("#example not flies(rocky).");
  await expect(grid).toContainText("1 example: 0 must hold, 1 must not");
  await expect(grid.getByLabel("Atom of example 1")).toHaveValue("flies(rocky)");
});

test("a folder opens as one task, dropped or picked", async ({ bench, page }, testInfo) => {
  const folder = testInfo.outputPath("zoo");
  mkdirSync(join(folder, "old"), { recursive: true });
  for (const name of ["b.lp", "a.lp", ".hidden.lp", "photo.png", "old/c.lp"]) writeFileSync(join(folder, name), "a.");
  const files = page.getByRole("tablist", { name: "Files" }).getByRole("tab");

  await bench.openLesson("birds");
  const session = await page.context().newCDPSession(page);
  const data = { items: [], files: [folder], dragOperationsMask: 1 };
  for (const type of ["dragEnter", "dragOver", "drop"] as const) await session.send("Input.dispatchDragEvent", { type, x: 300, y: 200, data });
  await expect(files).toHaveText(["a.lp", "b.lp"]);
  await expect(page.getByLabel("Title")).toHaveValue("zoo");

  await bench.openLesson("birds");
  await bench.button("Tools").click();
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), bench.button("Open a folder…").click()]);
  await chooser.setFiles(folder);
  await expect(files).toHaveText(["a.lp", "b.lp"]);
});

test("another subject's picture downloads with its looks", async ({ bench, page }) => {
  await bench.openLesson("predator-prey");
  await bench.button("Watch a world").click();
  await expect(page.locator("svg.stochastic-grid")).toBeVisible();
  expect(await download(bench, /^Picture: The predator/)).toMatch(/<circle[^>]* fill="rgb\([^>]*transform="translate\(/);
});

test("an import and a renaming run as server jobs", async ({ request }) => {
  const job = async (command: string, name: string, text: string, options: object) => {
    const { id } = await (await request.post("/api/v1/jobs", { data: { command, files: [{ name, text }], options } })).json();
    const read = async () => (await request.get(`/api/v1/jobs/${id}`)).json();
    await expect.poll(async () => (await read()).state).toBe("done");
    return (await read()).result.files[0].text;
  };
  const facts = await job("import", "edge.csv", "a,b\n1,2\n", { import: { shape: "rows" } });
  expect(await job("assist", "edge.lp", facts, { assist: { for: "rename", of: "edge/2", to: "arc" } })).toContain("\narc(1,2).\n");
});
