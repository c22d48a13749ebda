import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { tableFromRows, tableToRows } from "../../../core/data/rows";
import type { Table } from "../../../core/data/table";
import { ACTIVATIONS } from "../../../core/learning/kinds/network/forward";
import type { NetworkModel } from "../../../core/learning/kinds/network/layers";
import { createPredictor } from "../../../core/learning/model/answers";
import type { Model } from "../../../core/learning/model/model";
import { unitWriter } from "../../../core/learning/kinds/network/embedding";
import { encodedUnits } from "../../../core/learning/kinds/network/inspect/units";
import { tabulate } from "../../../core/spiking/coding/activationTable";
import { projection } from "../../../core/spiking/memory/hopfield";
import { parsePatterns } from "../../../core/spiking/memory/patternSchema";
import { predictionsOf, predictTable } from "../../../core/usecases/predict";
import { patternRecaller } from "../../../core/usecases/recallPattern";
import { rowAsSpikes } from "../../../core/usecases/runAsSpikes";
import { train } from "../../../core/usecases/train";
import { PARCEL_TASKS, parcels, warningsOf } from "../../support/networks";

const penguins = tableFromRows(
  JSON.parse(readFileSync("node_modules/vega-datasets/data/penguins.json", "utf8")),
);

/** Both ways of scoring, for the rows that lie within the training range. */
async function compare(model: Model, table: Table) {
  const units = encodedUnits(model);
  const { encode } = createPredictor(model);
  const isInRange = tableToRows(table).map((row) =>
    unitWriter(
      model.inputs,
      (model as NetworkModel).embedding,
    )(encode(row)).every((value, at) => value >= units[at].low && value <= units[at].high),
  );
  const own = await predictTable(model, table);
  const spiked = await predictTable(model, table, { spiking: true });
  const [expected, actual] = [own, spiked].map(({ scores }) =>
    [...predictionsOf(model.output, scores)].filter((_, row) => isInRange[row]),
  );
  expect(expected.length).toBeGreaterThan(0.9 * table.rowCount);
  const gaps = expected.flatMap(({ scores }, row) =>
    Object.entries(scores).map(([name, score]) => Math.abs(score - actual[row].scores[name])),
  );
  return { expected, actual, gap: Math.max(...gaps) };
}

describe("a model as spikes", { timeout: 120_000 }, () => {
  it.each([
    [{ activation: "relu", hidden: [16, 8] }, 1e-6],
    [{ activation: "tanh", hidden: [8, 6] }, 5e-3],
    [{ activation: "logistic", hidden: [8] }, 5e-3],
    [{ algorithm: "backprop", hidden: [6] }, 5e-3],
  ] as const)("classifies penguins as the model does with %j", async (settings, tolerance) => {
    const { model } = await train({
      table: penguins,
      settings: { ...settings, hidden: [...settings.hidden], targets: ["Species"], epochs: 60 },
    });
    const { expected, actual, gap } = await compare(model, penguins);
    expect(actual.map(({ prediction }) => prediction)).toEqual(
      expected.map(({ prediction }) => prediction),
    );
    expect(gap).toBeLessThan(tolerance);
  });

  it.each(["regression", "multilabel"] as const)("follows a %s model", async (task) => {
    const { model } = await train({
      table: parcels(),
      settings: { ...PARCEL_TASKS[task], epochs: 20 },
    });
    expect((await compare(model, parcels())).gap).toBeLessThan(5e-3);
  });

  it("clamps a value outside the training range, with a warning", async () => {
    const { model } = await train({
      table: parcels(),
      settings: { ...PARCEL_TASKS.regression, epochs: 5, embedding: 0 },
    });
    const [{ max }] = model.inputs
      .filter((input) => input.name === "weight")
      .filter((input) => input.type !== "category");
    const table = tableFromRows(
      [max, 500].map((weight) => ({ weight, length: 1e9 + 50, carrier: "air" })),
    );
    const [edge, beyond] = [0, 1].map((row) => rowAsSpikes(model, table, row));
    expect(beyond.bySpikes).toEqual(edge.bySpikes);
    expect(edge.bySpikes.scores.price).toBeCloseTo(edge.byModel.scores.price, 6);
    expect([edge, beyond].map(warningsOf)).toEqual([
      [],
      [expect.stringMatching(/"weight" is outside/)],
    ]);
  });

  it.each(["tanh", "logistic"] as const)("tabulates %s to 1e-5", (activation) => {
    const { nets, outputs } = tabulate(activation, { low: -99, high: 99 });
    for (let net = -15; net < 15; net += 0.013) {
      const at = nets.findIndex((point) => point > net);
      const value =
        at <= 0
          ? outputs.at(at)!
          : outputs[at] +
            ((outputs[at - 1] - outputs[at]) * (nets[at] - net)) / (nets[at] - nets[at - 1]);
      expect(Math.abs(value - ACTIVATIONS[activation](net))).toBeLessThan(1e-5);
    }
  });
});

describe("associative memory", { timeout: 120_000 }, () => {
  const letters = parsePatterns(readFileSync("resources/starters/spiking/letters.txt", "utf8"));
  const recall = patternRecaller(letters);

  it("recalls six 10 by 10 letters at least 95 % of the time at 20 % noise", () => {
    expect([letters.width, letters.height, letters.patterns.length]).toEqual([10, 10, 6]);
    const recalled = Array.from({ length: 120 }, (_, seed) => {
      const { settled, nearest } = recall({ cue: letters.patterns[seed % 6], noise: 0.2, seed });
      return settled && nearest.pattern === seed % 6 && nearest.wrongCells === 0;
    });
    expect(recalled.filter(Boolean).length).toBeGreaterThanOrEqual(114);
  });

  it("computes clip(2Wx) in each period", () => {
    const stored = letters.patterns.map((pattern) =>
      [...pattern].map((cell) => (cell === "#" ? 1 : -1)),
    );
    const weights = projection([...stored, stored[0]], 100);
    const times = (state: number[]) =>
      weights.map((row) => row.reduce((sum, weight, at) => sum + weight * state[at], 0));
    expect(times(stored[2])).toEqual(stored[2].map((value) => expect.closeTo(value, 9)));
    const { frames } = recall({ cue: letters.patterns[0], noise: 0.35, seed: 4 });
    expect(frames[0].filter((value, at) => value !== stored[0][at])).toHaveLength(35);
    expect(frames.length).toBeGreaterThan(3);
    frames.slice(1).forEach((frame, before) => {
      expect(frame).toEqual(
        times(frames[before]).map((net) => expect.closeTo(Math.max(-1, Math.min(1, 2 * net)), 9)),
      );
    });
  });

  it("reads grids and rows of numbers, and places a fault", () => {
    expect(parsePatterns("1,0\r\n0,1\r\n\r\nX X\n-1 -1\n")).toEqual({
      width: 2,
      height: 2,
      patterns: ["#..#", "##.."],
    });
    expect(parsePatterns(letters.patterns.join("\n"))).toEqual(letters);
    expect(() => parsePatterns("#.\n#\n", "p.txt")).toThrow(
      /^p.txt, line 2: This pattern is not 2 by 2/,
    );
    expect(() => parsePatterns("#.\n#?")).toThrow(/line 2: "\?" is not a cell/);
  });
});
