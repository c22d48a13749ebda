import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { afterAll, afterEach, beforeAll, expect, test } from "vitest";
import { reckonJson } from "../support/cli";
import { orchardCsv } from "../support/orchard";
import { textOf } from "../support/pages";
import { lacks, PYTHON } from "../support/peers";
import { scratchFolder } from "../support/scratch";
import { type App, launchEmpty } from "./app";
import { inspect } from "./inspect";

const scratch = scratchFolder();
const orchard = scratch.write("orchard.csv", orchardCsv(600));
let app: App;

const button = (name: string | RegExp) => app.view.getByRole("button", { name, exact: true });
const show = (name: string) => app.view.getByRole("tab", { name }).click();
const figure = (name: string) =>
  app.view.getByRole("group", { name, exact: true }).locator(".value").innerText();
const region = (name: string) => app.view.getByRole("region", { name, exact: true });

async function openForm(target: string) {
  await app.openItem("orchard");
  await app.menu("networks.train");
  await app.view.getByLabel("Predict", { exact: true }).selectOption(target);
  await region("Plan").getByRole("heading", { name: target }).waitFor();
}

async function savedReport(name: string) {
  await app.chooseFile(scratch.path(name));
  await app.menu("networks.report");
  await app.page.getByText(`Saved ${name}`).waitFor();
  return readFileSync(scratch.path(name), "utf8");
}

async function setAdvanced(settings: Record<string, string>) {
  await app.view.getByText("Advanced settings").click();
  for (const [label, value] of Object.entries(settings)) {
    await app.view.getByLabel(label).fill(value);
    await app.view.getByLabel(label).blur();
  }
}

beforeAll(async () => {
  app = await launchEmpty(scratch.folder);
  await app.resize(1024, 700);
  await app.importTable(orchard);
});
afterEach(() => expect(app.errors).toEqual([]));
afterAll(() => app?.quit());

test("the report is the command's, and a cell of its confusion matrix opens its rows", async () => {
  await openForm("fruit");
  await inspect(app, "networks-form");
  await app.view.getByText("Advanced settings").click();
  await app.view.getByRole("combobox", { name: "Algorithm" }).selectOption("adam");
  await region("Plan").getByText("adam").waitFor();
  await button("Train").click();
  const { metrics, baseline } = reckonJson([
    "train",
    orchard,
    "--target",
    "fruit",
    "--algorithm",
    "adam",
  ]);
  await region("Confusion matrix").waitFor();
  expect(await figure("Accuracy")).toBe(`${(100 * metrics.accuracy).toFixed(1)}%`);
  await expect
    .poll(() => region("Figures").innerText())
    .toContain(`baseline ${(100 * baseline.accuracy).toFixed(1)}%`);
  await inspect(app, "networks-report");

  await button(`${metrics.confusion[2][2]} rows of plum predicted as plum`).click();
  await app.dialog.getByRole("gridcell", { name: "plum" }).first().waitFor();
  await expect.poll(() => app.dialog.getByRole("gridcell", { name: /apple|pear/ }).count()).toBe(0);
  await inspect(app, "networks-rows");
  await app.dialog.getByRole("button", { name: "Done" }).click();
});

test("importance, the decision map and the what-if form describe the model", async () => {
  await show("Inputs");
  await expect
    .poll(() => region("Importance").getByRole("listitem").last().innerText())
    .toContain("farm");
  await expect
    .poll(() => region("Decision map").getByRole("listitem").allInnerTexts())
    .toContain("pear");
  await inspect(app, "networks-inputs");

  await show("Predict");
  for (const [name, value] of Object.entries({ width: "8.5", price: "1.72", sugar: "17" }))
    await app.view.getByLabel(name, { exact: true }).fill(value);
  await expect.poll(() => figure("Predicted fruit")).toBe("pear");
  await app.view.getByLabel("sugar", { exact: true }).fill("9");
  await expect.poll(() => figure("Predicted fruit")).toBe("apple");
  await inspect(app, "networks-what-if");
});

