// What earlier versions stored must keep opening. The fixtures are never rewritten.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { scratchFolder } from "../support/scratch";
import { launch } from "./app";
import { driverOf } from "./debugger/driver";

const scratch = scratchFolder();

function open(name: string) {
  const copy = scratch.write(name, readFileSync(`test/fixtures/formats/${name}`));
  return launch({ folder: scratch.folder, files: [copy] });
}

test("a project of format 1 opens whole", async ({ onTestFinished }) => {
  const app = await open("project-1.reckon");
  onTestFinished(app.quit);
  const user = driverOf(app);

  await app.view.getByText("Wire up a monitor").waitFor();
  await app.openItem("orchard");
  await app.view.getByRole("gridcell", { name: "plum" }).first().waitFor();
  await app.openItem("fruit");
  await expect.poll(() => user.pane("Figures").innerText()).toContain("91.7%");
  await app.openItem("direction");
  await app.view.getByText("3 neuron spikes").waitFor();
  await app.openItem("Sorter");
  await app.view.getByTitle("Breakpoint: Guess").waitFor();
  await user.button("Run").click();
  await expect.poll(() => user.pane("Outputs").innerText()).toContain("plum");
  expect(app.errors).toEqual([]);
});

test("a project of format 1 keeps its history, cases and agent", async ({ onTestFinished }) => {
  const app = await open("project-1-full.reckon");
  onTestFinished(app.quit);
  const user = driverOf(app);

  const firstRow = async () => (await app.view.getByRole("gridcell").allInnerTexts()).slice(0, 6);
  await expect.poll(firstRow).toEqual(["L000", "2024-01-01", "7.74", "15.4", "99", "missing"]);
  await user.button("Undo: Edit 1 cell").click();
  await expect.poll(firstRow).toContain("26");
  await user.button("Redo: Edit 1 cell").click();
  await user.button("Redo: Delete 2 rows").waitFor();

  for (const [model, shown] of [
    ["price", "0.996"],
    ["traits", "Trained on 216 rows of harvest"],
    ["sweet", "Judged by 2-fold cross-validation"],
    ["fruit", "Weights were changed by hand"],
  ]) {
    await app.openItem(model);
    await app.view.and(app.page.getByLabel(model)).getByText(shown).first().waitFor();
  }

  await app.openItem("Grading");
  await app.view.getByTitle("Breakpoint: Jam if width < 4.5").waitFor();
  await app.view.getByTitle("Breakpoint: grade changes").waitFor();
  await user.button("Run").click();
  await expect.poll(() => user.pane("Outputs").innerText()).toContain("jam");
  await user.show("Tests");
  await user.button("Test").click();
  await app.view.getByText("2 passed, 0 failed").waitFor();

  await app.openItem("Bars");
  await app.view.getByText("it recalled pattern 1").waitFor();

  await app.openItem("Show watch");
  await app.view.getByLabel("Speed of the replay").selectOption({ label: "Full speed" });
  await user.button("Start").click();
  for (const link of ["grading to show: 270", "changes to jumps: 55", "monthly to ticks: 2"]) {
    await user.button(`Link ${link}`).waitFor();
  }
  await app.view.getByRole("tab", { name: "Alerts 70" }).waitFor();
  expect(app.errors).toEqual([]);
});

test("a project of format 2 keeps its Trash and named versions", async ({ onTestFinished }) => {
  const app = await open("project-2.reckon");
  onTestFinished(app.quit);
  const user = driverOf(app);

  await app.openItem("price");
  await app.view.and(app.page.getByLabel("price")).getByText("0.996").first().waitFor();
  await app.openItem("Grading");
  await user.button("Run").click();
  await expect.poll(() => user.pane("Outputs").innerText()).toContain("jam");
  await user.show("History");
  await app.view.getByText("Audited").first().waitFor();
  await app.menu("trash");
  await app.dialog.getByText("Bars").waitFor();
  expect(app.errors).toEqual([]);
});
