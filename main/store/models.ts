import * as z from "zod";
import type { Model } from "../../core/networks/model/model";
import { parseModel } from "../../core/networks/model/modelFile";
import type { StoreClient } from "./protocol";
import { readContent } from "./content";
import { damagedProject } from "./storeError";

const storedModel = z.looseObject({ model: z.looseObject({}) });

/** A model item's body holds the JSON of a model file under `model`. */
export async function loadModel(store: StoreClient, version: number): Promise<Model> {
  const stored = storedModel.safeParse(await readContent(store, version));
  if (!stored.success) throw damagedProject();
  return parseModel(JSON.stringify(stored.data.model), "The project's model");
}
