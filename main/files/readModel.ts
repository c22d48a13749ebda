import { type Model, parseModel, readyModel, type ReadyModel } from "../../core/learning";
import { readText } from "./readText";

export async function readModel(path: string): Promise<Model> {
  return parseModel(await readText(path), path);
}

export async function readReadyModel(path: string): Promise<ReadyModel> {
  return readyModel(await readModel(path));
}
