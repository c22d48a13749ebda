import { describe, expect, it } from "vitest";
import { countTo } from "../../../core/base/numbers";
import { neuronAt, removeConnection } from "../../../core/learning/kinds/network/inspect/neurons";
import { traceNetwork } from "../../../core/learning/kinds/network/inspect/trace";
import { Workspace } from "../../../core/learning/kinds/network/kernels/workspace";
import type { NetworkModel } from "../../../core/learning/kinds/network/layers";
import { createNetwork, learnExample } from "../../../core/learning/kinds/network/stepwise";
import { lossOf } from "../../../core/learning/kinds/network/trainers";
import { createPredictor } from "../../../core/learning/model/answers";
import { parseModel, serialiseModel } from "../../../core/learning/model/modelFile";

const near = (values: number[]) => values.map((value): unknown => expect.closeTo(value, 5));

describe("a new network", () => {
  it("has the shape, weights within ±0.5 by its seed, and is a model like any other", () => {
    const model = createNetwork({ shape: [3, 4, 2], seed: 5 });
    expect(model.layers.map(({ weights }) => [weights.length, weights[0].length])).toEqual([
      [4, 4],
      [2, 5],
    ]);
    expect(
      model.layers
        .flatMap(({ weights }) => weights.flat())
        .filter((weight) => Math.abs(weight) > 0.5),
    ).toEqual([]);
    expect(createNetwork({ shape: [3, 4, 2], seed: 5 })).toEqual(parseModel(serialiseModel(model)));
    expect(createNetwork({ shape: [3, 4, 2] })).not.toEqual(model);
  });

  it.each([
    ["tanh", Math.tanh(1.3), 1 - Math.tanh(1.3) ** 2],
    ["linear", 1.3, 1],
    ["relu", 1.3, 1],
  ] as const)("is a lone %s neuron that learns by its own slope", (activation, output, slope) => {
    const [layer] = createNetwork({ shape: [2, 1], activation }).layers;
    const model = {
      ...createNetwork({ shape: [2, 1] }),
      layers: [{ ...layer, weights: [[1, 1, 1]] }],
    };
    expect(createPredictor(model).predict([0.5, -0.2]).prediction).toBeCloseTo(output, 6);
    const step = 0.1 * (0 - output) * slope;
    expect(learnExample(model, [0.5, -0.2], [0], { rate: 0.1 }).model.layers[0].weights).toEqual([
      near([1 + 0.5 * step, 1 - 0.2 * step, 1 + step]),
    ]);
  });

  it("gives hidden and output neurons each their own activation", () => {
    const activationsOf = (design: object) =>
      createNetwork({ shape: [2, 3, 1], ...design }).layers.map(({ activation }) => activation);
    expect(activationsOf({ activation: "tanh" })).toEqual(["tanh", "logistic"]);
    expect(activationsOf({ outputActivation: "linear" })).toEqual(["logistic", "linear"]);
    expect(() => activationsOf({ outputActivation: "tan" })).toThrow(/Did you mean "tanh"/);
  });

  it.each([[[2]], [[0, 1]], [[2, 1.5, 1]]])("refuses the shape %j", (shape) => {
    expect(() => createNetwork({ shape })).toThrow(/not the shape of a network/);
  });
});

