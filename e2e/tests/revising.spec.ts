import { expect, test } from "../workbench";

test("questions pick the right revision, which can be accepted and undone", async ({ bench, page }) => {
  await bench.openLesson("file-sharing");
  const written = await bench.download("This file");
  await bench.run("Learn");
  const question = page.getByRole("region", { name: "Question" });
  await expect(question).toContainText("occurred(misuse(charlie),i00)");
  await expect(question).toContainText("Yes leaves 1 of 3, and no leaves 2.");
  const candidates = page.getByRole("list", { name: "Candidates" });
  await expect(candidates.getByRole("button")).toContainText([/new rule.*needs Yes/, /needs No/, /gains not isVIP\(X\).*needs No/]);
  await bench.button("No").click();
  await expect(candidates.getByText("Ruled out")).toHaveCount(1);
  await expect(candidates.getByRole("button")).toHaveCount(2);
  await expect(question).toContainText("occurred(myDownload(charlie,x1),i04)");
  await bench.button("Yes").click();
  await expect(bench.headline).toContainText("Smallest revision, proved");
  await expect(question).toBeHidden();
  await expect(candidates.getByText("Ruled out")).toHaveCount(2);
  await expect(page.getByRole("list", { name: "Gained" })).toContainText("occurred(viol(myDownload(alice,x4)),i06)");
  await expect(bench.result.locator("ins mark").first()).toHaveText("not isVIP(X)");
  await expect(bench.result.locator("ins").first()).toContainText(/terminated\(perm.*not isVIP\(X\)/);

  await bench.button("Accept").click();
  await expect(bench.editor).toContainText("not isVIP(X)");
  await expect(bench.editor).toContainText("% 4. A download uses up the permission.");
  await bench.button("Undo").click();
  expect(await bench.download("This file")).toBe(written);
});

test("a revision is not written over text that has changed", async ({ bench, page }) => {
  await bench.openLesson("library");
  await bench.run("Learn");
  await bench.write("mine.");
  await bench.button("Accept").click();
  await expect(page.getByRole("alert")).toContainText("The text has changed");
  await expect(bench.editor).toHaveText("mine.");
});

test("a stream shows its theory step by step", async ({ bench }) => {
  await bench.openLesson("phone");
  await bench.run("Learn");
  await bench.tab("Steps").click();
  await bench.button("All steps").click();
  await expect(bench.result.locator(".slide")).toContainText([/day1.*V3 >= 730/, /day2.*college/, /day3/]);
});

test("a stream's theory can be queried after any step", async ({ bench, page }) => {
  await bench.openLesson("phone");
  await bench.run("Learn");
  await bench.tab("Query").click();
  await page.getByLabel("Theory").selectOption({ label: "After day2" });
  await page.getByLabel("Goal").fill("do(accept_call(c2_4,Who),1000)");
  await bench.button("Ask").click();
  await expect(bench.result.getByRole("row")).toContainText(["Who", "carol", "dan"]);
  await page.getByLabel("Theory").selectOption({ label: "As written" });
  await expect(bench.headline).toHaveText("No");
  await page.getByLabel("Goal").fill("not day(X)");
  await bench.button("Ask").click();
  await expect(bench.result).toContainText("Nothing says what X can be");
});

test("the timeline shows what a revision does to a trace", async ({ bench }) => {
  await bench.openLesson("library");
  await bench.tab("Timeline").click();
  const cells = (term: string) => bench.result.getByRole("row", { name: term }).first().getByRole("cell");
  await expect(cells("fine(cat)").nth(4)).toHaveText("yes");
  await bench.run("Learn");
  await bench.tab("Timeline").click();
  await expect(cells("fine(cat)").nth(4)).toHaveText("only as written");
  await expect(cells("viol(borrow(dev,manual))").nth(7)).toHaveText("only with the revision");
});

test("ASPAL shows its program, and the encodings can be compared", async ({ bench, page }) => {
  await bench.openLesson("beans");
  await bench.setOption("Learner", "ASPAL, list");
  await bench.run("Learn");
  await expect(bench.headline).toContainText("ASPAL");
  await expect(bench.rules).toContainText(["bagcolour(V1,V3), beancolour(V2,V3)"]);
  await bench.tab("Steps").click();
  await page.getByText("The generated program").click();
  await expect(bench.result.getByText("append_body").first()).toBeVisible();
  await bench.button("Compare the encodings").click();
  await expect(bench.result.locator(".sizes li")).toContainText([/Original\d+ ground atoms/, /List\d+/, /Double negation\d+/]);
});

test("rivals are one click away, and Algorithm 1 can ask about them", async ({ bench, page }) => {
  await bench.openLesson("rivals");
  await bench.setOption("Questions", "Algorithm 1, relaxed");
  await bench.run("Learn");
  await expect(page.getByRole("region", { name: "Question" })).toContainText("Algorithm 1 gives it a score of");
  await bench.tab("Steps").click();
  await expect(bench.result).toContainText("Candidate 1 is rejected by");
  await bench.openLesson("phone");
  await bench.run("Learn");
  await bench.button("Look for rivals").click();
  await expect(page.getByRole("list", { name: "Candidates" }).getByRole("button")).toHaveCount(5);
});
