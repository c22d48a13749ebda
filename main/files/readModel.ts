import type { Model } from "../../core/networks/model/model";
import { parseModel } from "../../core/networks/model/modelFile";
import { readText } from "./readText";

export async function readModel(path: string): Promise<Model> {
  return parseModel(await readText(path), path);
}
