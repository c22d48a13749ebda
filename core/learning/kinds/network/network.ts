import { countOf } from "../../../base";
import { fitInputs } from "../../dataset/fitInputs";
import { onnxUnits } from "../../model/onnxUnits";
import type { ModelKind } from "../kind";
import { createForward } from "./forward";
import { FORWARD_SOURCE } from "./generated/forwardSource";
import { helpWithBatches } from "./kernels/batchThreads";
import { kernelScorer } from "./kernels/workspace";
import { layerFault, layersSchema, type NetworkBody, totalWeights, widthsOf } from "./layers";
import { NETWORK_SETTINGS, type NetworkSettings, planNetwork, varyNetwork } from "./settings";
import { TRAINERS } from "./trainers";
import { fit } from "./training/fit";

const ONNX_OPERATORS = { relu: "Relu", tanh: "Tanh", logistic: "Sigmoid", linear: "Identity" };

/** Fully connected layers of neurons. */
export const network: ModelKind<NetworkBody, NetworkSettings> = {
  title: "Network",
  structureHint: "Inputs, hidden neurons, outputs. Each category is an input.",
  algorithms: Object.keys(TRAINERS),
  usualAlgorithm: (task) => (task === "multilabel" ? "bpmll" : "adam"),
  settings: NETWORK_SETTINGS,
  body: { layers: layersSchema },
  faultIn: layerFault,

  fitInputs: (columns, rows, algorithm) =>
    fitInputs(columns, rows, TRAINERS[algorithm].inputScaling),
  plan: planNetwork,
  fit,
  help: helpWithBatches,
  readsOverflow: true,
  learnsThreshold: (algorithm) => TRAINERS[algorithm].fitsThreshold,
  settingsOf({ layers }) {
    const hidden = widthsOf(layers).slice(1, -1);
    const [{ activation }] = layers;
    return { hidden, ...(hidden.length > 0 && activation !== "linear" && { activation }) };
  },
  vary: varyNetwork,

  forward: ({ inputs, layers }) => createForward(inputs, layers),
  scorer: kernelScorer,
  cost: ({ layers }) => totalWeights(layers),
  describe({ layers }) {
    const activations = layers.map(({ activation }) => activation).join(", ");
    return `The network's layers are ${widthsOf(layers).join("–")}, with ${countOf(totalWeights(layers), "weight")}. Their activations are ${activations}.`;
  },
  exports: {
    js({ layers }) {
      const lean = layers.map(({ activation, weights }) => ({ activation, weights }));
      return `${FORWARD_SOURCE}(inputs, ${JSON.stringify(lean)})`;
    },
    onnx({ inputs, layers, output }, graph, values) {
      const units = onnxUnits(graph, inputs, values);
      const givesShares = output.task === "classification" && output.normalise === "share";
      return layers.reduce((signal, { weights, activation }, index) => {
        const net = graph.weightedSums(signal, weights, index === 0 ? units.positions : undefined);
        // Shares divide by a sum that may be tiny, and the float logistic is too coarse near 0.
        const needsDouble = givesShares && index === layers.length - 1;
        return graph.node(ONNX_OPERATORS[activation], [
          needsDouble ? graph.cast(net, "double") : net,
        ]);
      }, units.value);
    },
  },
};
