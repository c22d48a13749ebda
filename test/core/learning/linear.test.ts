import { describe, expect, it } from "vitest";
import { sum } from "../../../core/base/numbers";
import { tableToRows } from "../../../core/data/rows";
import type { Table } from "../../../core/data/table";
import { createPredictor, effectsOf, forwardOf } from "../../../core/learning/model/answers";
import { parseModel, serialiseModel } from "../../../core/learning/model/modelFile";
import type { TrainingSettings } from "../../../core/learning/training/settings";
import { coefficientTable } from "../../../core/learning/wording/contents";
import { reportModel } from "../../../core/usecases/reportModel";
import { train } from "../../../core/usecases/train";
import { describeTraining } from "../../../main/cli/networks/trainingReport";
import { drawTable, PARCEL_TASKS, parcels } from "../../support/networks";
import { textOf } from "../../support/pages";

const linear = (table: Table, settings: TrainingSettings = {}) =>
  train({ table, settings: { targets: ["y"], algorithm: "linear", holdout: 0, ...settings } });
const termsOf = ({ coefficients }: Awaited<ReturnType<typeof linear>>, output = "y") =>
  Object.fromEntries(coefficients.map(({ term, values }) => [term, values[output]]));

describe("a linear model", () => {
  it("gives coefficients in the columns' own units, and goes on beyond its rows", async () => {
    const table = drawTable(90, (random, row) => {
      const [metres, kind] = [random.between(1000, 9000), "aab"[row % 3]];
      return { metres, kind, y: 7 + 0.02 * metres + (kind === "b" ? -30 : 0) };
    });
    const result = await linear(table);
    expect(termsOf(result)).toEqual({
      "(intercept)": expect.closeTo(7, 3),
      metres: expect.closeTo(0.02, 6),
      "kind = a": 0,
      "kind = b": expect.closeTo(-30, 3),
    });
    const { prediction } = createPredictor(result.model).predict({ metres: 1e5, kind: "a" });
    expect(prediction).toBeCloseTo(2007, 1);
    expect(describeTraining(result, result.model.output, 0)).toMatch(/kind = b +-30\n/);
    const { page } = await reportModel({ name: "m", model: result.model });
    expect(textOf(page)).toMatch(/Coefficients.*metres\s*0\.02/s);
  });

  it("has coefficients whose sum is the log-odds, when calibrated and balanced too", async () => {
    const result = await linear(parcels(), { ...PARCEL_TASKS.classification, balance: true });
    const terms = termsOf(result, "medium");
    const { scores } = createPredictor(result.model).predict({
      weight: 15,
      length: 1e9 + 50,
      carrier: null,
    });
    const parts = [15 * terms.weight, (1e9 + 50) * terms.length, terms["carrier is missing"]];
    expect(terms["(intercept)"] + sum(parts)).toBeCloseTo(
      Math.log(scores.medium / scores.large),
      4,
    );
  });

  it("is not led by slips in a column, by its copy or by a constant", async () => {
    const table = drawTable(300, (random, row) => {
      const x = random.next();
      const z = random.next();
      return { x: row % 100 === 7 ? 99_999 : x, z, copy: z, same: 1, y: 10 * x + 4 * z };
    });
    const terms = Object.values(termsOf(await linear(table))).slice(1);
    expect(terms).toEqual([10, 2, 2, 0].map((value) => expect.closeTo(value, 0)));
  });

  it("parts separable classes, and shrinks a wide table of noise", async () => {
    const parted = drawTable(60, (random, row) => ({
      x: (row % 2) * 2 + random.next(),
      y: "ab"[row % 2],
    }));
    expect((await linear(parted, { holdout: 0.5 })).metrics.logLoss).toBeLessThan(0.01);
    const wide = drawTable(120, (random, row) => ({
      ...Object.fromEntries(Array.from({ length: 500 }, (_, at) => [`x${at}`, random.next()])),
      y: "ab"[row % 2],
    }));
    expect((await linear(wide, { holdout: 0.5 })).metrics.logLoss).toBeLessThan(0.75);
  });

  it.each(["classification", "regression", "multilabel"] as const)(
    "has effects that add up to the outputs less a constant, for %s",
    async (task) => {
      const table = parcels();
      const { model } = await train({
        table,
        settings: { ...PARCEL_TASKS[task], algorithm: "linear", holdout: 0 },
      });
      const [forward, effects, { encode }] = [
        forwardOf(model),
        effectsOf(model),
        createPredictor(model),
      ];
      const rows = tableToRows(table).map((row) => {
        const outputs = Array.from(forward(encode(row)));
        const own = effects(encode(row)).filter((_, at) => at % outputs.length === 1);
        return { own, rest: outputs[1] - sum(own) };
      });
      for (const { rest } of rows) expect(rest).toBeCloseTo(rows[0].rest, 6);
      if (task === "multilabel") return;
      for (const input of [0, 1, 2])
        expect(sum(rows.map(({ own }) => own[input])) / 240).toBeCloseTo(0, 4);
    },
  );

  it("comes back from its file, unless that is damaged", async () => {
    const { model } = await linear(parcels(), PARCEL_TASKS.regression);
    expect(parseModel(serialiseModel(model))).toEqual(JSON.parse(serialiseModel(model)));
    const damaged = serialiseModel({ ...model, terms: model.terms.toReversed() });
    expect(() => parseModel(damaged)).toThrow("coefficients do not fit");
  });
});

it("lists every column's coefficient, however many categories an earlier one has", () => {
  const towns = Array.from({ length: 500 }, (_, at) => ["town", `town = ${at}`]);
  const terms = [...towns, ["age", "age"]].map(([column, term]) => ({
    column,
    term,
    values: { y: 1 },
  }));
  const { rows, hint } = coefficientTable("regression", terms)!;
  expect(rows.slice(-2).map(([term]) => term)).toEqual(["town = 198", "age"]);
  expect(hint).toContain("200 of 501");
});
