import type { Random } from "../../../../base/random";
import {
  type Layer,
  type Model,
  type ModelInput,
  type ModelOutput,
  totalUnits,
} from "../../../model/model";
import { type Dataset, outputCount } from "../../../dataset/dataset";
import { fitInputs } from "../../../dataset/fitInputs";
import { spreadOf } from "../../../dataset/spread";
import type { Algorithm } from "../trainers/catalog";
import type { Shape } from "../trainers/trainer";
import { TRAINERS } from "../trainers/trainers";
import type { FitJob } from "./fit";
import type { Recipe } from "../../../training/settings";

/** A logistic unit reaches neither 0 nor 1, so values are scaled to lie this far inside. */
const MARGIN = 0.1;

/** An untrained model whose preprocessing is fitted on `rows`. */
export function newModel({ dataset, rows, recipe, inputs: fitted }: FitJob, random: Random): Model {
  const { algorithm } = recipe;
  const { goal } = dataset;
  const inputs = fitted ?? fitInputs(dataset.columns, rows, algorithm);
  const ends = { task: goal.task, inputs: totalUnits(inputs), outputs: outputCount(goal) };
  const layers = randomLayers(ends, recipe, random);
  silenceConstants(inputs, layers[0]);
  const output = fitOutput(dataset, rows, algorithm);
  return { format: "reckon-model", version: 1, algorithm, inputs, layers, output };
}

export function randomLayers(
  { task, inputs, outputs }: Omit<Shape, "rows">,
  { algorithm, hidden, activation }: Recipe,
  random: Random,
): Layer[] {
  const widths = [inputs, ...hidden, outputs];
  return widths.slice(1).map((units, index) => ({
    activation: index < hidden.length ? activation : TRAINERS[algorithm].output(task).activation,
    weights: Array.from({ length: units }, () =>
      randomWeights(algorithm, widths[index], units, random),
    ),
  }));
}

/** A neuron's first weights, bias last. */
export function randomWeights(
  algorithm: Algorithm,
  inputs: number,
  units: number,
  random: Random,
): number[] {
  const limit = TRAINERS[algorithm].weightLimit(inputs, units);
  const weights = [];
  while (weights.length <= inputs) weights.push(Math.fround(random.between(-limit, limit)));
  return weights;
}

/** Training cannot correct the weights of a constant input, which would then act on other values. */
function silenceConstants(inputs: ModelInput[], { weights }: Layer): void {
  let unit = 0;
  for (const input of inputs) {
    if (input.type !== "category" && input.min === input.max) {
      for (const neuron of weights) neuron[unit] = 0;
    }
    unit += totalUnits([input]);
  }
}

export function fitOutput(
  { goal, truth }: Dataset,
  rows: Int32Array,
  algorithm: Algorithm,
): ModelOutput {
  const { names } = goal;
  const { activation, loss } = TRAINERS[algorithm].output(goal.task);
  if (goal.task === "classification") {
    const normalise = loss === "softmax" ? "softmax" : "share";
    return { task: goal.task, target: names[0], classes: goal.classes, normalise };
  }
  if (goal.task === "multilabel") {
    const threshold = [...names.map(() => 0), activation === "tanh" ? 0 : 0.5];
    return { task: goal.task, labels: names, threshold };
  }
  const targets = names.map((name, index) => {
    const { mean, deviation, min, max } = spreadOf(truth, rows, names.length, index);
    // A constant target is predicted as that constant, whatever the network says.
    if (deviation === 0) return { name, center: mean, scale: 1e-12 * (Math.abs(mean) || 1) };
    if (activation === "linear") return { name, center: mean, scale: deviation };
    const scale = (max - min) / (1 - 2 * MARGIN);
    return { name, center: min - MARGIN * scale, scale };
  });
  return { task: goal.task, targets };
}
