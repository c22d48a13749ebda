import type { Model } from "../../core/learning/model/model";
import { parseModel } from "../../core/learning/model/modelFile";
import { type ReadyModel, readyModel } from "../../core/learning/model/answers";
import { readText } from "./readText";

export async function readModel(path: string): Promise<Model> {
  return parseModel(await readText(path), path);
}

export async function readReadyModel(path: string): Promise<ReadyModel> {
  return readyModel(await readModel(path));
}
