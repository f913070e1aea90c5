import type { Locator } from "@playwright/test";

import { inspect } from "../looks";
import { expect, test, type Workbench } from "../workbench";

const BIRDS = `bird(tweety; polly). penguin(pingu). bird(X) :- penguin(X).
injured(polly).
#example flies(tweety).
#example flies(polly).
#example not flies(pingu).
#modeh flies(+bird).
#modeb not injured(+bird).
`;

async function ask(bench: Workbench, text: string): Promise<void> {
  await bench.page.getByLabel("Atom or rule").fill(text);
  await bench.page.keyboard.press("Enter");
}

function lines(bench: Workbench): Locator {
  return bench.result.getByRole("list", { name: "Reasons" }).locator(".node");
}

test("why is this false: an example leads to the comparison that fails, and to its line", async ({ bench, page }) => {
  await bench.openLesson("refunds");
  await bench.tab("orders.lp").click();
  await bench.tab("Examples").click();
  await bench.button("not refund(lamp)").click();
  await expect(bench.headline).toContainText("refund(lamp) does not hold");
  await expect(lines(bench)).toContainText([
    /fails: refund\(lamp\).*tried refund\(O\) :- recent\(O\)/,
    /fails: recent\(lamp\).*O = lamp, D = 45/,
    /holds: days\(lamp,45\) A fact orders.lp:3/,
    /fails: 45 <= 30/,
    /holds: not opened\(lamp\)/,
    /holds: order\(lamp\)/,
  ]);
  await inspect(page, "why-not");
  await bench.button("policy.lp:3").click();
  await expect(bench.tab("policy.lp")).toHaveAttribute("aria-selected", "true");
  await expect(page.locator(".cm-activeLine")).toHaveText("recent(O) :- days(O,D), D <= 30.");
});

test("why is this true: a long proof is folded, and unfolds by keyboard", async ({ bench, page }) => {
  await bench.openBlank();
  await bench.write("n(0).\nn(X+1) :- n(X), X < 5000.");
  await bench.tab("Why").click();
  await ask(bench, "n(5000)");
  await expect(bench.headline).toContainText("n(5000) holds");
  await expect(lines(bench)).toHaveCount(3);
  // The engine unfolds eight levels at a time.
  for (let number = 4999; number > 4989; number--) await bench.button(`Reasons for n(${number})`).press("Enter");
  await expect(lines(bench).filter({ hasText: "holds: n(4989)" })).toBeVisible();
  await expect(page.getByText("Working…")).toBeHidden();
});

test("an atom is explained in one answer set, and then in one that says the opposite", async ({ bench }) => {
  await bench.openLesson("defaults");
  await bench.tab("Why").click();
  await ask(bench, "bus");
  await expect(bench.headline).toContainText("bus does not hold");
  await bench.button("See an answer set with it").click();
  await expect(bench.headline).toContainText(/bus holds.*not in every one/);
  await ask(bench, "bus(");
  await expect(bench.result).toContainText("error:");
});

test("a complaint becomes an example, the table follows the typing, and a revision mends it", async ({ bench, page }) => {
  await bench.openLesson("refunds");
  await bench.tab("Why").click();
  await ask(bench, "refund(kettle)");
  await expect(lines(bench).filter({ hasText: "fails: not opened(kettle)" })).toBeVisible();
  await bench.button("Add as an example").click();
  await expect(bench.editor).toHaveText("#example refund(kettle).");
  await expect(bench.button("Add as an example")).toBeHidden();

  await bench.tab("Examples").click();
  await expect(bench.headline).toContainText("5 of 6 examples right");
  await bench.editor.click();
  await page.keyboard.press("ControlOrMeta+End");
  await page.keyboard.insertText("refund(O) :- faulty(O)");
  await expect(bench.result).toContainText("about an earlier text");
  await page.keyboard.insertText(".");
  await expect(bench.result.getByRole("row", { name: "refund(kettle)" })).toContainText(/right.*fixes/);
  await expect(bench.result.getByRole("row", { name: "refund(toaster)" })).toContainText(/wrong.*breaks/);
  await inspect(page, "rules-against-examples");

  await bench.write("#example refund(kettle).");
  await bench.run("Learn");
  await expect(bench.result).toContainText("faulty(V1), recent(V1)");
});

