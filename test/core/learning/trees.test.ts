import { execFileSync } from "node:child_process";
import { describe, expect, it } from "vitest";
import { countTo, sum } from "../../../core/base/numbers";
import { Random } from "../../../core/base/random";
import { tableFromRows, tableToRows } from "../../../core/data/rows";
import type { TreesModel } from "../../../core/learning/kinds/trees/body";
import { LEAF } from "../../../core/learning/kinds/trees/nodes";
import { fitLimits, GAP, writeBins } from "../../../core/learning/kinds/trees/training/bins";
import { trees } from "../../../core/learning/kinds/trees/trees";
import { createPredictor } from "../../../core/learning/model/answers";
import { parseModel, serialiseModel } from "../../../core/learning/model/modelFile";
import { TrainingControl } from "../../../core/learning/training/control";
import { makePlan } from "../../../core/learning/training/plan";
import type { TrainingSettings } from "../../../core/learning/training/settings";
import { heldAnswers, rowLosses } from "../../../core/learning/training/heldLoss";
import { validationOf } from "../../../core/learning/training/validation";
import { exportModel } from "../../../core/usecases/exportModel";
import { train } from "../../../core/usecases/train";
import { NODE } from "../../support/cli";
import { drawTable, PARCEL_TASKS, parcels } from "../../support/networks";
import { scratchFolder } from "../../support/scratch";

const scratch = scratchFolder();
type Table = ReturnType<typeof drawTable>;

async function grow(table: Table, settings: TrainingSettings = {}) {
  const goal = settings.labels ? {} : { targets: ["y"] };
  const result = await train({ table, settings: { algorithm: "trees", ...goal, ...settings } });
  const model = parseModel(serialiseModel(result.model)) as TreesModel;
  return { ...result, model, predict: createPredictor(model).predict };
}

const WHOLE = { holdout: 0, rowShare: 1, columnShare: 1 };
const skewed = drawTable(300, (random) => {
  const [a, b] = [random.next(), random.next()];
  return { a, b, y: 100 * Math.exp(4 * a + b) };
});

