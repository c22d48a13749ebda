import { execFileSync } from "node:child_process";
import { Command } from "commander";
import { describe, expect, it, vi } from "vitest";
import { countTo } from "../../../core/base/numbers";
import { tableToRows } from "../../../core/data/rows";
import { decisionMap } from "../../../core/learning/evaluation/decisionMap";
import { measureImportance } from "../../../core/learning/evaluation/importance";
import { createPredictor } from "../../../core/learning/model/answers";
import { parseModel, serialiseModel } from "../../../core/learning/model/modelFile";
import { kindForms } from "../../../core/learning/training/settings";
import { outlineModel } from "../../../core/usecases/examineModel";
import { exportModel } from "../../../core/usecases/exportModel";
import { predictionsOf, predictTable } from "../../../core/usecases/predict";
import { reportModel } from "../../../core/usecases/reportModel";
import { train } from "../../../core/usecases/train";
import { addTrainingFlags } from "../../../main/cli/networks/trainingFlags";
import { describeTraining } from "../../../main/cli/networks/trainingReport";
import { loadStoredModel, packModel } from "../../../main/store/models";
import { closeProjectFile, openProjectFile } from "../../../main/store/projectFile";
import { Store } from "../../../main/store/store";
import { NODE } from "../../support/cli";
import { drawTable } from "../../support/networks";
import { textOf } from "../../support/pages";
import { lacks, PYTHON } from "../../support/peers";
import { scratchFolder } from "../../support/scratch";

// Stands for the one line of registration.
vi.mock("../../../core/learning/kinds/kinds", async (original) => {
  const registry = await original();
  registry.KINDS.push((await import("./centres")).centres);
  return registry;
});

const scratch = scratchFolder();
const table = drawTable(300, (random, row) => ({
  noise: random.next(),
  size: (row % 3) + random.between(-0.6, 0.6),
  y: "abc"[row % 3],
}));
const settings = { targets: ["y"], algorithm: "nearest", sharpness: 3 };
const { model, evaluation, ...report } = await train({ table, settings });
const data = { item: 1, version: 1, name: "sizes" };
const run = { endedAt: 0, data, settings, continued: false, edited: false, report };
const rows = tableToRows(table);
const answers = rows.map(createPredictor(model).predict);

describe("a second kind of model", () => {
  it("trains, and is judged on held-out rows and in folds", async () => {
    expect(model).not.toHaveProperty("layers");
    expect(report).toMatchObject({ kind: "Centres", epochs: 0, recipe: { sharpness: 3 } });
    expect(report.metrics.accuracy).toBeGreaterThan(0.8);
    expect(describeTraining(report, model.output, 60)).toContain("Centres: 3 centres, trained by");
    const folded = await train({ table, settings: { ...settings, folds: 5 } });
    expect(folded.evaluation.rows.toSorted()).toEqual(countTo(300));
    expect(folded.metrics.accuracy).toBeGreaterThan(0.8);
    expect(folded.baseline.accuracy).toBeCloseTo(1 / 3);
  });

  it("is chosen by its own setting, which has a flag and a field", async () => {
    const flags = addTrainingFlags(new Command()).parse(["--sharpness", "3"], { from: "user" });
    const chosen = await train({ table, settings: { targets: ["y"], ...flags.opts() } });
    expect({ ...chosen.model, training: 0 }).toEqual({ ...model, training: 0 });
    expect(kindForms().at(-1)).toMatchObject({ canSearch: false, fields: [{ name: "sharpness" }] });
    const { notices } = await train({ table, settings: { ...settings, hidden: [4] } });
    expect(notices.map(({ code }) => code)).toEqual(["unused-setting"]);
  });

  it("predicts for a table as for a row, and has importance and a map", async () => {
    const { scores } = await predictTable(model, table);
    expect([...predictionsOf(model.output, scores)]).toEqual(answers);
    const { columns } = await measureImportance(model, table);
    expect(columns).toMatchObject([
      { name: "size" },
      { name: "noise", drop: expect.closeTo(0, 1) },
    ]);
    expect(columns[0].drop).toBeGreaterThan(0.4);
    const { predicted } = await decisionMap(model, { x: "size", y: "noise", steps: 3 });
    expect([...predicted.subarray(3, 6)]).toEqual([0, 1, 2]);
  });

  it("comes back from a file and from a project", async () => {
    expect(parseModel(serialiseModel(model))).toEqual(model);
    const damaged = serialiseModel({ ...model, nearness: model.nearness.slice(1) });
    expect(() => parseModel(damaged)).toThrow("damaged: a class has no centre");
    const database = openProjectFile(scratch.path("kinds.reckon"), { create: true });
    const store = new Store(database);
    const stored = { model, run, evaluation };
    const { version } = store.createItem("model", "m", await packModel(store, stored, "Training"));
    expect(await loadStoredModel(store, version)).toEqual(stored);
    closeProjectFile(database);
  });

  it("has a report that speaks of no layers and no epochs", async () => {
    const text = textOf((await reportModel({ name: "m", model, run, evaluation })).page);
    expect(text).toMatch(/Accuracy.*It has 3 centres.*Sharpness/s);
    expect(text).not.toMatch(/layer|network|epoch/i);
  });

  it("exports as JavaScript", () => {
    scratch.write("m.mjs", exportModel(model, "js", "m.mjs").files[0].content);
    const script = `import { predict } from "./m.mjs"; console.log(JSON.stringify(${JSON.stringify(rows)}.map(predict)));`;
    expect(JSON.parse(String(execFileSync(NODE, [scratch.write("use.mjs", script)])))).toEqual(
      answers,
    );
  });

  it.skipIf(lacks("python"))("exports as ONNX", () => {
    const path = scratch.write("m.onnx", exportModel(model, "onnx", "m.onnx").files[0].content);
    const script = `import json, numpy, onnxruntime, sys
rows = json.load(sys.stdin)
feed = {name: numpy.array([[row[name]] for row in rows]) for name in ["noise", "size"]}
print(json.dumps(onnxruntime.InferenceSession(sys.argv[1]).run(["scores"], feed)[0].tolist()))`;
    const printed = execFileSync(PYTHON, ["-c", script, path], { input: JSON.stringify(rows) });
    expect(JSON.parse(String(printed))).toEqual(
      answers.map(({ scores }) => Object.values(scores).map((score) => expect.closeTo(score, 5))),
    );
  });

  it("is refused what only a network offers", async () => {
    expect(outlineModel(model)).toMatchObject({ shape: undefined, fixedSettings: undefined });
    await expect(predictTable(model, table, { spiking: true })).rejects.toThrow("Only a network");
    await expect(train({ table, settings: {}, from: model })).rejects.toThrow("cannot go on");
    await expect(train({ table, settings, search: 1 })).rejects.toThrow("no settings to search");
  });

  it("learns from the sample of a file, and says so", async () => {
    const rest = { rowCount: 1000, blocks: () => expect.fail("It reads no further rows.") };
    const { trainingRows, notices } = await train({ table, rest, settings });
    expect([trainingRows, notices.map(({ code }) => code)]).toEqual([240, ["sample-only"]]);
  });
});
