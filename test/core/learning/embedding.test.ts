import { execFileSync } from "node:child_process";
import { describe, expect, it } from "vitest";
import { countTo, sum } from "../../../core/base/numbers";
import type { Random } from "../../../core/base/random";
import { tableFromRows, tableToRows } from "../../../core/data/rows";
import { datasetFor, valueColumns } from "../../../core/learning/dataset/modelData";
import { unitWriter } from "../../../core/learning/kinds/network/embedding";
import { pictureOf } from "../../../core/learning/kinds/network/inspect/neurons";
import { traceNetwork } from "../../../core/learning/kinds/network/inspect/trace";
import { Workspace, writeExamples } from "../../../core/learning/kinds/network/kernels/workspace";
import {
  asNetwork,
  type NetworkModel,
  widthsOf,
} from "../../../core/learning/kinds/network/layers";
import { fit, type NetworkJob } from "../../../core/learning/kinds/network/training/fit";
import { targetsOf } from "../../../core/learning/kinds/network/training/lessons";
import { createPredictor, forwardOf, scoreRows } from "../../../core/learning/model/answers";
import { parseModel, serialiseModel } from "../../../core/learning/model/modelFile";
import { TrainingControl } from "../../../core/learning/training/control";
import { makePlan } from "../../../core/learning/training/plan";
import type { TrainingSettings } from "../../../core/learning/training/settings";
import { previewTraining } from "../../../core/learning/training/trainTable";
import { validationOf } from "../../../core/learning/training/validation";
import { exportModel } from "../../../core/usecases/exportModel";
import { predictTable } from "../../../core/usecases/predict";
import { train } from "../../../core/usecases/train";
import { drawTable, numberTable } from "../../support/networks";
import { lacks, PYTHON } from "../../support/peers";
import { scratchFolder } from "../../support/scratch";

const { write } = scratchFolder();
const adam = { algorithm: "adam", targets: ["y"] } satisfies TrainingSettings;

/** A skewed price, from numbers and categories with and without gaps, and a constant. */
const sales = drawTable(400, (random) => {
  const [size, age, town] = [random.next(), random.next(), Math.floor(60 * random.next() ** 3)];
  const kind = ["flat", "house", "shop"][random.below(3)];
  return {
    size,
    town: `t${town}`,
    age: random.next() < 0.1 ? null : age,
    kind,
    same: 5.5,
    y: Math.exp(3 * size - age + (town % 2) + Number(kind === "shop")),
  };
});
const odd = [
  { size: null, town: null, age: null, kind: null, same: null },
  { size: 1e300, town: "nowhere", age: -1e300, kind: "barn", same: 9 },
  { size: 1.2, town: "t59", age: -0.1, kind: "shop", same: 5.5 },
];
const rows = [...tableToRows(sales).slice(0, 40), ...odd.map((row) => ({ ...row, y: 1 }))];
const table = tableFromRows(rows);
const trained = await train({ table: sales, settings: { ...adam, epochs: 20 } });
const model = asNetwork(trained.model);
const columns = valueColumns(model.inputs, datasetFor(model, table).columns);
const expected = rows.map((row) => createPredictor(model).predict(row).scores.y);
const near = (values: number[]) =>
  values.map((value) => expect.closeTo(value, 4 - Math.log10(1 + Math.abs(value))));