test("importance is not measured again when another item is made", async () => {
  await show("Inputs");
  await region("Importance").getByRole("progressbar").waitFor({ state: "detached" });
  const seen = await region("Importance").evaluateHandle((card) => {
    const seen = { changes: 0 };
    new MutationObserver(() => seen.changes++).observe(card, { childList: true, subtree: true });
    return seen;
  });
  await app.call("items.create", { kind: "ruleset", name: "Other", body: { text: "" } });
  await app.sidebar.getByRole("button", { name: "Other", exact: true }).waitFor();
  await app.page.waitForTimeout(1000);
  expect(await seen.jsonValue()).toEqual({ changes: 0 });
});

test("a cut-off is tried, then stored, and predictions follow it", async () => {
  await show("Report");
  await app.view.getByLabel("Positive class").selectOption("pear");
  await app.view.getByRole("slider").fill("0");
  await region("Cut-off").getByText("it would find 100.0% of pear").waitFor();
  await button("Use in the model").click();
  await region("Cut-off").getByText("It finds 100.0% of pear").waitFor();
  await show("Predict");
  await expect.poll(() => figure("Predicted fruit")).toBe("pear");
});

test("the saved report has the figures, the cut-off and the curves", async () => {
  await show("Report");
  const page = await savedReport("fruit.html");
  expect(textOf(page)).toContain(`Accuracy ${await figure("Accuracy")} `);
  expect(page).toContain("<td>Cut-off</td><td>0 for pear</td>");
  expect(page.match(/aria-label="ROC curve"/g)).toHaveLength(3);
  expect(page).toContain('aria-label="Loss by epoch"');
});

test("training again shows the cut-off that it keeps, and balancing drops it", async () => {
  await button("Train again").click();
  const kept = app.view.getByText("The cut-off of 0 for pear is kept.");
  await kept.waitFor();
  await app.view.getByText("Advanced settings").click();
  await app.view.getByLabel("Balance").check();
  await inspect(app, "networks-advanced");
  await kept.waitFor({ state: "hidden" });
  await app.view.getByText("Advanced settings").click();
  await app.openItem("fruit");
});

test("a stored cut-off is removed, and the best score wins again", async () => {
  await show("Report");
  const withCutoff = parseFloat(await figure("Accuracy"));
  await button("Remove from the model").click();
  await region("Cut-off").getByText("the best score wins").waitFor();
  await expect.poll(async () => parseFloat(await figure("Accuracy"))).toBeGreaterThan(withCutoff);
  await expect.poll(() => button("Remove from the model").count()).toBe(0);
  await show("Predict");
  await expect.poll(() => figure("Predicted fruit")).toMatch(/^(?!pear)\w+/);
});

test("a neuron is inspected, and removing a connection can be undone", async () => {
  await show("Network");
  await button("plum").click();
  const connection = app.view.getByRole("row", { name: /^Layer 2, neuron 2 / });
  const weight = connection.getByRole("cell").nth(2);
  const before = await weight.innerText();
  expect(Number(before)).not.toBe(0);
  await inspect(app, "networks-network");
  await connection.getByRole("checkbox").click();
  await expect.poll(() => weight.innerText()).toBe("0");
  await button("Undo the last change").click();
  await expect.poll(() => weight.innerText()).toBe(before);
  await app.menu("redo");
  await expect.poll(() => weight.innerText()).toBe("0");
  await app.page.keyboard.press("ControlOrMeta+z");
  await expect.poll(() => weight.innerText()).toBe(before);
});

test("a training pauses, takes a new rate and stops, and both runs are kept", async () => {
  await button("Train again").click();
  await setAdvanced({ Patience: "0", "Most epochs": "9000000" });
  await button("Train").click();
  const epoch = async () => Number((await figure("Epoch")).replaceAll(",", ""));
  await expect.poll(epoch).toBeGreaterThan(0);
  await button("Pause").click();
  await inspect(app, "networks-live");
  const paused = await epoch();
  await app.view.getByLabel("Rate", { exact: true }).fill("0.0007");
  await app.page.keyboard.press("Tab");
  await app.page.waitForTimeout(600);
  expect(await epoch()).toBe(paused);
  await button("Continue").click();
  await expect.poll(epoch).toBeGreaterThan(paused + 5);
  await button("Stop and keep").click();

  await show("Runs");
  await region("Side by side").getByText("0.005 → 0.0007").waitFor();
  await inspect(app, "networks-runs");
  await button("Use Run 1").click();
  await button("Use Run 2").waitFor();
});

