import type { ModelInput } from "../../model/model";
import type { Forward } from "../../predict/predictor";
import { type Embedding, unitWriter } from "./embedding";
import type { Activation, Layer } from "./layers";

export const ACTIVATIONS: Record<Activation, (net: number) => number> = {
  relu: (net) => Math.max(0, net),
  tanh: Math.tanh,
  logistic: (net) => 1 / (1 + Math.exp(-net)),
  linear: (net) => net,
};

/** For a skewed target, the last layer gives the logarithm of the value over the target's mean. */
export interface Growth {
  /** The target's mean, in its deviations. */
  mean: number;
  /** A limit to that logarithm, so that a strange row cannot get an absurd value. */
  most: number;
}

/** The standard score that an output of the last layer stands for. */
export function grown(output: number, growth?: Growth): number {
  return growth ? growth.mean * (Math.exp(Math.min(output, growth.most)) - 1) : output;
}

/** A neuron's weighted sum. The bias, whose input is 1, is the last weight. */
export function netInput(weights: Float32Array, inputs: Float32Array | Float64Array): number {
  let sum = weights[inputs.length];
  for (let input = 0; input < inputs.length; input++) sum += weights[input] * inputs[input];
  return sum;
}

/** `netInput` for each neuron. Four sums advance together, since each alone waits on its last addition. */
function netInputs(
  neurons: readonly Float32Array[],
  inputs: Float64Array,
  nets: Float64Array,
): void {
  const width = inputs.length;
  let at = 0;
  for (; at + 4 <= neurons.length; at += 4) {
    const a = neurons[at],
      b = neurons[at + 1],
      c = neurons[at + 2],
      d = neurons[at + 3];
    let sumA = a[width],
      sumB = b[width],
      sumC = c[width],
      sumD = d[width];
    for (let input = 0; input < width; input++) {
      const value = inputs[input];
      sumA += a[input] * value;
      sumB += b[input] * value;
      sumC += c[input] * value;
      sumD += d[input] * value;
    }
    nets[at] = sumA;
    nets[at + 1] = sumB;
    nets[at + 2] = sumC;
    nets[at + 3] = sumD;
  }
  for (; at < neurons.length; at++) nets[at] = netInput(neurons[at], inputs);
}

function activate(activation: Activation, values: Float64Array): void {
  // The usual case is spelt out, as a call through the table costs more than it does.
  if (activation === "relu") {
    for (let at = 0; at < values.length; at++) values[at] = Math.max(0, values[at]);
  } else {
    const apply = ACTIVATIONS[activation];
    for (let at = 0; at < values.length; at++) values[at] = apply(values[at]);
  }
}

export function createForward(
  inputs: readonly ModelInput[],
  layers: readonly Layer[],
  { embedding, growth }: { embedding?: Embedding; growth?: Growth } = {},
): Forward {
  const stages = layers.map(({ activation, weights }) => ({
    activation,
    neurons: weights.map((neuron) => Float32Array.from(neuron)),
    outputs: new Float64Array(weights.length),
  }));
  const first = new Float64Array(layers[0].weights[0].length - 1);
  const unitsOf = unitWriter(inputs, embedding);
  return (values) => {
    first.set(unitsOf(values));
    let signal = first;
    for (const { activation, neurons, outputs } of stages) {
      netInputs(neurons, signal, outputs);
      activate(activation, outputs);
      signal = outputs;
    }
    if (growth) signal[0] = grown(signal[0], growth);
    return signal;
  };
}
