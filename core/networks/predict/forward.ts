import type { Activation, Layer } from "../model/model";

export const ACTIVATIONS: Record<Activation, (net: number) => number> = {
  relu: (net) => Math.max(0, net),
  tanh: Math.tanh,
  logistic: (net) => 1 / (1 + Math.exp(-net)),
  linear: (net) => net,
};

/** A neuron's weighted sum. The bias, whose input is 1, is the last weight. */
export function netInput(weights: Float32Array, inputs: Float32Array | Float64Array): number {
  let sum = weights[inputs.length];
  for (let input = 0; input < inputs.length; input++) sum += weights[input] * inputs[input];
  return sum;
}

/** The network as a function from encoded inputs to the last layer's outputs, valid until the next call. */
export function createForward(layers: readonly Layer[]): (units: Float32Array) => Float64Array {
  const stages = layers.map(({ activation, weights }) => ({
    activate: ACTIVATIONS[activation],
    neurons: weights.map((neuron) => Float32Array.from(neuron)),
    outputs: new Float64Array(weights.length),
  }));
  const first = new Float64Array(layers[0].weights[0].length - 1);
  return (units) => {
    first.set(units);
    let signal = first;
    for (const { activate, neurons, outputs } of stages) {
      for (let neuron = 0; neuron < neurons.length; neuron++) {
        outputs[neuron] = activate(netInput(neurons[neuron], signal));
      }
      signal = outputs;
    }
    return signal;
  };
}