describe("boosted trees", () => {
  it("take a Newton step that can be worked by hand", async () => {
    const table = tableFromRows([0.5, 1.5, 2.5, 10.5].map((x) => ({ x, y: x < 2 ? 1.5 : 5.5 })));
    const { predict } = await grow(table, {
      ...WHOLE,
      task: "regression",
      trees: 1,
      depth: 1,
      shrinkage: 0.5,
      leafPenalty: 2,
    });
    // The mean is 3.5, and each side's errors add up to ±4: 0.5 × 4 / (2 + 2).
    expect([-9, 1.9, 2.1, 99].map((x) => predict({ x }).prediction)).toEqual([3, 3, 4, 4]);
  });

  it.each([
    ...Object.entries(PARCEL_TASKS).map(([name, task]) => [name, parcels(), task] as const),
    [
      "two classes, balanced",
      drawTable(200, (r) => ({ x: r.next(), y: r.next() < 0.2 ? "a" : "b" })),
      { targets: ["y"], balance: true },
    ],
    ["a long tail", skewed, { targets: ["y"] }],
  ] as [string, Table, TrainingSettings][])(
    "report the true loss of %s",
    async (_, table, task) => {
      const plan = makePlan({ table, settings: { ...task, trees: 30 } });
      const { dataset, training: rows, inputs } = plan;
      const given = { dataset, rows, inputs, recipe: plan.decide(rows.length).recipe };
      const job = { ...given, validation: validationOf(given) } as Parameters<typeof trees.fit>[0];
      const { output, heldOutputs, course } = await trees.fit(job, {
        control: new TrainingControl(),
      });
      const answers = heldAnswers(job, output);
      const losses = course!.history.map(({ validationLoss }) => validationLoss!);
      expect(losses[course!.bestEpoch - 1]).toBe(Math.min(...losses));
      expect(sum(rowLosses(answers, heldOutputs!)) / sum(answers.counts)).toBeCloseTo(
        Math.min(...losses),
        4,
      );
    },
  );

  it.each([{}, { leaves: 12, bins: 255 }, { bins: 5, rowShare: 0.3 }])(
    "predict as they were trained, with %j",
    async (shape) => {
      const table = drawTable(400, (random) => {
        const [a, b, kind] = [random.next(), random.below(300), "pqr"[random.below(3)]];
        const gaps = [random.next() < 0.2, random.next() < 0.2];
        const y = Math.sin(9 * a) + b / 300 + Number(kind === "q") + +gaps[0] - +gaps[1];
        return { a: gaps[0] ? null : a, b, kind: gaps[1] ? null : kind, y };
      });
      const { model, predict, history, bestEpoch } = await grow(table, {
        holdout: 0,
        trees: 40,
        ...shape,
      });
      const { scale } = (model.output as { targets: { scale: number }[] }).targets[0];
      const errors = tableToRows(table).map(
        (row) => ((Number(predict(row).prediction) - Number(row.y)) / scale) ** 2 / 2,
      );
      expect(sum(errors) / 400).toBeCloseTo(history[bestEpoch - 1].trainingLoss, 5);
      expect(sum(errors) / 400).toBeLessThan(0.1);
    },
  );

  it("learn from a thousand categories, and not from a thousand that mean nothing", async () => {
    const table = drawTable(8000, (random) => {
      const shop = random.below(1000);
      const isLikely = random.next() < (shop % 2 ? 0.9 : 0.1);
      return { shop: `s${shop}`, till: `t${random.below(1000)}`, y: isLikely ? "yes" : "no" };
    });
    const { metrics, predict } = await grow(table, { trees: 60, split: "random" });
    expect(metrics).toMatchObject({
      accuracy: expect.closeTo(0.87, 1),
      logLoss: expect.closeTo(0.38, 1),
    });
    expect(predict({ shop: "new", till: "new" }).scores.yes).toBeCloseTo(0.5, 0.5);
  });

  it("tell more classes apart than they have lanes for", async () => {
    const table = drawTable(800, (_, row) => ({
      a: row % 8,
      b: row % 5,
      y: `c${row % 40}`,
    }));
    expect((await grow(table, { trees: 20, split: "random" })).metrics).toMatchObject({
      accuracy: 1,
    });
  });

  it("give a gap that training never saw the median's answer, and never a negative price", async () => {
    const { model, predict } = await grow(skewed, { trees: 50 });
    const median = createPredictor(model).typical.a;
    expect(predict({ a: null, b: 0.5 })).toEqual(predict({ a: median, b: 0.5 }));
    expect(model.link?.name).toBe("exp");
    expect(Number(predict({ a: 0.1, b: 0.2 }).prediction) / (100 * Math.exp(0.6))).toBeCloseTo(
      1,
      0.5,
    );
  });

  it("cope with two rows, constants and the largest numbers", async () => {
    const pair = tableFromRows(
      [-1.7e308, 1.7e308].map((x) => ({ x, same: 1, y: x < 0 ? "a" : "b" })),
    );
    const { predict } = await grow(pair, { holdout: 0 });
    expect(tableToRows(pair).map((row) => predict(row).prediction)).toEqual(["a", "b"]);
    const flat = await grow(
      drawTable(50, (random) => ({ x: random.next(), y: 2.5 })),
      { task: "regression" },
    );
    expect(flat.predict({ x: 0 }).prediction).toBe(2.5);
  });

  it("stop when told to, with a model that works", async () => {
    const control = new TrainingControl();
    control.stop();
    const { ending, model } = await train(
      { table: skewed, settings: { targets: ["y"], algorithm: "trees" } },
      { control },
    );
    expect(ending).toBe("stopped");
    expect(createPredictor(model).predict({ a: 0, b: 0 }).prediction).toBeGreaterThan(100);
  });

  it("plan fewer trees for a thousand classes, and refuse what no file could hold", () => {
    const shape = { task: "classification", rows: 9000, inputs: 10 } as const;
    const planned = (outputs: number, asked = {}) =>
      trees.plan("trees", { ...shape, outputs }, asked).settings.trees;
    expect([planned(3), planned(1000)]).toEqual([2000, 63]);
    expect(() => planned(1000, { trees: 2000 })).toThrow("too large for memory");
  });

  it("keep to their size, and refuse a symmetric tree that is too deep", async () => {
    const { model, structure } = await grow(skewed, {
      trees: 3,
      leaves: 7,
      leafRows: 20,
      ...WHOLE,
    });
    expect(structure).toBe("3 trees of 7 leaves");
    expect(
      model.trees.map(({ covers }) => [covers.length, sum(covers), Math.min(...covers) >= 20]),
    ).toEqual(Array(3).fill([7, 300, true]));
    await expect(grow(skewed, { growth: "symmetric", depth: 9 })).rejects.toThrow("at most 8 deep");
  });
});

it("bins values by the limits below them, and gives a common value its own", () => {
  const random = new Random(3);
  const values = new Float64Array(5000).map((_, at) =>
    at % 50 ? (at % 2) * random.between(-1, 1) : NaN,
  );
  const limits = fitLimits(values, countTo(5000));
  const bins = new Uint8Array(5000);
  writeBins(values, limits, bins);
  expect(limits.length).toBeGreaterThan(200);
  expect(limits.length).toBeLessThan(GAP);
  expect([...bins]).toEqual(
    [...values].map((value) =>
      Number.isNaN(value) ? GAP : limits.filter((limit) => limit < value).length,
    ),
  );
  expect(new Set(values.filter((_, at) => bins[at] === bins[2]).map(Math.abs))).toEqual(
    new Set([0]),
  );
});

