import type {
  ClassOutput,
  LabelOutput,
  Layer,
  Model,
  ValueOutput,
} from "../../networks/model/model";
import { scoreNames } from "../../networks/model/model";
import { LEAST_SHARE } from "../../networks/predict/decode";
import { onnxInputs, OUTPUT_NAMES } from "./columns";
import { Graph } from "./graph";
import { encodeInputs } from "./preprocessing";

const OPERATORS = { relu: "Relu", tanh: "Tanh", logistic: "Sigmoid", linear: "Identity" };

/** The model, from raw columns to prediction, as an ONNX file. */
export function toOnnx(model: Model): Uint8Array {
  const { layers, output } = model;
  const inputs = onnxInputs(model);
  const graph = new Graph(new Set([...inputs.map(({ name }) => name), ...OUTPUT_NAMES]));
  const names = new Map(inputs.map(({ column, name, type }) => [column, graph.input(name, type)]));
  const units = encodeInputs(graph, names, model);
  const isShared = output.task === "classification" && output.normalise === "share";
  const last = layers.reduce((signal, layer, index) => {
    const net = netInputs(graph, signal, layer, index === 0 ? units.positions : undefined);
    // Shares divide by a sum that may be tiny, and the float logistic is too coarse near 0.
    const needsDouble = isShared && index === layers.length - 1;
    return graph.node(OPERATORS[layer.activation], [needsDouble ? graph.cast(net, "double") : net]);
  }, units.value);
  if (output.task === "classification") addClasses(graph, last, output);
  else if (output.task === "regression") addValues(graph, last, output);
  else addLabels(graph, last, output);
  return graph.toBytes({ outputs: JSON.stringify(scoreNames(output)), task: output.task });
}

function netInputs(graph: Graph, signal: string, { weights }: Layer, order?: number[]): string {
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

function addClasses(
  graph: Graph,
  last: string,
  { classes, normalise, positive }: ClassOutput,
): void {
  const scores =
    normalise === "softmax" ? graph.node("Softmax", [last], { axis: 1 }) : shares(graph, last);
  const best = (among: string): string => graph.node("ArgMax", [among], { axis: 1, keepdims: 0 });
  let chosen: string;
  if (positive) {
    const index = graph.constant("int64", [positive.index], []);
    const own = graph.cast(graph.node("Gather", [scores, index], { axis: 1 }), "double");
    const isShort = graph.node("Less", [own, graph.constant("double", [positive.cutoff])]);
    const handicap = graph.constant(
      "float",
      classes.map((_, at) => (at === positive.index ? 2 : 0)),
    );
    chosen = graph.node("Where", [isShort, best(graph.node("Sub", [scores, handicap])), index]);
  } else chosen = best(scores);
  graph.output("scores", scores, "float", [classes.length]);
  graph.output(
    "prediction",
    graph.node("Gather", [graph.texts(classes.map(String)), chosen]),
    "string",
    [],
  );
}

function shares(graph: Graph, outputs: string): string {
  const parts = graph.node("Add", [outputs, graph.constant("double", [LEAST_SHARE])]);
  const total = graph.node("ReduceSum", [parts, graph.constant("int64", [1])]);
  return graph.cast(graph.node("Div", [parts, total]), "float");
}

function addValues(graph: Graph, last: string, { targets }: ValueOutput): void {
  const all = (field: "center" | "scale"): string =>
    graph.constant(
      "double",
      targets.map((target) => target[field]),
    );
  const spread = graph.node("Mul", [graph.cast(last, "double"), all("scale")]);
  const values = graph.node("Add", [spread, all("center")]);
  for (const name of OUTPUT_NAMES) graph.output(name, values, "double", [targets.length]);
}

function addLabels(graph: Graph, scores: string, { labels, threshold }: LabelOutput): void {
  const least = netInputs(graph, scores, { activation: "linear", weights: [threshold] });
  const chosen = graph.cast(graph.node("Greater", [scores, least]), "int64");
  graph.output("scores", scores, "float", [labels.length]);
  graph.output("prediction", chosen, "int64", [labels.length]);
}
