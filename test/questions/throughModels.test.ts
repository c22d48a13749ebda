// "Or less" through networks and blends, against dense sampling.
import { describe, expect, it } from "vitest";
import { Random } from "../../core/base/random";
import type { BlendBody } from "../../core/learning/kinds/blend/candidates";
import type { TreesBody } from "../../core/learning/kinds/trees/nodes";
import { kindOf } from "../../core/learning/kinds/kinds";
import { readyModel } from "../../core/learning/model/answers";
import type { Model } from "../../core/learning/model/model";
import { outlineOf } from "../../core/learning/model/outline";
import type { TrainingSettings } from "../../core/learning/training/settings";
import { findInputs } from "../../core/usecases/questions/findInputs";
import { train } from "../../core/usecases/train";
import { drawTable } from "../support/networks";
import { z3 } from "../support/z3";

const table = drawTable(400, (random) => {
  const [amount, age] = [500 + 2 * random.below(7000), random.between(18, 80)];
  const town = "abc"[random.below(3)];
  const risk = amount / 3000 - age / 50 + (town === "b" ? 0.5 : 0) + random.between(-0.7, 0.7);
  return {
    town,
    amount,
    age: random.next() < 0.1 ? null : age,
    cost: Math.exp(risk),
    band: risk > 2.5 ? "bad" : risk > 1 ? "fair" : "good",
    y: risk > 1.5 ? "bad" : "good",
  };
});

async function modelOf(target: string, more: Partial<TrainingSettings>): Promise<Model> {
  const columns = table.columns.filter(({ name }) =>
    ["town", "amount", "age", target].includes(name),
  );
  const settings = { targets: [target], epochs: 30, ...more };
  return (await train({ table: { ...table, columns }, settings })).model;
}

/** Whatever a race would have kept, this holds every kind. */
async function blendFor(target: string): Promise<Model> {
  const members = await Promise.all(
    ["adam", "trees", "linear"].map((algorithm) => modelOf(target, { algorithm })),
  );
  const parts = members.map((model) => ({
    algorithm: model.algorithm,
    weight: 1 / 3,
    bodies: [
      Object.fromEntries(
        Object.entries(model).filter(([field]) => field in kindOf(model.algorithm).body),
      ),
    ],
  }));
  const { inputs, output } = members[0];
  return { ...members[2], inputs, output, algorithm: "auto", parts } as Model;
}

const MODELS: [string, (target: string) => Promise<Model>][] = [
  ["a network", (target) => modelOf(target, { algorithm: "adam" })],
  ["plain units", (target) => modelOf(target, { algorithm: "adam", embedding: 0, epochs: 100 })],
  [
    "tanh",
    (target) =>
      modelOf(target, { algorithm: "adam", activation: "tanh", hidden: [8, 8], epochs: 100 }),
  ],
  ["backpropagation", (target) => modelOf(target, { algorithm: "backprop" })],
  ["a blend", blendFor],
];

const ask = (model: Model, condition: string, set: Record<string, unknown>, type = "Double") =>
  findInputs(
    {
      source: `ruleset R {
        variables { ${type} amount; Double age; String town; static Model m = new Model("m"); Boolean ok = false; }
        inputs { amount, age, town };
        outputs { ok };
        void process() { Accept: if (${condition}) then ok = true; }
      }`,
      models: new Map([["m", readyModel(model)]]),
      rule: "Accept",
      set,
      change: ["amount"],
    },
    { solver: z3 },
  );