describe("a network with an embedding and growth", () => {
  it("has the planned shape, and names its units", () => {
    expect(widthsOf(model.layers)).toEqual(trained.shape);
    const [units, , , [output]] = pictureOf(model, {
      table,
      row: 0,
      firsts: [],
      room: 99,
    }).columns.map((column) => column.units.map(({ name }) => name));
    expect(units).toEqual(expect.arrayContaining(["size (1/8)", "town (16/16)", "kind (2/2)"]));
    expect(output).toBe("y (log)");
  });

  it("interpolates as worked by hand", () => {
    const curve = { center: 10, scale: 2, knots: [-3, 0, 2, 3] };
    const lookups = [{ curve, rows: [[-9], [1], [6], [7], [50]] }];
    const unitOf = (value: number, flagged: boolean) =>
      unitWriter([{ ...model.inputs[0], median: 10, flagged }], { size: 1, lookups })([value])[0];
    // 18 has the score 4, which is clipped to 4 / (5 / 3) = 2.4.
    expect([10, 18, -Infinity, NaN].map((value) => unitOf(value, false))).toEqual(
      near([1, 6.4, -9, 1]),
    );
    expect(unitOf(NaN, true)).toBe(50);
  });

  it("gives one answer on the kernels, as spikes, from its file and in JavaScript", async () => {
    expect([...(await scoreRows(model, columns, countTo(rows.length)))]).toEqual(near(expected));
    const spiked = await predictTable(model, tableFromRows(rows.slice(-5)), { spiking: true });
    expect([...spiked.scores]).toEqual(near(expected.slice(-5)));
    expect(parseModel(serialiseModel(model))).toEqual(model);
    const [{ content }] = exportModel(model, "js", "m.mjs").files;
    const { predict } = await import(
      `data:text/javascript;base64,${Buffer.from(content).toString("base64")}`
    );
    expect(rows.map((row) => predict(row).prediction)).toEqual(expected);
  });

  it.skipIf(lacks("python"))("gives that answer in ONNX Runtime", () => {
    const [{ content }] = exportModel(model, "onnx", "m.onnx").files;
    const feeds = Object.fromEntries(
      model.inputs.map(({ name }) => [name, rows.map((row) => Reflect.get(row, name))]),
    );
    const input = JSON.stringify({ path: write("m.onnx", content), feeds });
    const found = execFileSync(PYTHON, ["test/core/export/runOnnx.py"], {
      input,
      encoding: "utf8",
    });
    expect(JSON.parse(found).scores.flat()).toEqual(near(expected));
  });

  it.each<[string, (lookups: { curve?: { knots: number[] }; rows: number[][] }[]) => unknown]>([
    ["a lookup short", (lookups) => lookups.pop()],
    ["a row short", (lookups) => lookups[0].rows.pop()],
    ["a unit short", (lookups) => lookups[1].rows[2].pop()],
    ["knots out of order", (lookups) => lookups[0].curve!.knots.reverse()],
    ["a number without a curve", (lookups) => delete lookups[0].curve],
  ])("is refused with %s", (_, damage) => {
    const copy = structuredClone(model);
    damage(copy.embedding!.lookups);
    expect(() => parseModel(serialiseModel(copy))).toThrow("the embedding does not fit");
  });

  it("goes on training with the same knots", async () => {
    const more = await train({ table: sales, settings: { ...adam, epochs: 20 }, from: model });
    const curves = ({ embedding }: NetworkModel) => embedding!.lookups.map(({ curve }) => curve);
    expect(curves(asNetwork(more.model))).toEqual(curves(model));
    expect(more.history.at(-1)!.trainingLoss).toBeLessThan(trained.history.at(-1)!.trainingLoss);
  });
});