test("a cancelled training leaves the project as it was", async () => {
  await openForm("farm");
  await setAdvanced({ Patience: "0", "Most epochs": "9000000" });
  await button("Train").click();
  await app.page.getByRole("button", { name: "Cancel Training farm" }).click();
  await region("Plan").waitFor();
  expect(
    await app.sidebar.getByRole("region", { name: "Models" }).getByRole("listitem").count(),
  ).toBe(1);
});

test("a search ends with settings for a regression, whose model scores a table", async () => {
  await openForm("price");
  await app.view.getByLabel("Time to search for").selectOption("5 seconds");
  await button("Search").click();
  await app.view.getByText(/Tried \d+ models?\..*press Train/).waitFor();
  await inspect(app, "networks-search");
  await button("Train").click();
  await region("Predicted against actual").waitFor();
  expect(Number(await figure("R²"))).toBeGreaterThan(0.95);
  await inspect(app, "networks-regression");
  expect((await savedReport("price.html")).match(/<circle [^>]*r="2"/g)).toHaveLength(120);

  await app.menu("networks.score");
  await app.dialog.waitFor();
  await inspect(app, "networks-score");
  await app.dialog.getByRole("button", { name: "Score" }).click();
  await app.dialog.getByRole("button", { name: "Done" }).click();
  await app.view.getByRole("columnheader", { name: /prediction/ }).waitFor();
});

test("several yes-or-no columns are learnt as labels, with a table of them", async () => {
  const lines = Array.from({ length: 200 }, (_, row) => {
    const [a, b] = [(row * 37) % 101, (row * 53) % 103];
    return [a, b, Number(a > 50), Number(b > 50), Number(a < b)].join(",");
  });
  await app.importTable(scratch.write("tags.csv", `a,b,red,round,ripe\n${lines.join("\n")}\n`));
  await app.menu("networks.train");
  await app.view.getByLabel("Predict", { exact: true }).selectOption("Several columns or labels…");
  for (const name of ["red", "round", "ripe"])
    await app.view.getByRole("group", { name: "Columns to predict" }).getByLabel(name).check();
  await region("Plan").getByText("Choose among 3 labels").waitFor();
  await button("Train").click();
  await region("Each label").getByRole("cell", { name: "ripe" }).waitFor();
  expect(Number(await figure("Average precision"))).toBeGreaterThan(0.9);
  await inspect(app, "networks-labels");
});

test("removing the cut-off of a BP-MLL model brings back the threshold that it learnt", async () => {
  await button("Train again").click();
  await app.view.getByText("Advanced settings").click();
  await app.view.getByRole("combobox", { name: "Algorithm" }).selectOption("bpmll");
  await region("Plan").getByText("bpmll").waitFor();
  await button("Train").click();
  await region("Cut-off").getByText("the model's own rule decides").waitFor();
  const learnt = await region("Each label").innerText();
  for (const cutoff of ["0.99", "1"]) {
    await app.view.getByRole("slider").fill(cutoff);
    await button("Use in the model").click();
    await region("Cut-off")
      .getByText(/^It finds/)
      .waitFor();
  }
  await expect.poll(() => region("Each label").innerText()).not.toBe(learnt);
  await button("Remove from the model").click();
  await region("Cut-off").getByText("the model's own rule decides").waitFor();
  await expect.poll(() => region("Each label").innerText()).toBe(learnt);
});

test("the labels of a Mulan file beside the data are chosen, and names stay text in the report", async () => {
  const lines = Array.from({ length: 60 }, (_, row) => {
    const size = (row * 37) % 101;
    return [size, Number(size > 50), Number(size < 60)].join(",");
  });
  scratch.write("moods.xml", '<labels><label name="&lt;b>loud"/><label name="calm"/></labels>');
  await app.importTable(scratch.write("moods.csv", `size,<b>loud,calm\n${lines.join("\n")}\n`));
  await app.menu("networks.train");
  await region("Plan").getByText("Choose among 2 labels").waitFor();
  await button("Train").click();
  await region("Each label").waitFor();
  const page = await savedReport("moods.html");
  expect(page).toContain("&#60;b&#62;loud");
  expect(page).not.toContain("<b>loud");
});

