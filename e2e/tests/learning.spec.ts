import { expect, test } from "../workbench";

test("a newcomer presses Learn and sees a rule", async ({ bench, page }) => {
  await page.goto("/");
  await bench.run("Learn");
  await expect(bench.rules).toHaveText(["flies(V1) :- not penguin(V1), bird(V1)."]);
  await expect(bench.headline).toContainText("in this browser");
});

test("an edited example changes the rule, and the server is not asked", async ({ bench, page }) => {
  const requests: string[] = [];
  page.context().on("request", (it) => requests.push(`${it.method()} ${new URL(it.url()).pathname}`));
  await page.goto("/lessons");
  await page.getByRole("link", { name: "Which birds fly?" }).click();
  await bench.run("Learn");
  await expect(bench.rules).toHaveText(["flies(V1) :- not penguin(V1), bird(V1)."]);

  await bench.tab("examples.lp").click();
  await bench.editor.getByText("rocky").click();
  await page.keyboard.press("Home");
  for (let step = 0; step < "#example ".length; step++) await page.keyboard.press("ArrowRight");
  await page.keyboard.type("not ");
  await expect(bench.result).toContainText("Out of date");
  await bench.run("Learn");
  await expect(bench.rules).toHaveText(["flies(V1) :- not penguin(V1), not injured(V1), bird(V1)."]);

  expect(requests.some((it) => it.endsWith(".wasm"))).toBe(true);
  expect(requests.filter((it) => !/^GET \/(assets\/|lessons|icon\.svg)/.test(it))).toEqual([]);
});

test("each example is marked before and after learning", async ({ bench }) => {
  await bench.openLesson("birds");
  await bench.tab("Examples").click();
  await expect(bench.headline).toContainText("1 of 4 examples right");
  await bench.button("Learn").click();
  await bench.tab("Examples").click();
  await expect(bench.headline).toContainText("4 of 4 examples right");
  await expect(bench.result.getByRole("row", { name: "flies(tweety)" })).toContainText(/wrong.*right/i);
});

test("Steps shows what was abduced and what was kept", async ({ bench }) => {
  await bench.openLesson("birds");
  await bench.run("Learn");
  await bench.tab("Steps").click();
  await expect(bench.atoms).toHaveCount(3);
  await expect(bench.result.locator("tr.kept")).toContainText(["flies(V1)", "not penguin(V1)"]);
});

test("a learned rule can join the files, and then nothing is left to learn", async ({ bench }) => {
  await bench.openLesson("birds");
  await bench.run("Learn");
  await bench.button("Add to my files").click();
  await expect(bench.editor).toHaveText("flies(V1) :- not penguin(V1), bird(V1).");
  await bench.run("Learn");
  await expect(bench.rules).toHaveText(["No rules."]);
});

test("contradictory examples and an empty type are named", async ({ bench }) => {
  await bench.openBlank();
  await bench.write("t(a).\n#modeh p(+t).\n#example p(a).\n#example not p(a).");
  await bench.run("Learn");
  await expect(bench.result).toContainText("must both hold and not hold");
  await bench.write("t(a).\n#modeh p(+thing).\n#example p(a).");
  await bench.run("Learn");
  await expect(bench.result.getByRole("listitem").filter({ hasText: "no rule can use this mode" })).toContainText("thing");
});