describe.each(MODELS)("%s", (_, make) => {
  it.each([
    ["y", 'm.score(this, "bad") * 100 < 40', "Decimal"],
    ["band", 'm.predict(this) != "bad"', "Integer"],
    ["cost", "m.predict(this) < 6", "Double"],
  ])(
    "is bounded for %s, and an answer holds as far as is said",
    async (target, condition, type) => {
      const model = await make(target);
      const { bounds, classes } = outlineOf(model);
      const forward = kindOf(model.algorithm).forward(model);
      const isShifted =
        model.output.task === "classification" && model.output.normalise === "softmax";
      const random = new Random(1);
      for (let draw = 0; draw < 60; draw++) {
        const values = Float64Array.of(random.below(3), 0, draw % 5 ? random.between(18, 80) : NaN);
        const low = draw % 10 ? random.between(-5000, 20_000) : -(10 ** random.between(4, 30));
        const high = low + Math.abs(low) * 10 ** random.between(-8, 1);
        const box = bounds!(values, 1)(low, high);
        for (let step = 0; step <= 50; step++) {
          values[1] = Math.min(high, low + ((high - low) * step) / 50);
          const outputs = Array.from(forward(values));
          // Some one shift has to put every output within its bounds.
          const least = Math.max(...outputs.map((output, at) => box[at][0] - output));
          const most = Math.min(...outputs.map((output, at) => box[at][1] - output));
          if (!(isShifted ? least <= most : least <= 0 && most >= 0))
            expect.fail(`${outputs.join()} at ${values.join()} is outside ${box.join(" ")}`);
        }
      }

      const { predictor } = readyModel(model);
      const row = { age: 40, town: "a" };
      const { changes, summary } = await ask(
        model,
        `amount < 0 or ${condition}`,
        { ...row, amount: 14_000 },
        type,
      );
      const to = changes![0].to as number;
      const accepts = (amount: number): boolean => {
        const { prediction, scores } = predictor.predict({ ...row, amount });
        if (!classes) return (prediction as number) < 6;
        return target === "y" ? scores.bad * 100 < 40 : prediction !== "bad";
      };
      const holds = Array.from({ length: 2001 }, (_, at) => Math.floor((to * at) / 2000)).every(
        accepts,
      );
      expect(to).toBeGreaterThan(1000);
      expect(summary.includes(" or less"), summary).toBe(holds);
    },
  );
});

it("says it right up to a jump of a tree", async () => {
  const model = await blendFor("y");
  const { predictor } = readyModel(model);
  const row = { age: 40, town: "a" };
  const scoreAt = (amount: number) => predictor.predict({ ...row, amount }).scores.bad;
  const { trees } = (model as Model & BlendBody).parts[1].bodies[0] as TreesBody;
  const jumpAt = (cut: number) => scoreAt(cut + 1e-6) - scoreAt(cut);
  const cuts = trees.flatMap(({ cuts }) => cuts.filter((cut) => typeof cut === "number"));
  const cut = cuts.filter((each) => each > 500).reduce((a, b) => (jumpAt(b) > jumpAt(a) ? b : a));
  const limit = scoreAt(cut) + jumpAt(cut) / 2;
  const { changes } = await ask(
    model,
    `amount < 0 or m.score(this, "bad") < ${limit}`,
    { ...row, amount: cut + 1 },
    "Decimal",
  );
  expect(changes).toMatchObject([{ to: Math.floor(cut), beyond: "or less" }]);
});

it("does not say it past a narrow spike that no sample meets", async () => {
  const model = await modelOf("y", { algorithm: "adam", embedding: 0, hidden: [4] });
  const { center, scale } = model.inputs[1] as Model["inputs"][number] & { type: "number" };
  const units =
    (model as Model & { layers: { weights: number[][] }[] }).layers[0].weights[0].length - 1;
  /** Rises by 1 for each unit of money above a limit. The town's three units come first. */
  const above = (limit: number) =>
    Array.from({ length: units + 1 }, (_, at) =>
      at === 3 ? scale : at === units ? center - limit : 0,
    );
  const withSpike = (height: number) => {
    const layers = [
      { activation: "relu", weights: [4000, 1234.1, 1234.3, 1234.5].map(above) },
      {
        activation: "linear",
        weights: [
          [0.01, height, -2 * height, height, -2.0055],
          [0, 0, 0, 0, 0],
        ],
      },
    ];
    return { ...model, layers } as Model;
  };
  const set = { amount: 9000, age: 40, town: "a" };
  const [smooth, spiked] = [
    await ask(withSpike(0), 'm.score(this, "bad") < 0.5', set),
    await ask(withSpike(50), 'm.score(this, "bad") < 0.5', set),
  ];
  expect(
    readyModel(withSpike(50)).predictor.predict({ ...set, amount: 1234.3 }).scores.bad,
  ).toBeGreaterThan(0.5);
  expect(smooth.changes).toMatchObject([{ beyond: "or less" }]);
  expect(spiked.changes![0].to).toBeGreaterThan(4000);
  expect(spiked.changes![0].beyond).toBeUndefined();
});
