import { beforeAll, describe, expect, it } from "vitest";
import { rowAt } from "../../../core/data/rows";
import { decisionMap } from "../../../core/learning/evaluation/decisionMap";
import { measureImportance } from "../../../core/learning/evaluation/importance";
import {
  inspectRow,
  neuronAt,
  removeConnection,
  resetNetwork,
  resetNeuron,
  restoreConnection,
} from "../../../core/learning/kinds/network/inspect/neurons";
import { traceNetwork } from "../../../core/learning/kinds/network/inspect/trace";
import { createPredictor } from "../../../core/learning/model/answers";
import type { Model } from "../../../core/learning/model/model";
import { unitWriter } from "../../../core/learning/kinds/network/embedding";
import { encodedUnits } from "../../../core/learning/kinds/network/inspect/units";
import { parseModel, serialiseModel } from "../../../core/learning/model/modelFile";
import type { TrainResult } from "../../../core/learning/training/trainTable";
import { reassess, setCutoff } from "../../../core/usecases/examineModel";
import { train } from "../../../core/usecases/train";
import { PARCEL_TASKS, parcels } from "../../support/networks";

const table = parcels();
const settings = {
  ...PARCEL_TASKS.classification,
  hidden: [6],
  embedding: 0,
  epochs: 150,
  patience: 0,
  rate: 0.02,
};
let result: TrainResult;
let model: Model;
beforeAll(async () => {
  ({ model } = result = await train({ table, settings }));
});