describe("the kernels", () => {
  const COUNT = 19;
  const truth = (row: number) => [Math.sin(row) * 20];
  function setUp(body: NetworkModel) {
    const workspace = new Workspace(body, COUNT);
    const { examples } = workspace;
    writeExamples(body, columns, countTo(COUNT), examples);
    for (const row of countTo(COUNT))
      targetsOf(body)(truth(row), 0, examples.targets, row * examples.targetPitch);
    const network = workspace.addNetwork({ ...body, loss: "squared", rows: COUNT });
    // Without momentum, Adam's means are the gradient.
    network.setStep({ rate: 0, decay: 0, momentum: 0, epsilon: 1 });
    return network;
  }

  it("give categories their gradient, and segments that of all the knots beyond them", () => {
    const network = setUp(model);
    network.learnBatch(countTo(COUNT));
    const means = network.array("means");
    const errors = Array.from(countTo(COUNT), (row) => {
      const units = unitWriter(model.inputs, model.embedding)(columns.map((column) => column[row]));
      return traceNetwork(model, units, truth(row)).inputErrors!;
    });
    let first = 0;
    model.embedding!.lookups.forEach((lookup, index) => {
      const { offset, pitch } = network.layout.lookups[index];
      const knots = lookup.curve?.knots.length ?? 0;
      const middle = knots >> 1;
      lookup.rows.forEach(({ length }, at) => {
        const moves = (other: number) =>
          other === at
            ? at !== middle || at >= knots
            : other < knots && at < knots && (other - at) * (at - middle) > 0;
        const lookups = [
          { ...lookup, rows: lookup.rows.map((_, other) => [Number(moves(other))]) },
        ];
        const reach = unitWriter([model.inputs[index]], { size: 1, lookups });
        for (let unit = 0; unit < length; unit++) {
          const pulls = errors.map(
            (own, row) => own[first + unit] * reach([columns[index][row]])[0],
          );
          expect(means[offset + at * pitch + unit]).toBeCloseTo(-sum(pulls) / COUNT, 5);
        }
      });
      first += lookup.rows[0].length;
    });
  });

  it("follow the numeric gradient under dropout", () => {
    const layers = model.layers.map((layer, at) =>
      at < 2 ? { ...layer, activation: "tanh" as const } : layer,
    );
    const network = setUp({ ...model, layers, growth: undefined });
    const loss = (noise = 5) => network.learnBatch(countTo(COUNT), 0.4, noise) / COUNT;
    expect(loss(6)).not.toBe(loss());
    const [weights, gradient] = [network.array("weights"), network.array("means").slice()];
    for (let unit = 0; unit < 12; unit++) {
      const at = network.layout.indexOf(0, unit, 0);
      const kept = weights[at];
      const [high, low] = [0.02, -0.02, 0].map((shift) => ((weights[at] = kept + shift), loss()));
      expect(gradient[at]).toBeCloseTo((high - low) / 0.04, 3);
    }
  });
});

describe("adam's defaults", () => {
  const errorOf = async (make: Parameters<typeof drawTable>[1], count: number, test = make) => {
    const request = { table: drawTable(count, make), test: drawTable(1000, test, 8) };
    const { scores, truth } = (await train({ ...request, settings: adam })).evaluation!;
    const misses = scores.map((score, at) => score - truth[at]);
    return {
      bias: sum(misses) / sum(truth),
      rms: Math.sqrt(sum(misses.map((miss) => miss ** 2)) / 1000),
    };
  };

  it("find a sharp pattern, in spite of a slip of the keyboard", async () => {
    const clean = (random: Random) => {
      const x = random.next();
      return { x, y: 0.1 * random.next() + (Math.floor(8 * x) % 2) };
    };
    const slipped = (random: Random, row: number) => ({
      ...clean(random),
      ...(row === 0 && { x: 1e9 }),
    });
    expect((await errorOf(slipped, 600, clean)).rms).toBeLessThan(0.17);
  });

  it("predict the mean of a skewed target, which its logarithm's would miss by a quarter", async () => {
    const { bias } = await errorOf((random) => {
      const x = random.next();
      return { x, y: Math.exp(3 * x + random.between(-1.4, 1.4)) };
    }, 3000);
    expect(Math.abs(bias)).toBeLessThan(0.08);
  });

  it("take units by columns, not by categories, and leave a wide table plain", () => {
    const codes = drawTable(5000, (random) => ({
      a: `a${random.below(900)}`,
      b: `b${random.below(400)}`,
      y: random.next(),
    }));
    expect(previewTraining({ table: codes, settings: adam }).shape![0]).toBe(32);
    expect(previewTraining({ table: numberTable(50, 784, 2), settings: adam }).shape![0]).toBe(784);
  });

  it("answer each held row by a peer that has not seen it", async () => {
    const plan = makePlan({ table: sales, settings: { ...adam, epochs: 3 } });
    const { dataset, training, inputs } = plan;
    const job = {
      dataset,
      rows: training,
      inputs,
      recipe: plan.decide(training.length).recipe,
    } as NetworkJob;
    const validation = validationOf(job);
    const { peers, heldOutputs } = await fit(
      { ...job, validation },
      { control: new TrainingControl() },
    );
    const values = valueColumns(inputs, dataset.columns);
    const answers = validation.flatMap(({ held }, fold) => {
      const forward = forwardOf({ ...model, inputs, ...peers![fold] });
      return Array.from(
        held,
        (row) => forward(Float64Array.from(values, (column) => column[row]))[0],
      );
    });
    expect([...heldOutputs!]).toEqual(near(answers));
  });
});
