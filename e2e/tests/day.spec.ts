// A knowledge engineer's day, from importing a rule base to checking its repair in CI.

import { spawnSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";

import { binary, expect, test, Workbench } from "../workbench";

const POLICY = `% The shop's policy, agreed with the café.
recent(O) :- days(O,D), D <= 30.
% Unopened goods are refunded.
refund(O) :- recent(O), not opened(O), order(O).
`;
const RECORDS = `order(O) :- days(O,_).
opened(kettle; mixer; radio; toaster).
faulty(kettle; toaster). insured(kettle; mixer).
#example refund(boots).
#example not refund(radio).
#modeh refund(+order).
#modeb faulty(+order). #modeb insured(+order).
#maxbody 1. #maxrules 1.
`;
const DAYS = "Order;Days\r\nboots;12\r\nkettle;9\r\nmixer;4\r\nradio;20\r\ntoaster;7\r\n";

test("a knowledge engineer's day", async ({ bench, page, browser }, info) => {
  const line = (text: string) => page.locator(".cm-line", { hasText: text });
  const startOf = async (text: string) => {
    await line(text).click();
    await page.keyboard.press("Home");
  };

  await test.step("import rule files and a table", async () => {
    await bench.openBlank();
    await bench.openFiles({ "policy.lp": Buffer.from(POLICY.replaceAll("\n", "\r\n"), "latin1"), "records.lp": RECORDS });
    expect(await bench.download("This file")).toBe(POLICY);
    await bench.button("Tools").click();
    const [chooser] = await Promise.all([page.waitForEvent("filechooser"), bench.button("Import a table…").click()]);
    await chooser.setFiles({ name: "days.csv", mimeType: "text/csv", buffer: Buffer.from(DAYS) });
    await page.getByLabel("Make").selectOption("Facts, one for each row");
    await expect(page.getByRole("dialog")).toContainText("days(boots,12).");
    await bench.button("Add to this work").click();
    await expect(bench.tab("days.lp")).toBeVisible();
    await expect(page.getByText("No problems")).toBeVisible();
  });

  await test.step("find uses, rename, and see the graph", async () => {
    await bench.tab("policy.lp").click();
    await startOf("recent(O) :- days");
    await page.keyboard.press("Shift+F12");
    await expect(page.getByRole("list", { name: "Uses" }).getByRole("button")).toHaveText([/^policy\.lp:4/]);
    await page.keyboard.press("Escape");
    await startOf("recent(O) :- days");
    await page.keyboard.press("F2");
    await page.getByRole("textbox", { name: "New name for recent/1" }).fill("in_time");
    await page.keyboard.press("Enter");
    await expect(line("refund(O) :- in_time(O)")).toBeVisible();
    await bench.tab("Graph").click();
    await expect(page.getByRole("img", { name: "Dependency graph" })).toContainText("in_time/1");
  });

  await test.step("watch the examples while typing", async () => {
    await bench.tab("Examples").click();
    await expect(bench.headline).toContainText("2 of 2 examples right");
    await startOf("refund(O) :-");
    await page.keyboard.insertText("%");
    await expect(bench.headline).toContainText("1 of 2 examples right");
    await page.keyboard.press("Backspace");
    await expect(bench.headline).toContainText("2 of 2 examples right");
  });

  await test.step("ask why not, add the complaint, and mark what may change", async () => {
    await bench.tab("Why").click();
    await page.getByLabel("Atom or rule").fill("refund(kettle)");
    await page.keyboard.press("Enter");
    await expect(bench.result).toContainText("fails: not opened(kettle)");
    await bench.button("Add as an example").click();
    await bench.tab("policy.lp").click();
    await startOf("refund(O) :-");
    await page.keyboard.insertText("#revisable ");
  });

  await test.step("accept one revision, undo it, answer a question and accept another", async () => {
    await bench.run("Learn");
    await bench.button(/equally small|rivals/).click();
    const candidates = page.getByRole("list", { name: "Candidates" }).getByRole("button");
    await candidates.filter({ hasText: "insured" }).click();
    await expect(page.getByRole("list", { name: "Gained" })).toContainText("refund(mixer)");
    await bench.button("Accept").click();
    await expect(bench.editor).toContainText(":- insured(");
    await bench.button("Undo").click();
    await bench.run("Learn");
    const question = page.getByRole("region", { name: "Question" });
    await bench.button((await question.innerText()).includes("refund(toaster)") ? "Yes" : "No").click();
    await expect(page.getByRole("list", { name: "Gained" })).toContainText("refund(toaster)");
    await expect(question).toBeHidden();
    await bench.button("Accept").click();
    await expect(bench.editor).toContainText(/agreed with the café.*:- faulty\(/);
  });

  await test.step("send a reviewer a link, and run the same checks in CI", async () => {
    const reviewer = new Workbench(await browser.newPage());
    await reviewer.page.goto(await bench.share());
    await reviewer.tab("Examples").click();
    await expect(reviewer.headline).toContainText("4 of 4 examples right");
    const { files } = JSON.parse(await reviewer.download("The whole session"));
    await reviewer.page.close();
    const folder = info.outputPath("rules");
    mkdirSync(folder);
    for (const { name, text } of files) writeFileSync(`${folder}/${name}`, text);
    const { status, stdout } = spawnSync(binary, ["check", folder], { encoding: "utf8" });
    expect([status, stdout]).toEqual([0, "The theory fits: 4 of 4 examples right.\n"]);
  });
});