test("a model file goes out and comes back in, and a damaged one is refused", async () => {
  await app.openItem("price");
  await button("Export").click();
  await app.dialog.getByRole("radio", { name: /^The reckon command/ }).check();
  await app.chooseFile(scratch.path("copy.model.json"));
  await app.dialog.getByRole("button", { name: "Save price.model.json" }).click();
  await app.dialog.getByRole("button", { name: "Save copy.model.json" }).waitFor();
  await app.page.keyboard.press("Escape");
  await app.drop(scratch.path("copy.model.json"));
  await button("Try a prediction").waitFor();
  await inspect(app, "networks-imported");
  await button("Try a prediction").click();
  expect(Number(await figure("Predicted price"))).toBeCloseTo(1.42, 0);

  await app.drop(scratch.write("cut.json", '{"format":"reckon-model","version":1,"inputs":['));
  await expect
    .poll(() => app.page.getByRole("alert").innerText())
    .toMatch(/cut\.json: The model file is damaged/);
});

test.skipIf(lacks("python"))(
  "the export dialog's Python snippet runs on the saved file",
  async () => {
    await app.openItem("fruit");
    await button("Export").click();
    await app.dialog.getByRole("radio", { name: /^ONNX/ }).check();
    await app.chooseFile(scratch.path("fruit.onnx"));
    await app.dialog.getByRole("button", { name: "Save…" }).click();
    await app.dialog.getByText("Saved fruit.onnx").waitFor();
    await inspect(app, "networks-export");
    const code = await app.dialog.getByRole("group", { name: "Python code" }).innerText();
    expect(execFileSync(PYTHON, ["-c", code], { cwd: scratch.folder, encoding: "utf8" })).toContain(
      "pear",
    );

    await app.dialog.getByRole("radio", { name: /^Python/ }).check();
    await app.dialog.getByLabel("Rows of the check").selectOption({ label: "rows of orchard" });
    await app.chooseFile(scratch.path("fruit.py"));
    await app.dialog.getByRole("button", { name: "Save…" }).click();
    await app.dialog.getByText("Saved fruit.py, fruit_check.py").waitFor();
    const options = { cwd: scratch.folder, encoding: "utf8" } as const;
    const own = await app.dialog.getByRole("group", { name: "Python code" }).innerText();
    expect(execFileSync(PYTHON, ["-c", own], options)).toContain("'prediction': ");
    expect(execFileSync(PYTHON, ["fruit_check.py"], options)).toMatch(/^(\d+) of \1 rows/);
    await app.page.keyboard.press("Escape");
  },
);

test("a remedy's button changes the form, and a file is trained on and scored in place", async () => {
  const lines = orchardCsv(200).trimEnd().split("\n");
  const fruit = lines[0].split(",").indexOf("fruit");
  const leaky = lines.map((line, at) => `${line},${at === 0 ? "copy" : line.split(",")[fruit]}`);
  const file = scratch.write("leaky.csv", leaky.join("\n"));
  await openForm("fruit");
  await app.chooseFile(file);
  await button("Train on a file…").click();
  await app.view.getByText("Training reads all 200 rows of leaky.csv").waitFor();
  await app.view.getByLabel("Predict", { exact: true }).selectOption("fruit");
  await button("Leave it out").click();
  await button("Leave it out").waitFor({ state: "hidden" });
  await expect.poll(() => app.view.getByRole("checkbox", { name: "copy" }).isChecked()).toBe(false);

  scratch.write("leaky.csv", leaky.slice(0, -1).join("\n"));
  await button("Train").click();
  await app.view.getByText("The file has changed since its sample was taken").waitFor();
  scratch.write("leaky.csv", leaky.join("\n"));
  await button("Train").click();
  await region("Confusion matrix").waitFor();

  await app.menu("networks.score");
  await app.chooseFile(file);
  await app.dialog.getByRole("button", { name: "Use a file instead…" }).click();
  await app.page.getByText("Saved leaky.csv").waitFor();
  expect(readFileSync(file, "utf8")).toMatch(/,copy,prediction,score_apple,/);
});
