import { describe, expect, it } from "vitest";
import { Random } from "../../../../core/base/random";
import { tableFromRows } from "../../../../core/data/rows";
import { createPredictor } from "../../../../core/learning/model/answers";
import type { Model, ModelInput, ModelOutput } from "../../../../core/learning/model/model";
import { findWarnings } from "../../../../core/rules/analysis/review";
import { loadRuleset } from "../../../../core/rules/formats/read";
import { extractRules } from "../../../../core/usecases/extractRules";
import { run } from "../../../support/rules";

const DAY = 86_400_000;
const START = Date.UTC(2024, 0, 1);
const inputs: ModelInput[] = [
  {
    name: "depth (`m`)",
    type: "number",
    flagged: false,
    center: 5,
    scale: 1,
    median: 7,
    min: 0,
    max: 10,
  },
  {
    name: "if",
    type: "category",
    flagged: false,
    numeric: false,
    categories: ['sa"nd', "clay"],
    shares: [0.5, 0.5],
  },
  {
    name: "dug",
    type: "date",
    flagged: false,
    center: START + 50 * DAY,
    scale: DAY,
    median: START,
    min: START,
    max: START + 99 * DAY,
  },
];
const modelOf = (weights: number[][], output: ModelOutput): Model => ({
  format: "reckon-model",
  version: 1,
  algorithm: "adam",
  inputs,
  layers: [{ activation: "linear", weights }],
  output,
});
const classes = (...values: (string | number)[]): ModelOutput => ({
  task: "classification",
  target: "kind",
  classes: values,
  normalise: "softmax",
});
const target = (name: string) => ({ name, center: 100, scale: 2 });

const random = new Random(2);
const rows = Array.from({ length: 200 }, (_, row) => ({
  "depth (`m`)": row % 25 === 0 ? null : Math.round(random.between(0, 100)) / 10,
  if: random.below(2) ? 'sa"nd' : "clay",
  dug: new Date(START + random.below(100) * DAY).toISOString().slice(0, 10),
}));
const table = tableFromRows(rows);

// Weights: depth, sand, clay, date, bias.
const NONE = [0, 0, 0, 0, 0];
const DEEP_CLAY = [1, -20, 0, 0, -0.05];

describe("extracting rules", { timeout: 60_000 }, () => {
  it.each([
    ["classes", modelOf([NONE, DEEP_CLAY], classes("dry", "*/ wet")), 3],
    ["numbers as classes, by date", modelOf([NONE, [0, 0, 0, 1, -0.5]], classes(0, 1)), 2],
    ["one class for all", modelOf([NONE, [0, 0, 0, 0, 1]], classes("a", "b")), 1],
    [
      "labels",
      modelOf([DEEP_CLAY, [0, 1, -1, 0, 0]], {
        task: "multilabel",
        labels: ["wet", "loose"],
        threshold: [0, 0, 0],
      }),
      3,
    ],
  ])("recovers a model of %s", async (_, model, count) => {
    const { source, rules, fidelity } = await extractRules({ model, table });
    expect(rules).toBe(count);
    expect(fidelity).toBeGreaterThan(0.97);
    expect(findWarnings(loadRuleset(source))).toEqual([]);
    const predictor = createPredictor(model);
    expect(run(source, { rows: table }).rows).toEqual(
      rows.map((row) => ({ prediction: predictor.predict(row).prediction })),
    );
  });

  it.each([[["yield"]], [["yield", "cost"]]])(
    "follows the numbers %j to within the tolerance that it states",
    async (names) => {
      const model = modelOf(
        [
          [1, 0, 0, 0, 0],
          [0, 1, 0, 0, 0],
        ].slice(0, names.length),
        { task: "regression", targets: names.map(target) },
      );
      const { source, fidelity, tolerances } = await extractRules({ model, table, mostRules: 16 });
      const predictor = createPredictor(model);
      const misses = run(source, { rows: table }).rows!.filter(({ prediction }, row) => {
        const values = names.length === 1 ? [prediction] : Object.values(prediction!);
        return names.some(
          (name, at) =>
            Math.abs(Number(values[at]) - predictor.predict(rows[row]).scores[name]) >
            tolerances![at],
        );
      });
      expect([fidelity > 0.95, misses]).toEqual([true, []]);
    },
  );

  it("takes spellings that it has never seen as the model does, and warns of nothing", async () => {
    const model = modelOf([NONE, DEEP_CLAY], classes("dry", "wet"));
    const { source } = await extractRules({ model, table });
    const unseen = ['SA"ND', " Clay", 'S a"nd '].map((soil) => ({
      ...rows[1],
      if: soil,
      "depth (`m`)": 9,
    }));
    const predictions = unseen.map((row) => createPredictor(model).predict(row).prediction);
    expect(predictions).toEqual(["dry", "wet", "dry"]);
    expect(run(source, { rows: unseen }).rows).toEqual(
      predictions.map((prediction) => ({ prediction })),
    );
    expect(run(source, { rows: table }).warnings).toEqual([]);
  });

  it("reports low fidelity when too few rules are allowed", async () => {
    const { rules, fidelity } = await extractRules({
      model: modelOf([NONE, [1, 0, 0, 0.1, 0]], classes("a", "b")),
      table,
      mostRules: 2,
    });
    expect([rules, fidelity < 0.85]).toEqual([2, true]);
  });

  it("refuses a table too small for ten folds", async () => {
    await expect(
      extractRules({
        model: modelOf([NONE, NONE], classes("a", "b")),
        table: tableFromRows(rows.slice(0, 9)),
      }),
    ).rejects.toThrow(/at least 10 rows/);
  });
});
