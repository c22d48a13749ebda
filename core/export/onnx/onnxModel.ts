import { type Model, scoreNames } from "../../learning/model/model";
import { Graph } from "./graph";
import { onnxInputs } from "./inputs";
import { netInputs } from "./netInputs";
import { addOutputs, OUTPUT_NAMES } from "./outputs";
import { encodeInputs } from "./preprocessing";

const OPERATORS = { relu: "Relu", tanh: "Tanh", logistic: "Sigmoid", linear: "Identity" };

/** The model, from raw columns to prediction, as an ONNX file. */
export function toOnnx(model: Model): Uint8Array {
  const { layers, output } = model;
  const inputs = onnxInputs(model);
  const graph = new Graph(new Set([...inputs.map(({ name }) => name), ...OUTPUT_NAMES]));
  const units = encodeInputs(graph, inputs, model);
  const isShared = output.task === "classification" && output.normalise === "share";
  const last = layers.reduce((signal, layer, index) => {
    const net = netInputs(graph, signal, layer.weights, index === 0 ? units.positions : undefined);
    // Shares divide by a sum that may be tiny, and the float logistic is too coarse near 0.
    const needsDouble = isShared && index === layers.length - 1;
    return graph.node(OPERATORS[layer.activation], [needsDouble ? graph.cast(net, "double") : net]);
  }, units.value);
  addOutputs(graph, last, output);
  return graph.toBytes({ outputs: JSON.stringify(scoreNames(output)), task: output.task });
}
