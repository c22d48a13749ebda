import { ReckonError } from "../../base";
import { kindOf, type Model, scoreNames } from "../../learning";
import { Graph } from "./graph";
import { onnxInputs } from "./inputs";
import { addOutputs, OUTPUT_NAMES } from "./outputs";
import { encodeInputs } from "./preprocessing";

/** The model, from raw columns to prediction, as an ONNX file. */
export function toOnnx(model: Model): Uint8Array {
  const { algorithm, output } = model;
  const { exports } = kindOf(algorithm);
  if (!exports.onnx) throw new ReckonError(`A model by ${algorithm} cannot be exported as ONNX.`);
  const inputs = onnxInputs(model);
  const graph = new Graph(new Set([...inputs.map(({ name }) => name), ...OUTPUT_NAMES]));
  addOutputs(graph, exports.onnx(model, graph, encodeInputs(graph, inputs, model)), output);
  return graph.toBytes({ outputs: JSON.stringify(scoreNames(output)), task: output.task });
}
