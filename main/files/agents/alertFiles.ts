import { appendFile, realpath, stat } from "node:fs/promises";
import type { Alert } from "../../../core/agents/nodes/output";
import { ReckonError } from "../../../core/base/errors";
import { fieldText } from "../../../core/data/formats/delimited/cellText";
import type { Json } from "../../../core/rules/runtime/outside";
import { fileError } from "../fileError";

export const alertJson = ({ node, row, values }: Alert): string =>
  JSON.stringify({ node, row, values });

/** Appends alerts to their outputs' files, and gives back those whose output has none. */
export type AlertFiles = (alerts: readonly Alert[]) => Promise<Alert[]>;

/** `paths` are by output. None may be among `inputs`, the files that the agent reads. */
export async function openAlertFiles(
  paths: ReadonlyMap<string, string>,
  inputs: readonly string[],
): Promise<AlertFiles> {
  const real = (path: string): Promise<string> => realpath(path).catch(() => path);
  const taken = await Promise.all(inputs.map(real));
  const writers = new Map<string, (alerts: Alert[]) => string>();
  for (const path of new Set(paths.values())) {
    if (taken.includes(await real(path))) {
      const hint = "Choose another file for the output.";
      throw new ReckonError("The agent would add to a file that it reads.", { file: path, hint });
    }
    await append(path, "");
    const delimiter = /\.csv$/i.test(path) ? "," : /\.tsv$/i.test(path) ? "\t" : undefined;
    writers.set(path, delimiter ? delimited(delimiter, (await stat(path)).size === 0) : jsonLines);
  }
  return async (alerts) => {
    for (const [path, spell] of writers) {
      const own = alerts.filter(({ node }) => paths.get(node) === path);
      if (own.length > 0) await append(path, spell(own));
    }
    return alerts.filter(({ node }) => !paths.has(node));
  };
}

function append(path: string, text: string): Promise<void> {
  return appendFile(path, text).catch((error: unknown) => {
    throw fileError(error, path);
  });
}

const jsonLines = (alerts: Alert[]): string => alerts.map((alert) => `${alertJson(alert)}\n`).join("");

/** The columns are `row` and the fields of the run's first alert. */
function delimited(delimiter: string, needsHeader: boolean): (alerts: Alert[]) => string {
  let names: string[] | undefined;
  const cell = (value: Json | undefined): string => {
    if (value === null || value === undefined) return "";
    if (typeof value === "number") return String(value);
    return fieldText(typeof value === "string" ? value : JSON.stringify(value));
  };
  return (alerts) => {
    const isFirst = names === undefined;
    const columns = (names ??= Object.keys(alerts[0].values));
    const lines = alerts.map(({ row, values }): Json[] => [
      row,
      ...columns.map((name) => (Object.hasOwn(values, name) ? values[name] : null)),
    ]);
    if (isFirst && needsHeader) lines.unshift(["row", ...columns]);
    return lines.map((line) => `${line.map(cell).join(delimiter)}\n`).join("");
  };
}
