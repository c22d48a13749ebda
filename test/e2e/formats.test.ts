// What earlier versions stored must keep opening. The fixtures are never rewritten.
import { copyFileSync } from "node:fs";
import { expect, test } from "vitest";
import { reckonJson } from "../support/cli";
import { scratchFolder } from "../support/scratch";
import { launch } from "./app";
import { driverOf } from "./debugger/driver";

const scratch = scratchFolder();

test("a model file of format 1 predicts", () => {
  const rows = scratch.write(
    "rows.csv",
    "width,sugar,farm,price\n4.2,12,Hill,0.85\n9,17.5,Vale,1.82\n9,8.5,Vale,1.82\n",
  );
  const predicted = reckonJson(["predict", "test/fixtures/formats/model-1.json", rows]).rows;
  expect(predicted.map(({ prediction }) => prediction)).toEqual(["plum", "pear", "apple"]);
});

test("a project of format 1 opens whole", async ({ onTestFinished }) => {
  const project = scratch.path("Old.reckon");
  copyFileSync("test/fixtures/formats/project-1.reckon", project);
  const app = await launch({ folder: scratch.folder, files: [project] });
  onTestFinished(app.quit);
  const user = driverOf(app);

  await app.view.getByText("Wire up a monitor").waitFor();
  await app.openItem("orchard");
  await app.view.getByRole("gridcell", { name: "plum" }).first().waitFor();
  await app.openItem("fruit");
  expect(await user.pane("Figures").innerText()).toContain("91.7%");
  await app.openItem("direction");
  await app.view.getByText("3 neuron spikes").waitFor();
  await app.openItem("Sorter");
  await app.view.getByTitle("Breakpoint: Guess").waitFor();
  await user.button("Run").click();
  expect(await user.pane("Outputs").innerText()).toContain("plum");
  expect(app.errors).toEqual([]);
});