describe("a model of trees", async () => {
  const { model, predict } = await grow(parcels(), { ...PARCEL_TASKS.regression, trees: 6 });
  const rows = tableToRows(parcels(25, 8));
  const { encode } = createPredictor(model);

  /** The mean output when only the inputs whose bits are in `known` are. */
  function expected(values: Float64Array, known: number, output: number) {
    const parts = model.trees.map((tree) => {
      let [node, split, leaf] = [0, 0, 0];
      const walk = (): [mean: number, cover: number] => {
        const ask = tree.nodes[node++];
        if (ask === LEAF) return [tree.values[2 * leaf + output], tree.covers[leaf++]];
        const cut = tree.cuts[split++];
        const [[left, lefts], [right, rights]] = [walk(), walk()];
        const { input = ask >> 1, reads = undefined } =
          model.views[(ask >> 1) - values.length] ?? {};
        const value = reads
          ? (reads as number[]).at(Number.isNaN(values[input]) ? -1 : values[input])!
          : values[input];
        const goesLeft = Number.isNaN(value)
          ? ask & 1
          : Array.isArray(cut)
            ? cut.includes(value)
            : value <= cut;
        const share = (known >> input) & 1 ? Number(goesLeft) : lefts / (lefts + rights);
        return [share * left + (1 - share) * right, lefts + rights];
      };
      return walk()[0];
    });
    return model.start[output] + sum(parts);
  }

  it("has the effects that Shapley's definition gives", () => {
    const orders = ["012", "021", "102", "120", "201", "210"];
    expect(model.inputs).toHaveLength(3);
    for (const values of rows.map((row) => encode(row))) {
      const wanted = new Array<number>(6).fill(0);
      for (const order of orders) {
        let known = 0;
        for (const input of Array.from(order, Number)) {
          for (const output of [0, 1]) {
            wanted[2 * input + output] +=
              (expected(values, known | (1 << input), output) - expected(values, known, output)) /
              6;
          }
          known |= 1 << input;
        }
      }
      expect([...trees.effects!(model)(values)]).toEqual(
        wanted.map((effect) => expect.closeTo(effect, 10)),
      );
      expect(trees.forward(model)(values)[1]).toBeCloseTo(expected(values, 7, 1), 10);
    }
  });

  it("has effects that add up through a link", async () => {
    const { model } = await grow(skewed, { trees: 10 });
    const [forward, effects] = [trees.forward(model), trees.effects!(model)];
    const bases = [0.1, 0.5, 0.9]
      .map((a) => Float64Array.of(a, 0.3))
      .map((row) => forward(row)[0] - sum(effects(row)));
    expect(bases).toEqual(Array(3).fill(expect.closeTo(bases[0], 10)));
  });

  it("exports as JavaScript", () => {
    scratch.write("m.mjs", exportModel(model, "js", "m.mjs").files[0].content);
    const script = `import { predict } from "./m.mjs"; console.log(JSON.stringify(${JSON.stringify(rows)}.map((row) => predict(row))));`;
    expect(JSON.parse(String(execFileSync(NODE, [scratch.write("use.mjs", script)])))).toEqual(
      rows.map((row) => predict(row)),
    );
  });

  it("is refused if its parts do not fit", () => {
    const [tree] = model.trees;
    const chain = countTo(1001);
    const tooDeep = {
      nodes: [...chain.map(() => 0), LEAF, ...chain.map(() => LEAF)],
      cuts: [...chain],
      covers: [1, ...chain],
      values: Array(2004).fill(0),
    };
    for (const change of [
      { start: [0] },
      { views: [{ input: 9, reads: "whole" }] },
      { views: [{ input: 2, reads: [1] }] },
      { link: { name: "exp", shifts: [1] } },
      { trees: [tooDeep] },
      ...[
        { nodes: tree.nodes.with(0, 999) },
        { nodes: tree.nodes.with(0, 0.5) },
        { nodes: tree.nodes.toReversed() },
        { cuts: tree.cuts.slice(1) },
        { cuts: tree.cuts.with(0, [2, 1]) },
        { values: tree.values.with(0, NaN) },
        { covers: tree.covers.with(0, -1) },
        { margin: 0 },
      ].map((part) => ({ trees: [{ ...tree, ...part }] })),
    ]) {
      expect(() => parseModel(JSON.stringify({ ...model, ...change }))).toThrow("damaged");
    }
  });
});
