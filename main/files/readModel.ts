import type { Model } from "../../core/learning/model/model";
import { parseModel } from "../../core/learning/model/modelFile";
import { readText } from "./readText";

export async function readModel(path: string): Promise<Model> {
  return parseModel(await readText(path), path);
}
