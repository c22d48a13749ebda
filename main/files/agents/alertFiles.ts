import { appendFile, open, realpath } from "node:fs/promises";
import type { Alert } from "../../../core/agents/nodes/output";
import type { Note } from "../../../core/agents/running/pipeline";
import { ReckonError } from "../../../core/base/errors";
import { fileError } from "../fileError";
import { alertTable } from "./alertTable";

export const alertJson = ({ node, row, values }: Alert): string =>
  JSON.stringify({ node, row, values });

/** Appends alerts to their outputs' files, and gives back those whose output has none. */
export type AlertFiles = (alerts: readonly Alert[]) => Promise<Alert[]>;

/** `paths` are by output. None may be among `inputs`, the files that the agent reads. */
export async function openAlertFiles(
  paths: ReadonlyMap<string, string>,
  inputs: readonly string[],
  note: (note: Note) => void,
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
    writers.set(path, delimiter ? await alertTable(path, delimiter, note) : jsonLines);
    if (await endsInLine(path)) await append(path, "\n");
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

/** As a file does that a full disk or a kill cut short. The next alert must not join that line. */
async function endsInLine(path: string): Promise<boolean> {
  const file = await open(path).catch(() => undefined); // it may be only writable
  try {
    const size = (await file?.stat())?.size;
    if (!file || !size) return false;
    const { buffer } = await file.read(Buffer.alloc(1), 0, 1, size - 1);
    return !/[\r\n]/.test(buffer.toString());
  } finally {
    await file?.close();
  }
}

const jsonLines = (alerts: Alert[]): string =>
  alerts.map((alert) => `${alertJson(alert)}\n`).join("");
