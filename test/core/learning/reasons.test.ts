import { describe, expect, it } from "vitest";
import { countTo, sum } from "../../../core/base/numbers";
import { tableFromRows, tableToRows } from "../../../core/data/rows";
import { spreadLike } from "../../../core/learning/dataset/distribution";
import { fitInputs } from "../../../core/learning/dataset/fitInputs";
import { readyModel } from "../../../core/learning/model/answers";
import type { Model, ModelOutput } from "../../../core/learning/model/model";
import { parseModel, serialiseModel } from "../../../core/learning/model/modelFile";
import { predictorWith } from "../../../core/learning/predict/predictor";
import { estimateEffects } from "../../../core/learning/reasons/estimate";
import { checkRules } from "../../../core/usecases/checkRules";
import { predictData, predictionsOf, predictTable } from "../../../core/usecases/predict";
import { environmentOf, runRules } from "../../../core/usecases/runRules";
import { drawTable } from "../../support/networks";

// Three quarters of the loans are rented, the debts average 15.5, and the days are 1 to 4 January.
const loans = drawTable(64, (_, row) => ({
  home: row % 4 === 0 ? "owned" : "rented",
  debt: row % 32,
  day: `2024-01-0${1 + (row % 4)}`,
}));
const inputs = fitInputs(loans.columns, countTo(64)).map((input) =>
  input.name === "debt" ? { ...input, center: 0, scale: 1 } : input,
);
const classes = (...classes: string[]): ModelOutput => ({
  task: "classification",
  target: "risk",
  classes,
  normalise: "softmax",
});
/** A neuron's weights are for rented, owned, the debt and the day, and then its bias. */
const modelOf = (output: ModelOutput, weights: number[][], activation = "linear"): Model =>
  ({
    format: "reckon-model",
    version: 2,
    algorithm: "adam",
    inputs,
    output,
    layers: [{ activation, weights }],
  }) as Model;
const credit = modelOf(classes("bad", "good"), [
  [2, 0, 0.125, 0, -3],
  [0, 0, 0, 0, 0],
]);
const row = { home: "rented", debt: 7.5, day: "2024-01-02" };
const explain = (model: Model, given: object = row, score?: string) =>
  readyModel(model).predictor.explain(given, undefined, score);
const near = (column: string, value: unknown, effect: number) => ({
  column,
  value,
  effect: expect.closeTo(effect, 5),
});

describe("reasons", () => {
  it("are log-odds against the training rows, in which the commonest value has its effect", () => {
    expect(explain(credit, row, "bad")).toEqual({
      score: "bad",
      measure: "the log-odds of bad",
      mean: expect.closeTo(0.75 * 2 + 15.5 / 8 - 3),
      reasons: [near("debt", 7.5, -1), near("home", "rented", 0.5), near("day", "2024-01-02", 0)],
    });
  });

  it("are for the predicted class, unless the model has a positive one", () => {
    expect(explain(credit)).toMatchObject({
      score: "good",
      reasons: [near("debt", 7.5, 1), {}, {}],
    });
    const output = { ...credit.output, positive: { index: 0, cutoff: 0.5 } };
    expect(explain({ ...credit, output }).score).toBe("bad");
    expect(() => explain(credit, row, "bda")).toThrow('no class "bda"');
  });

  it("are in a target's own units", () => {
    const targets = [{ name: "loss", center: 900, scale: 40 }];
    const { reasons } = explain(modelOf({ task: "regression", targets }, [[2, 0, 0.125, 0, 0]]));
    expect(reasons.slice(0, 2)).toEqual([near("debt", 7.5, -40), near("home", "rented", 20)]);
  });

  it.each(["softmax", "share"])(
    "add up to the log-odds of one of three classes, by %s",
    (normalise) => {
      const weights = [
        [3, 0, 0.2, 1, -3],
        [0, 4, -0.3, 0, 1],
        [-1, 0, 0.1, -2, 0],
      ];
      const output = { ...classes("a", "b", "c"), normalise } as ModelOutput;
      const { predictor } = readyModel(
        modelOf(output, weights, normalise === "share" ? "logistic" : "linear"),
      );
      const means = tableToRows(loans).map((each) => {
        const { b } = predictor.predict(each).scores;
        const { reasons } = predictor.explain(each, 3, "b");
        return Math.log(b / (1 - b)) - sum(reasons.map(({ effect }) => effect));
      });
      expect(Math.max(...means) - Math.min(...means)).toBeLessThan(1e-5);
    },
  );

  it("are near the Shapley values of inputs that act together", () => {
    const table = drawTable(2000, (random) => ({
      a: random.next(),
      b: random.between(0, 2),
      c: random.between(-1, 1),
      idle: random.next(),
    }));
    const fitted = fitInputs(table.columns, countTo(2000));
    const effects = estimateEffects(fitted, ([a, b, c]) => [a * b + 3 * c * c], 10);
    // Of a product, each factor gets its distance from its mean times the other's midpoint.
    expect([...effects(Float64Array.of(0.9, 0.2, 0, 5))]).toEqual(
      [0.4 * 0.6, -0.8 * 0.7, -1, 0].map((effect) => expect.closeTo(effect, 1)),
    );
    expect(effects(Float64Array.of(0.9, 0.2, 0, 5))[3]).toBe(0);
  });

  it("show values as they were given, for a table as for a row", async () => {
    const rows = [
      row,
      { home: "boat", debt: null, day: "2024-01-03T08:00:00" },
      { ...row, home: null },
    ];
    const { scores, reasons } = await predictTable(credit, tableFromRows(rows), { reasons: 9 });
    const found = [...predictionsOf(credit.output, scores, reasons)].map(({ reasons }) => reasons!);
    expect(found).toEqual(rows.map((each) => explain(credit, each).reasons));
    expect(Object.fromEntries(found[1].map(({ column, value }) => [column, value]))).toEqual(
      rows[1],
    );
  });

  it("are columns of a scored table", async () => {
    const scored = predictData(credit, tableFromRows([row]), { reasons: 1, positive: "bad" });
    const tables = await Array.fromAsync(scored.tables());
    expect(tableToRows(tables[0])).toMatchObject([
      { reason_1: "debt", reason_1_value: "7.5", reason_1_effect: expect.closeTo(-1) },
    ]);
    expect(() => predictData(credit, loans, { reasons: 1.5 })).toThrow("whole number");
    expect(() => predictData(credit, loans, { positive: "bad" })).toThrow("none are asked for");
  });

  it("come from the means and shares of a model that has no distributions", () => {
    const old = fitInputs(loans.columns, countTo(64)).map((each) => ({
      ...each,
      distribution: undefined,
    }));
    const { reasons } = explain({ ...credit, inputs: old }, { ...row, debt: 15.5 }, "bad");
    expect(reasons.slice(0, 2)).toMatchObject([
      near("home", "rented", 0.5),
      { effect: expect.closeTo(0) },
    ]);
  });

  it("cost nothing until they are asked for", () => {
    const predictor = predictorWith(
      credit,
      () => [0, 1],
      () => expect.fail("It made the effects."),
    );
    expect(predictor.predict(row).prediction).toBe("good");
  });
});

