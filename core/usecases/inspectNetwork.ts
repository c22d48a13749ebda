import type { Connection, Model, NetworkPicture, NeuronPlace, PictureRequest } from "../learning";
import {
  asNetwork,
  isNetwork,
  pictureOf,
  removeConnection,
  resetNetwork,
  resetNeuron,
  restoreConnection,
  widthsOf,
  withEditedRecord,
  withoutRecipe,
} from "../learning";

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
  const network = asNetwork(withEditedRecord(withoutRecipe(model)));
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
