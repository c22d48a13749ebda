import { existsSync } from "node:fs";
import type { ReadOptions } from "../../core/data";
import { labelsInXml } from "../../core/learning";
import { readText } from "./readText";

export async function readLabels(path: string): Promise<string[]> {
  return labelsInXml(await readText(path), path);
}

/** The Mulan XML file that has a data file's name, less any `-train` or `-test`. */
export function labelFileBeside(dataPath: string): string | undefined {
  const stem = dataPath.replace(/(\.\w+)?(\.gz)?$/i, "");
  return [stem, stem.replace(/[-_](train|test)$/i, "")]
    .map((name) => `${name}.xml`)
    .find(existsSync);
}

export async function labelsBeside(dataPath: string): Promise<string[] | undefined> {
  const path = labelFileBeside(dataPath);
  return path === undefined ? undefined : readLabels(path);
}

/** `options` with the labels beside a data file as outputs, unless they have been given a role. */
export async function withLabelRoles(dataPath: string, options: ReadOptions): Promise<ReadOptions> {
  // An XML file of the same name may be about something else.
  const labels = await labelsBeside(dataPath).catch(() => undefined);
  if (!labels) return options;
  const roles = labels.map((name) => ({ name, role: "output" as const, optional: true }));
  return { ...options, columns: [...roles, ...(options.columns ?? [])] };
}
