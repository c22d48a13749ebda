import { describe, expect, it } from "vitest";
import { countTo } from "../../../core/base/numbers";
import { Random } from "../../../core/base/random";
import { traceNetwork } from "../../../core/learning/kinds/network/inspect/trace";
import { Workspace } from "../../../core/learning/kinds/network/kernels/workspace";
import type { Activation, NetworkModel } from "../../../core/learning/kinds/network/layers";
import { lossOf } from "../../../core/learning/kinds/network/trainers";
import { targetsOf } from "../../../core/learning/kinds/network/training/lessons";
import type { ModelOutput, Task } from "../../../core/learning/model/model";

interface Case {
  algorithm: string;
  task: Task;
  hidden: Activation;
  last: Activation;
}

const CASES: Case[] = [
  { algorithm: "adam", task: "classification", hidden: "relu", last: "linear" },
  { algorithm: "adam", task: "regression", hidden: "tanh", last: "linear" },
  { algorithm: "adam", task: "multilabel", hidden: "logistic", last: "logistic" },
  { algorithm: "backprop", task: "classification", hidden: "logistic", last: "logistic" },
  { algorithm: "bpmll", task: "multilabel", hidden: "tanh", last: "tanh" },
];
const SHAPES = [
  [1, 1, 2],
  [3, 2],
  [7, 9, 5],
  [33, 17, 8, 3],
  [65, 64, 13],
];
const ROWS = 19;

function setUp({ algorithm, task, hidden, last }: Case, shape: number[], tolerance = 0) {
  const random = new Random(shape[0]);
  const draw = (count: number, size: number) =>
    Array.from({ length: count }, () => Math.fround(random.between(-size, size)));
  const names = Array.from({ length: shape[shape.length - 1] }, (_, unit) => `y${unit}`);
  const outputs: Record<Task, ModelOutput> = {
    classification: { task: "classification", target: "y", classes: names, normalise: "softmax" },
    regression: {
      task: "regression",
      targets: names.map((name) => ({ name, center: 0, scale: 1 })),
    },
    multilabel: { task: "multilabel", labels: names, threshold: [] },
  };
  const layers = shape.slice(1).map((units, index) => ({
    activation: index === shape.length - 2 ? last : hidden,
    weights: Array.from({ length: units }, () => draw(shape[index] + 1, 0.4)),
  }));
  const model: NetworkModel = {
    format: "reckon-model",
    version: 1,
    algorithm,
    inputs: [],
    layers,
    output: outputs[task],
  };
  const truths = {
    classification: () => [random.below(names.length)],
    regression: () => draw(names.length, 1),
    multilabel: () => random.shuffle(names.map((_, unit) => (unit < 2 ? unit : random.below(2)))),
  };
  const rows = Array.from({ length: ROWS }, () => ({
    units: draw(shape[0], 1),
    truth: truths[task](),
  }));
  const workspace = new Workspace(model, ROWS);
  const { inputs, inputPitch, targets, targetPitch } = workspace.examples;
  rows.forEach(({ units, truth }, slot) => {
    inputs.set(units, slot * inputPitch);
    targetsOf(model)(truth, 0, targets, slot * targetPitch);
  });
  const network = workspace.addNetwork({ layers, loss: lossOf(model), rows: ROWS, tolerance });
  return { model, rows, network, workspace };
}

type Row = ReturnType<typeof setUp>["rows"][number];

const lossAt = (model: NetworkModel, { units, truth }: Row) =>
  traceNetwork(model, units, truth).loss ?? NaN;

function eachWeight(
  model: NetworkModel,
  visit: (layer: number, unit: number, input: number) => void,
) {
  model.layers.forEach(({ weights }, layer) =>
    weights.forEach((neuron, unit) => neuron.forEach((_, input) => visit(layer, unit, input))),
  );
}

/** ∂loss/∂weight of one row, by the float64 version. */
function gradientOf(model: NetworkModel, { units, truth }: Row) {
  const { layers } = traceNetwork(model, units, truth);
  return (layer: number, unit: number, input: number) =>
    -layers[layer].errors![unit] * ((layer === 0 ? units : layers[layer - 1].outputs)[input] ?? 1);
}

