import { existsSync } from "node:fs";
import { labelsInXml } from "../../core/networks/problem/labels";
import { readText } from "./readText";

export async function readLabels(path: string): Promise<string[]> {
  return labelsInXml(await readText(path), path);
}

/** The labels in the Mulan XML file that has a data file's name, less any `-train` or `-test`. */
export async function labelsBeside(dataPath: string): Promise<string[] | undefined> {
  const stem = dataPath.replace(/(\.\w+)?(\.gz)?$/i, "");
  const path = [stem, stem.replace(/[-_](train|test)$/i, "")]
    .map((name) => `${name}.xml`)
    .find(existsSync);
  return path === undefined ? undefined : readLabels(path);
}
