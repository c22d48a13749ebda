import {
  type Connection,
  type NetworkPicture,
  type NeuronPlace,
  pictureOf,
  type PictureRequest,
  removeConnection,
  resetNetwork,
  resetNeuron,
  restoreConnection,
} from "../learning/kinds/network/inspect/neurons";
import { asNetwork, isNetwork, widthsOf } from "../learning/kinds/network/layers";
import type { Model } from "../learning/model/model";

export type WeightEdit =
  | ({ action: "remove" | "restore" } & Connection)
  | ({ action: "resetNeuron" } & NeuronPlace)
  | { action: "resetNetwork" };

export function networkShape(model: Model): number[] | undefined {
  return isNetwork(model) ? widthsOf(model.layers) : undefined;
}

export function pictureNetwork(model: Model, request: PictureRequest): NetworkPicture {
  return pictureOf(asNetwork(model), request);
}

export function editWeights(model: Model, edit: WeightEdit, seed: number): Model {
  const network = asNetwork(model);
  switch (edit.action) {
    case "remove":
      return removeConnection(network, edit);
    case "restore":
      return restoreConnection(network, edit);
    case "resetNeuron":
      return resetNeuron(network, edit, seed);
    case "resetNetwork":
      return resetNetwork(network, seed);
  }
}
