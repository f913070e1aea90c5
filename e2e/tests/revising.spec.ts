import { expect, test } from "../workbench";

test("questions pick the right revision, which can be accepted and undone", async ({ bench, page }) => {
  await bench.openLesson("file-sharing");
  const written = await bench.download("This file");
  await bench.run("Learn");
  const question = page.getByRole("region", { name: "Question" });
  await expect(question).toContainText("occurred(misuse(charlie),i00)");
  await expect(question).toContainText("Yes leaves 1 of 3, and no leaves 2.");
  await bench.button("No").click();
  await expect(question).toContainText("occurred(myDownload(charlie,x1),i04)");
  await bench.button("Yes").click();
  await expect(bench.headline).toContainText("Smallest revision, proved");
  await expect(question).toBeHidden();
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
  await expect(bench.result.locator(".steps > li")).toContainText([/day1.*V3 >= 730/, /day2.*college/, /day3/]);
});