describe("learning from one example", () => {
  it("changes a logistic unit as worked by hand, with momentum", () => {
    const blank: NetworkModel = {
      ...createNetwork({ shape: [1, 1] }),
      layers: [{ activation: "logistic", weights: [[0, 0]] }],
    };
    // The output is 0.5, so the error term is (1 − 0.5) × 0.25, and the rate is 0.2.
    const first = learnExample(blank, [2], [1]);
    expect([first.loss, first.model.layers[0].weights[0]]).toEqual([0.125, near([0.05, 0.025])]);
    const coasting = learnExample(first.model, [2], [0.6], { tolerance: 0.1 });
    expect(coasting.loss).toBe(0);
    expect(neuronAt(coasting.model, { layer: 0, neuron: 0 }).deltas).toEqual(near([0.035, 0.0175]));
    expect(blank.layers[0].weights).toEqual([[0, 0]]);
  });

  it.each([
    [
      "backprop",
      [
        [1, 0, 0.5],
        [0, 1, 0.2],
      ],
    ],
    [
      "bpmll",
      [
        [1, -1, -1],
        [-1, 1, 1],
      ],
    ],
  ] as const)(
    "takes the steps of %s's kernel, around a removed connection",
    (algorithm, truths) => {
      const fresh = createNetwork({ shape: [2, 5, 3], algorithm });
      let model = removeConnection(fresh, { layer: 1, neuron: 0, input: 2 });
      const rows = [
        [0.5, -1],
        [0.25, 2],
      ];
      const step = { rate: 0.3, momentum: 0.5, decay: 0.01 };
      const workspace = new Workspace(model, 2);
      const { inputs, inputPitch, targets, targetPitch } = workspace.examples;
      const network = workspace.addNetwork({ layers: model.layers, loss: lossOf(model), rows: 2 });
      let total = 0;
      rows.forEach((units, slot) => {
        inputs.set(units, slot * inputPitch);
        targets.set(truths[slot], slot * targetPitch);
        const learnt = learnExample(model, units, truths[slot], step);
        [model, total] = [learnt.model, total + learnt.loss];
      });
      network.setStep(step);
      expect(network.learnOnline(countTo(2))).toBeCloseTo(total, 5);
      const layers = network.layout.unpack(network.array("weights"), network.array("deltas"));
      expect(model.layers.map(({ weights }) => weights)).toEqual(
        layers.map(({ weights }) => weights.map(near)),
      );
      expect(model.layers[1].weights[0][2]).toBe(0);
      workspace.close();
    },
  );

  it("learns exclusive or", () => {
    const rows = [
      [0, 0],
      [0, 1],
      [1, 0],
      [1, 1],
    ];
    let model = createNetwork({ shape: [2, 4, 1] });
    for (let epoch = 0; epoch < 1500; epoch++) {
      for (const [a, b] of rows) ({ model } = learnExample(model, [a, b], [a ^ b], { rate: 0.8 }));
    }
    const predictor = createPredictor(model);
    expect(rows.map((row) => Math.round(predictor.predict(row).scores.y1))).toEqual([0, 1, 1, 0]);
  });

  it("skips all labels or none in bpmll, and takes 0 or −1 for an absent one", () => {
    const model = createNetwork({ shape: [1, 2], algorithm: "bpmll" });
    for (const truth of [
      [1, 1],
      [-1, -1],
      [0, 0],
    ]) {
      const skipped = learnExample(model, [1], truth);
      expect(skipped.model).toBe(model);
      expect(skipped.loss).toBeNaN();
    }
    expect(learnExample(model, [1], [1, 0])).toEqual(learnExample(model, [1], [1, -1]));
    expect(learnExample(model, [1], [1, 0]).loss).toBe(traceNetwork(model, [1], [1, 0]).loss);
  });

  it("refuses what it cannot learn from", () => {
    const model = createNetwork({ shape: [1, 2], algorithm: "bpmll" });
    for (const decay of [0, 1.5]) {
      expect(() => learnExample(model, [1], [1, 0], { decay })).toThrow(/above 0 and at most 1/);
    }
    expect(() => learnExample(model, [1, 2], [1, 0])).toThrow(/takes 1 input, not 2/);
    expect(() => learnExample(model, [1], [1])).toThrow(/takes 2 true values, not 1/);
    expect(() => learnExample(model, [NaN], [1, 0])).toThrow(/finite/);
    expect(() => learnExample(model, [1], [1, 0], { rate: 1e300 })).toThrow(/diverged/);
    expect(() => learnExample(model, [1], [1, 0], { rat: 1 } as object)).toThrow(
      /Did you mean "rate"/,
    );
    expect(() => learnExample({ ...model, algorithm: "adam" }, [1], [1, 0])).toThrow(/batches/);
    expect(() => createNetwork({ shape: [1, 1], algorithm: "bpmll" })).toThrow(/two labels/);
  });
});

it("gives each input the error that its numeric gradient has", () => {
  const model = createNetwork({ shape: [2, 3, 2] });
  const [inputs, truth, step] = [[0.3, -0.8], [1, 0], 1e-5];
  const lossAt = (at: number, shift: number) =>
    traceNetwork(model, inputs.with(at, inputs[at] + shift), truth).loss!;
  expect(traceNetwork(model, inputs, truth).inputErrors).toEqual(
    inputs.map((_, at) => expect.closeTo((lossAt(at, -step) - lossAt(at, step)) / (2 * step), 8)),
  );
});
