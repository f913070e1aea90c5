// Every view, wide and narrow, light and dark. With SCREENSHOTS set to a folder, each is saved there.

import { AxeBuilder } from "@axe-core/playwright";

import { expect, test } from "../workbench";

const sizes = { wide: { width: 1280, height: 800 }, narrow: { width: 390, height: 844 } };

for (const [size, viewport] of Object.entries(sizes)) {
  for (const colorScheme of ["light", "dark"] as const) {
    test.describe(`${size} and ${colorScheme}`, () => {
      test.use({ viewport, colorScheme, contextOptions: { reducedMotion: "reduce" } });

      test("every view is accessible and fits the window", async ({ bench, page }) => {
        const inspect = async (view: string) => {
          const folder = process.env.SCREENSHOTS;
          if (folder) await page.screenshot({ path: `${folder}/${view}-${size}-${colorScheme}.png` });
          const { violations } = await new AxeBuilder({ page }).options({ preload: false }).analyze();
          expect.soft(violations.flatMap((it) => it.nodes.map((node) => `${view}: ${it.id} ${node.html}`))).toEqual([]);
          expect.soft(await page.evaluate(() => document.documentElement.scrollWidth), view).toBe(viewport.width);
        };
        await page.goto("/lessons");
        await expect(page.getByRole("link", { name: "Grandmothers" })).toBeVisible();
        await inspect("gallery");
        await bench.openLesson("event-calculus");
        await inspect("start");
        await bench.run("Learn");
        await expect(bench.headline).toBeInViewport();
        await inspect("result");
        for (const view of ["Examples", "Steps"]) {
          await bench.tab(view).click();
          await inspect(view.toLowerCase());
        }
        await bench.openLesson("file-sharing");
        await bench.run("Learn");
        await inspect("revision");
        await bench.button("No").click();
        await expect(page.getByText("Ruled out")).toBeVisible();
        await inspect("ruled-out");
        await bench.tab("Timeline").click();
        await expect(bench.result.getByRole("table")).toBeVisible();
        await inspect("timeline");
        await bench.button("History").click();
        await inspect("history");
        const link = await bench.share();
        await page.getByText("Embed or delete").click();
        await inspect("share");
        for (const view of ["s", "embed"]) {
          await page.goto(link.replace("/s/", `/${view}/`));
          await expect(bench.headline).toBeVisible();
          await inspect(`link-${view}`);
        }
        await bench.openLesson("beans");
        await bench.setOption("Learner", "ASPAL, original");
        await bench.run("Learn");
        await bench.tab("Steps").click();
        await bench.button("Compare the encodings").click();
        await expect(page.getByText("Each bar")).toBeVisible();
        await inspect("encodings");
        await bench.openLesson("phone");
        await bench.run("Learn");
        await bench.tab("Steps").click();
        await inspect("stream");
        await bench.tab("Query").click();
        await page.getByLabel("Goal").fill("do(accept_call(c3_5,Who),T), T > 1800");
        await bench.button("Ask").click();
        await expect(bench.result.getByRole("table")).toBeVisible();
        await inspect("query");
        await bench.openLesson("colouring");
        await bench.run("Solve");
        await bench.tab("Answer sets").click();
        await inspect("answers");
        await bench.tab("Ground program").click();
        await bench.button("Ground the program").click();
        await expect(bench.headline).toContainText("ground statements");
        await inspect("ground");
        await bench.button("Options").click();
        await inspect("options");
        await page.keyboard.press("Escape");
        await bench.write("bird(tweety).\nflies(X) :- not pengiun(X).\npenguin(pingu).");
        await bench.run("Solve");
        await inspect("errors");
        await bench.setOption("Memory for a run", "16 MB");
        await bench.write("p(1..9000000).");
        await bench.run("Solve");
        await expect(bench.button("Run on the server")).toBeInViewport();
        await inspect("consent");
      });
    });
  }
}