describe("a model file", () => {
  it("reads back as it was", () => {
    expect(parseModel(serialiseModel(model))).toEqual(model);
  });

  it.each<[string, (text: string) => string, RegExp]>([
    ["cut short", (text) => text.slice(0, 500), /m\.json: The model file is damaged/],
    ["no model", () => "a,b\n1,2", /not a Reckon model/],
    ["newer", (text) => text.replace('"version":2', '"version":3'), /newer Reckon/],
    [
      "a null weight",
      (text) => text.replace(/"weights":\[\[[^,]+/, '"weights":[[null'),
      /layers\.0\.weights\.0/,
    ],
    [
      "a weight short",
      (text) => text.replace(/"weights":\[\[[^,]+,/, '"weights":[['),
      /layer 0 do not fit/,
    ],
    ["a class short", (text) => text.replace('"large",', ""), /does not fit the outputs/],
    ["a zero scale", (text) => text.replace(/"scale":[^,]+/, '"scale":0'), /inputs\.0\.scale/],
  ])("is refused when %s", (_, damage, message) => {
    expect(() => parseModel(damage(serialiseModel(model)), "m.json")).toThrow(message);
  });
});

describe("the predictor", () => {
  it("matches columns by name, and says what it filled in", () => {
    const predictor = createPredictor(model);
    const row = { extra: 1, carrier: "ship", length: null, weight: null };
    expect(predictor.filledIn(row)).toEqual([
      { column: "weight", gap: "missing", expected: true },
      { column: "length", gap: "missing", expected: false },
      { column: "carrier", gap: "unseen", expected: false },
    ]);
    expect(predictor.predict(row)).toEqual(predictor.predict([null, null, null]));
    expect(() => predictor.predict({ weight: 1, length: 2 })).toThrow(/needs the column "carrier"/);
    expect(() => predictor.predict({ ...row, weight: "heavy" })).toThrow(/"weight" needs a number/);
  });

  it("stays finite on absurd values", () => {
    const { scores } = createPredictor(model).predict({
      weight: 1e300,
      length: -1e300,
      carrier: "air",
    });
    expect(Object.values(scores).reduce((sum, score) => sum + score)).toBeCloseTo(1);
  });

  it("encodes training rows within the ranges that the model states", () => {
    const [predictor, ranges] = [createPredictor(model), encodedUnits(model)];
    const held = new Set(result.evaluation!.rows);
    for (let row = 0; row < table.rowCount; row++) {
      if (held.has(row)) continue;
      const units = unitWriter(model.inputs)(predictor.encode(rowAt(table, row)));
      expect(
        ranges.filter(({ low, high }, at) => !(units[at] >= low && units[at] <= high)),
      ).toEqual([]);
    }
  });
});

describe("neurons", () => {
  it("gives a tanh unit's output as worked by hand", () => {
    const unit: Model = {
      ...model,
      layers: [{ activation: "tanh", weights: [[1, 1, 1, 1, 1, 1]] }],
    };
    const neuron = neuronAt(
      unit,
      { layer: 0, neuron: 0 },
      traceNetwork(unit, [0.1, 0.2, -0.3, 0.2, 0.1]),
    );
    expect(neuron).toMatchObject({
      netInput: expect.closeTo(1.3),
      output: expect.closeTo(0.861723, 6),
      biasInput: 1,
    });
    expect(neuronAt(unit, { layer: 0, neuron: 0 })).toMatchObject({
      netInput: 0,
      output: 0,
      error: 0,
    });
  });

  it("shows a row's error terms and the last deltas", () => {
    const { scores } = createPredictor(model).predict(rowAt(table, 3));
    const neuron = neuronAt(model, { layer: 1, neuron: 0 }, inspectRow(model, table, 3));
    expect(neuron.error).toBeCloseTo(Number(rowAt(table, 3).size === "large") - scores.large, 9);
    expect(neuron.deltas).toHaveLength(7);
    expect(neuron.deltas.some((delta) => delta !== 0)).toBe(true);
  });

  it("removes and restores a connection, once each", () => {
    const connection = { layer: 1, neuron: 2, input: 4 };
    const cut = removeConnection(model, connection);
    expect(neuronAt(cut, { layer: 0, neuron: 4 }).feeds).toEqual([0, 1]);
    expect(removeConnection(cut, connection)).toBe(cut);
    expect(restoreConnection(cut, connection).layers[1].weights).toEqual(model.layers[1].weights);
    expect(restoreConnection(model, connection)).toBe(model);
    expect(() => removeConnection(model, { ...connection, input: 6 })).toThrow(/no input 6/);
  });

  it.each(["adam", "backprop"] as const)(
    "keeps a connection removed through a reset and %s",
    async (algorithm) => {
      const brief = { ...PARCEL_TASKS.classification, algorithm, epochs: 3 };
      const first = await train({ table, settings: brief });
      const from = resetNetwork(
        removeConnection(first.model, { layer: 0, neuron: 1, input: 0 }),
        5,
      );
      const { layers } = (await train({ table, settings: brief, from })).model;
      expect(layers[0].weights[1][0]).toBe(0);
      expect(layers[0].weights[1][2]).not.toBe(from.layers[0].weights[1][2]);
    },
  );

  it("resets one neuron alone", () => {
    const [{ weights, deltas }] = resetNeuron(model, { layer: 0, neuron: 1 }, 2).layers;
    expect(weights.map((neuron, at) => neuron === model.layers[0].weights[at])).toEqual([
      true,
      false,
      true,
      true,
      true,
      true,
    ]);
    expect(new Set(deltas![1])).toEqual(new Set([0]));
  });
});

describe("reports", () => {
  it("ranks the columns that matter first", async () => {
    const { columns } = await measureImportance(model, table);
    expect(columns[2]).toMatchObject({ name: "carrier", drop: expect.closeTo(0, 1) });
    expect(columns[1].drop).toBeGreaterThan(0.2);
  });

  it("maps what the predictor says", async () => {
    const { xs, ys, scores } = await decisionMap(model, { x: "weight", y: "carrier", steps: 5 });
    const predictor = createPredictor(model);
    const expected = predictor.predict({ ...predictor.typical, weight: xs[3], carrier: ys[2] });
    expect(scores[(2 * 5 + 3) * 3 + 1]).toBeCloseTo(expected.scores.medium, 4);
  });

  it("follows the cut-off", () => {
    const eager = setCutoff(model, { positive: "large", cutoff: 0 });
    expect(new Set(reassess(eager, result.evaluation!).evaluation.predicted)).toEqual(new Set([0]));
    expect(reassess(model, result.evaluation!).metrics).toEqual(result.metrics);
    expect(() => setCutoff(model, { positive: "larg" })).toThrow(/Did you mean "large"/);
    expect(() => setCutoff(model, { cutoff: 0.2 })).toThrow(/needs a positive class/);
  });
});
