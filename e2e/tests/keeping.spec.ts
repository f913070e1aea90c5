// Several pieces of work, each with its history.

import { inspect } from "../looks";
import { expect, test, Workbench } from "../workbench";

test("an earlier run can be compared with the text, and restored after a reload", async ({ bench, page }) => {
  await bench.openBlank();
  await bench.write("bird(tweety).\nflies(X) :- bird(X).\n");
  await bench.run("Solve");
  await bench.write("bird(tweety).\nswims(X) :- bird(X).\n");
  await bench.run("Solve");
  await bench.write("bird(tweety).\n% never run\n");
  await page.reload();
  await bench.button("History").click();
  await bench.button("Compare").last().click();
  const dialog = page.getByRole("dialog", { name: "Compare versions" });
  await expect(dialog.locator(".removed, .added")).toHaveText(["−flies(X) :- bird(X).", "+% never run"]);
  await dialog.getByRole("combobox").last().selectOption({ index: 1 });
  await expect(dialog.locator(".added")).toHaveText(["+swims(X) :- bird(X)."]);
  await inspect(page, "comparison");
  await bench.button("Restore this text").first().click();
  await expect(bench.editor).toContainText("flies(X)");

  await bench.button("History").click();
  await page.getByRole("listitem").filter({ hasText: "Edited the text" }).getByRole("button", { name: "Restore" }).click();
  await expect(bench.editor).toContainText("% never run");
});

test("restoring brings back a file that was removed", async ({ bench, page }) => {
  await bench.openLesson("birds");
  await bench.run("Learn");
  const rules = await bench.rules.allTextContents();
  await bench.tab("bias.lp").click();
  await bench.button("Remove this file").click();
  await bench.button("History").click();
  await bench.button("Restore").click();
  await expect(bench.tab("bias.lp")).toBeVisible();
  await bench.run("Learn");
  await expect(bench.rules).toHaveText(rules);
  await bench.button("Your work").click();
  await expect(page.locator(".stored li")).toHaveCount(1);
});

test("pieces of work have names, and each keeps its own text and history", async ({ bench, page }) => {
  await bench.openBlank();
  await page.getByLabel("Title").fill("Tariffs <b>");
  await bench.write("tariff(1).");
  await bench.run("Solve");
  await bench.button("Your work").click();
  await bench.button("Duplicate Tariffs <b>").click();
  await inspect(page, "works");
  await bench.button("Tariffs <b> (copy)").click();
  await bench.write("tariff(2).");
  await bench.run("Solve");
  await bench.button("Your work").click();
  await bench.button("Tariffs <b>").click();
  await expect(bench.editor).toHaveText("tariff(1).");
  await bench.button("History").click();
  await expect(bench.button("Restore")).toHaveCount(1);
});

test("two tabs that change one piece of work both keep their text", async ({ bench, page, context }) => {
  await bench.openBlank();
  await bench.write("start.");
  await expect(page.getByText("Saved in this browser")).toBeVisible();
  const other = new Workbench(await context.newPage());
  await other.page.goto("/");
  await expect(other.editor).toHaveText("start.");
  await bench.write("first.");
  await page.keyboard.press("ControlOrMeta+s");
  await other.write("second.");
  await expect(other.page.getByText("goes on in a copy")).toBeVisible();
  await Promise.all([page.reload(), other.page.reload()]);
  await expect(bench.editor).toHaveText("first.");
  await expect(other.editor).toHaveText("second.");
  await expect(other.page.getByLabel("Title")).toHaveValue("Untitled (copy)");
});