describe("a training distribution", () => {
  it("is found from a sample that does not keep time with a cycle", () => {
    const table = drawTable(24 * 2048, (random, row) => ({
      hour: random.next() < 0.25 ? null : row % 24,
    }));
    const [input] = fitInputs(table.columns, countTo(table.rowCount));
    const values = [...spreadLike(input, 100)];
    expect(values.filter(Number.isNaN)).toHaveLength(25);
    expect([values[0], values[74]]).toEqual([0, 23]);
    expect(sum(values.slice(0, 75)) / 75).toBeCloseTo(11.5, 0);
  });

  it("comes back from a file, which is refused if it is out of order", () => {
    expect(parseModel(serialiseModel(credit)).inputs).toEqual(inputs);
    const damaged = serialiseModel(credit).replace('"quantiles":[0,', '"quantiles":[9,');
    expect(() => parseModel(damaged)).toThrow("inputs.1.distribution.quantiles");
  });
});

describe("reasons in rules", () => {
  const setup = (expression: string, variables = "String home; Double debt; Date day;") => ({
    source: `ruleset Loan { variables { ${variables} Object why; Model m = new Model("credit"); }
      outputs { why }; void process() { Ask: why = ${expression}; } }`,
    models: new Map([["credit", readyModel(credit)]]),
  });
  const ask = (expression: string, set = row) =>
    runRules({ ...setup(expression), set }).outputs.why;

  it("are those of a prediction", () => {
    expect(ask("m.reasons(this, 2)")).toEqual(explain(credit).reasons.slice(0, 2));
    expect(ask('m.reasons(this, 1, "bad")[0].effect')).toBeCloseTo(-1);
    expect(() => ask("m.reasons(this, -1)")).toThrow("number of reasons");
    expect(() => ask('m.because(this, 1, "bda")')).toThrow('no class "bda"');
  });

  it("make a sentence of those that speak for the answer", () => {
    expect(ask("m.because(this, 2)", { ...row, debt: 30 })).toBe("debt (30) and home (rented)");
    expect(ask("m.because(this, 2)")).toBe("debt (7.5)");
    expect(ask('m.because(this, 2, "bad")')).toBe("home (rented)");
  });

  it("are checked for the model's columns", () => {
    const lacking = setup("m.reasons(this, 2)", "String home; Date day;");
    expect(checkRules(lacking.source, environmentOf(lacking)).map(({ code }) => code)).toContain(
      "model-column",
    );
  });
});