test("which rules make it unsatisfiable: Solve lists the conflict and marks it", async ({ bench, page }) => {
  await bench.openBlank();
  await bench.write("sunny.\nrain.\nwet :- rain, not umbrella.\ncold.\n:- wet.");
  await bench.run("Solve");
  await expect(bench.result.getByRole("list", { name: "Conflict" }).getByRole("listitem")).toContainText([
    "rain.",
    "wet :- rain, not umbrella.",
    ":- wet.",
  ]);
  await expect(page.locator(".cm-line:has(.cm-lintRange-error)")).toHaveText(["rain.", "wet :- rain, not umbrella.", ":- wet."]);
  await inspect(page, "conflict");
});

test("no solution: a missing mode and a tight bound are each mended by one click", async ({ bench, page }) => {
  await bench.openBlank();
  await bench.write(BIRDS);
  await bench.run("Learn");
  await expect(bench.result).toContainText("something that tells them apart");
  await bench.button("Add #modeb not penguin(+bird).").click();
  await bench.run("Learn");
  await expect(bench.rules).toHaveText(["flies(V1) :- not penguin(V1), bird(V1)."]);

  await bench.write(`${BIRDS.replace("flies(polly)", "not flies(polly)")}#modeb not penguin(+bird).\n#maxbody 1.`);
  await bench.run("Learn");
  await expect(bench.result).toContainText("The bias is too tight");
  await inspect(page, "no-solution");
  await bench.button("Raise #maxbody to 2").click();
  await expect(bench.editor).toContainText("#maxbody 2.");
  await bench.run("Learn");
  await expect(bench.rules).toHaveText(["flies(V1) :- not injured(V1), not penguin(V1), bird(V1)."]);
});

test("the rule I expected: outside the bias, then costlier; or wrong on an example", async ({ bench, page }) => {
  await bench.openBlank();
  await bench.write(`${BIRDS}#modeb not penguin(+bird).\nsmall(tweety; polly).`);
  await bench.run("Learn");
  await bench.button("Expected another rule?").click();
  await ask(bench, "flies(X) :- small(X), not penguin(X)");
  await expect(bench.headline).toContainText("Outside the bias");
  await inspect(page, "expected-rule");
  await bench.button("Add #modeb small(+bird).").click();
  await expect(bench.headline).toContainText(/Costlier than the answer.*costs 3\. The answer costs 2/);

  await ask(bench, "flies(X) :- not injured(X).");
  await expect(bench.headline).toContainText("Wrong on some examples");
  await bench.button("not flies(pingu)").click();
  await expect(bench.headline).toContainText("flies(pingu) holds");
  await expect(lines(bench).first()).toContainText("by flies(X) :- not injured(X), bird(X).");
});

test("it overfits: cross-validation gives a confusion matrix and each fold's rules", async ({ bench, page }) => {
  await bench.openLesson("overfitting");
  await bench.run("Learn");
  await bench.button("Does it overfit?").click();
  await bench.button("Test").click();
  await expect(bench.result).toContainText("20 of 24 (83.3%) of unseen examples right");
  await expect(bench.result).toContainText("a sign of overfitting");
  await expect(bench.result.getByRole("table", { name: "Confusion matrix" }).getByRole("cell")).toHaveText(["8", "4", "0", "12"]);
  await page.getByText("Fold 1:").click();
  await expect(bench.result.getByText("Wrong on").first()).toBeVisible();
  await inspect(page, "validation");
});

test("the space is counted before a run, and can be browsed", async ({ bench, page }) => {
  await bench.openLesson("overfitting");
  await expect(page.locator(".status")).toContainText("379 candidate rules");
  await bench.tab("Bias").click();
  await expect(bench.headline).toContainText("379 candidate rules");
  await bench.button("Next rules").click();
  await expect(bench.result).toContainText("26–50");
  await page.getByLabel("Only rules with").fill("soft(V1), yellow");
  await expect(bench.result.getByRole("row", { name: "sweet" })).toHaveCount(1);
  await inspect(page, "bias");
  await bench.button(/^sweet/).click();
  await expect(bench.headline).toContainText("It is learned");
});
