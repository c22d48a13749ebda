import type { Random } from "../../../../base";
import { type Dataset, outputCount } from "../../../dataset/dataset";
import { fitOutput } from "../../../dataset/fitInputs";
import { spreadOf } from "../../../dataset/spread";
import type { ModelInput, ModelOutput } from "../../../model/model";
import { totalUnits } from "../../../model/units";
import type { Shape } from "../../kind";
import type { Growth } from "../forward";
import type { Activation, Layer, NetworkModel } from "../layers";
import { TRAINERS } from "../trainers";
import type { NetworkJob } from "./fit";
import { newEmbedding, unitsFor } from "./newEmbedding";

/** A logistic unit reaches neither 0 nor 1, so values are scaled to lie this far inside. */
const MARGIN = 0.1;

/** A target is skewed when its third moment, in standard scores, is above this. */
const SKEWED = 1;
/** A target whose mean lies more deviations above 0 varies too little for its logarithm to differ. */
const FAR_FROM_ZERO = 4;
/** How many times the largest target in training a skewed prediction can be. */
const MOST_GROWTH = 1.5;

/** Draws untrained models, which differ only in their weights. */
export function modelDrawer(
  { dataset, rows, recipe, inputs }: NetworkJob,
  random: Random,
): () => NetworkModel {
  const { algorithm } = recipe;
  const { goal, columns } = dataset;
  const embedding =
    recipe.embedding > 0 && newEmbedding(inputs, columns, rows, recipe.embedding, random);
  const ends = {
    task: goal.task,
    inputs: unitsFor(inputs, recipe.embedding),
    outputs: outputCount(goal),
  };
  const output = outputFor(dataset, rows, algorithm);
  const growth = embedding && recipe.hidden.length > 0 && growthOf(dataset, rows, output);
  return () => {
    const layers = randomLayers(ends, recipe, random);
    if (!embedding) silenceConstants(inputs, layers[0]);
    const body = { ...(embedding && { embedding }), layers, ...(growth && { growth }) };
    return { format: "reckon-model", version: 2, algorithm, inputs, ...body, output };
  };
}

/** Amounts with a long tail, such as prices and counts, tend to be products of their causes. */
function growthOf({ truth }: Dataset, rows: Int32Array, output: ModelOutput): Growth | undefined {
  if (output.task !== "regression" || output.targets.length > 1) return undefined;
  const { mean, deviation, min, max } = spreadOf(truth, rows);
  if (min < 0 || mean >= FAR_FROM_ZERO * deviation) return undefined;
  const cubes = rows.reduce((total, row) => total + ((truth[row] - mean) / deviation) ** 3, 0);
  if (cubes / rows.length <= SKEWED) return undefined;
  return { mean: mean / deviation, most: Math.fround(Math.log(MOST_GROWTH * (max / mean))) };
}

export function randomLayers(
  { task, inputs, outputs }: Omit<Shape, "rows">,
  {
    algorithm,
    hidden,
    activation,
  }: { algorithm: string; hidden: number[]; activation: Activation },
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
  algorithm: string,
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

/** The usual output, moved into the range of the last layer's activation. */
function outputFor(dataset: Dataset, rows: Int32Array, algorithm: string): ModelOutput {
  const output = fitOutput(dataset, rows);
  const { activation, loss } = TRAINERS[algorithm].output(output.task);
  if (output.task === "classification") {
    return loss === "softmax" ? output : { ...output, normalise: "share" };
  }
  if (output.task === "multilabel") {
    return activation === "tanh" ? { ...output, threshold: output.threshold.with(-1, 0) } : output;
  }
  if (activation === "linear") return output;
  const targets = output.targets.map((target, index, { length }) => {
    const { min, max } = spreadOf(dataset.truth, rows, length, index);
    const scale = (max - min) / (1 - 2 * MARGIN);
    return min === max ? target : { ...target, center: min - MARGIN * scale, scale };
  });
  return { ...output, targets };
}
