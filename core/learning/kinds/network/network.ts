import { countOf } from "../../../base";
import { pythonForward } from "../../../formula";
import { fitInputs, MOST_PLAIN_CATEGORIES } from "../../dataset/fitInputs";
import type { ModelKind } from "../kind";
import { boundsOf } from "./bounds";
import { createForward } from "./forward";
import { FORWARD_SOURCE } from "./generated/forwardSource";
import { kernelScorer } from "./kernels/workspace";
import { BODY_SCHEMA, bodyFault, type NetworkBody, totalWeights, widthsOf } from "./layers";
import { networkInOnnx } from "./onnx";
import { NETWORK_SETTINGS, type NetworkSettings, planNetwork, varyNetwork } from "./settings";
import { networkInSql } from "./sql";
import { TRAINERS } from "./trainers";
import { fit } from "./training/fit";

/** Fully connected layers of neurons. */
export const network: ModelKind<NetworkBody, NetworkSettings> = {
  title: "Network",
  structureHint: "Units that the columns give, hidden neurons, outputs.",
  algorithms: Object.keys(TRAINERS),
  usualAlgorithm: (task) => (task === "multilabel" ? "bpmll" : "adam"),
  settings: NETWORK_SETTINGS,
  body: BODY_SCHEMA,
  faultIn: bodyFault,

  fitInputs: (columns, rows, algorithm) =>
    fitInputs(
      columns,
      rows,
      TRAINERS[algorithm].inputScaling,
      TRAINERS[algorithm].update === "online" ? MOST_PLAIN_CATEGORIES : undefined,
    ),
  plan: planNetwork,
  fit,
  recruits: true,
  readsOverflow: true,
  learnsThreshold: (algorithm) => TRAINERS[algorithm].fitsThreshold,
  settingsOf({ embedding, layers }) {
    const hidden = widthsOf(layers).slice(1, -1);
    const [{ activation }] = layers;
    return {
      embedding: embedding?.size ?? 0,
      hidden,
      ...(hidden.length > 0 && activation !== "linear" && { activation }),
    };
  },
  vary: varyNetwork,

  forward: (model) => createForward(model.inputs, model.layers, model),
  bounds: boundsOf,
  scorer: kernelScorer,
  cost: ({ layers }) => totalWeights(layers),
  describe({ embedding, layers, growth }) {
    const activations = layers.map(({ activation }) => activation).join(", ");
    return [
      `The network's layers are ${widthsOf(layers).join("–")}, with ${countOf(totalWeights(layers), "weight")}. Their activations are ${activations}.`,
      ...(embedding ? ["Each column enters through a learnt embedding."] : []),
      ...(growth ? ["The last layer gives a logarithm, as the target is skewed."] : []),
    ].join(" ");
  },
  exports: {
    js({ embedding, layers, growth }) {
      const lean = layers.map(({ activation, weights }) => ({ activation, weights }));
      return `${FORWARD_SOURCE}(inputs, ${JSON.stringify(lean)}, ${JSON.stringify({ embedding, growth })})`;
    },
    onnx: networkInOnnx,
    sql: networkInSql,
    python: ({ inputs, embedding, layers, growth }) =>
      pythonForward("_network", {
        inputs: inputs.map(({ flagged, ...input }) =>
          input.type === "category"
            ? { flagged, shares: input.shares }
            : { flagged, center: input.center, scale: input.scale, median: input.median },
        ),
        layers: layers.map(({ activation, weights }) => ({ activation, weights })),
        lookups: embedding?.lookups,
        growth,
      }),
  },
};
