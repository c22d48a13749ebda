import type { Graph } from "./graph";

/** Each neuron's weighted sum; its bias is its last weight. `order` says which input each column of `signal` is. */
export function netInputs(
  graph: Graph,
  signal: string,
  weights: number[][],
  order?: number[],
): string {
  const width = weights[0].length - 1;
  const matrix = new Float32Array(weights.length * width);
  weights.forEach((neuron, unit) => {
    for (let at = 0; at < width; at++) matrix[unit * width + at] = neuron[order?.[at] ?? at];
  });
  const factors = graph.constant("float", matrix, [weights.length, width]);
  const biases = graph.constant(
    "float",
    weights.map((neuron) => neuron[width]),
  );
  return graph.node("Gemm", [signal, factors, biases], { transB: 1 });
}