describe.each(CASES)("$algorithm for $task", (one) => {
  it("follows the numeric gradient", () => {
    const { model, rows, network } = setUp(one, [4, 5, 3, 3]);
    network.setStep({ rate: 1, decay: 0, momentum: 0, epsilon: 1 });
    const isOnline = one.algorithm !== "adam";
    if (isOnline) network.learnOnline(countTo(1));
    else network.learnBatch(countTo(1));
    // Without momentum, the online step is minus the gradient and Adam's mean is the gradient.
    const found = isOnline
      ? network.array("deltas").map((delta) => -delta)
      : network.array("means");
    eachWeight(model, (layer, unit, input) => {
      const neuron = model.layers[layer].weights[unit];
      const kept = neuron[input];
      const [above, below] = [Math.fround(kept + 1e-4), Math.fround(kept - 1e-4)];
      const [high, low] = [above, below, kept].map((weight) => {
        neuron[input] = weight;
        return lossAt(model, rows[0]);
      });
      expect(found[network.layout.indexOf(layer, unit, input)]).toBeCloseTo(
        (high - low) / (above - below),
        5,
      );
    });
  });

  it.each(SHAPES.map((shape) => [shape]))(
    "agrees with float64 over several steps at %j",
    (shape) => {
      const { model, rows, network, workspace } = setUp(one, shape);
      const [rate, decay, momentum, epsilon] = [0.01, 0.002, 0.7, 0.001];
      const [means, squares] = [0, 1].map(() => new Float64Array(network.layout.count));
      const isOnline = one.algorithm !== "adam";
      const batches = isOnline ? rows.map((row) => [row]) : [rows, rows, rows];
      let expected = 0;
      for (const batch of batches) {
        for (const row of batch) expected += lossAt(model, row);
        const gradients = batch.map((row) => gradientOf(model, row));
        eachWeight(model, (layer, unit, input) => {
          const [neuron, at] = [
            model.layers[layer].weights[unit],
            network.layout.indexOf(layer, unit, input),
          ];
          let gradient =
            gradients.reduce((sum, of) => sum + of(layer, unit, input), 0) / batch.length;
          if (isOnline) {
            means[at] = momentum * means[at] - rate * gradient;
            neuron[input] = (1 - decay) * neuron[input] + means[at];
            return;
          }
          if (input < neuron.length - 1) gradient += decay * neuron[input];
          means[at] = momentum * means[at] + (1 - momentum) * gradient;
          squares[at] = 0.999 * squares[at] + 0.001 * gradient * gradient;
          neuron[input] -= (rate * means[at]) / (Math.sqrt(squares[at]) + epsilon);
        });
      }
      network.setStep({ rate, decay, momentum, epsilon });
      const total = isOnline
        ? network.learnOnline(countTo(ROWS))
        : batches.reduce((sum) => sum + network.learnBatch(countTo(ROWS)), 0);
      expect(total / expected).toBeCloseTo(1, 4);
      const weights = network.array("weights");
      let worst = 0;
      eachWeight(model, (layer, unit, input) => {
        const found = weights[network.layout.indexOf(layer, unit, input)];
        worst = Math.max(worst, Math.abs(found - model.layers[layer].weights[unit][input]));
      });
      expect(worst).toBeLessThan(2e-5);
      workspace.close();
    },
  );
});

it("adds no error for an output within the tolerance", () => {
  const { model, rows, network } = setUp(CASES[3], [7, 9, 5], 0.45);
  const misses = rows.flatMap(({ units, truth }) =>
    traceNetwork(model, units).layers[1].outputs.map((output, unit) =>
      Math.abs(output - Number(unit === truth[0])),
    ),
  );
  const counted = misses.filter((miss) => miss > 0.45);
  expect(counted.length).toBeLessThan(misses.length);
  expect(network.forward(countTo(ROWS))).toBeCloseTo(
    counted.reduce((sum, miss) => sum + (miss * miss) / 2, 0),
    4,
  );
});

it("gives BP-MLL's error as its sum over pairs, and NaN for a row with all labels or none", () => {
  const { model, rows } = setUp(CASES[4], [7, 9, 5]);
  const [{ units, truth }] = rows;
  const { outputs } = traceNetwork(model, units).layers[1];
  const [has, lacks] = [1, 0].map((value) => outputs.filter((_, label) => truth[label] === value));
  const terms = has.flatMap((k) => lacks.map((l) => Math.exp(l - k)));
  expect(lossAt(model, rows[0])).toBeCloseTo(
    terms.reduce((sum, term) => sum + term) / terms.length,
    12,
  );
  for (const value of [0, 1])
    expect(lossAt(model, { units, truth: truth.map(() => value) })).toBeNaN();
});
