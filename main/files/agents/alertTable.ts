import { type Alert, type Note, noteOf } from "../../../core/agents";
import { exactJson, notice, ReckonError } from "../../../core/base";
import { fieldText, sampleRows, Transcoder } from "../../../core/data";
import type { Json } from "../../../core/rules";
import { fileError } from "../fileError";
import { startOf } from "../startOf";
import { isAbsence } from "./rotation";

const MOST_HEADER_BYTES = 1 << 17;

/** Alerts as lines, and the header that an empty file needs before them. */
export type Spelling = (alerts: Alert[]) => Promise<{ header: string; lines: string }>;

/**
 * Spells alerts as further lines of a delimited file. Its columns are `row` and then those that
 * its header names or, in an empty file, the fields of the first alert. The header is read each
 * time, as the file may have been rotated.
 */
export async function alertTable(
  path: string,
  delimiter: string,
  note: (note: Note) => void,
): Promise<Spelling> {
  await readColumns(path, delimiter);
  const line = (cells: Json[]): string => `${cells.map(spell).join(delimiter)}\n`;
  const warned = new Set<string>();

  function warnOfStrays({ node, values }: Alert, known: Set<string>): void {
    const strays = Object.keys(values).filter((name) => !known.has(name) && !warned.has(name));
    if (strays.length === 0) return;
    for (const name of strays) warned.add(name);
    const names = strays.map((name) => `"${name}"`).join(", ");
    const remedies = [{ text: `To keep every field, give "${node}" a new file.` }];
    const message = `There is no column for ${names}.`;
    note(noteOf(node, "warning", notice("no-column", message, { file: path, remedies })));
  }

  return async (alerts) => {
    const columns = (await readColumns(path, delimiter)) ?? Object.keys(alerts[0].values);
    const known = new Set(columns);
    const lines = alerts.map((alert) => {
      warnOfStrays(alert, known);
      const { row, values } = alert;
      return line([
        row,
        ...columns.map((name) => (Object.hasOwn(values, name) ? values[name] : null)),
      ]);
    });
    return { header: line(["row", ...columns]), lines: lines.join("") };
  };
}

function spell(value: Json): string {
  if (value === null) return "";
  if (typeof value === "number") return String(value);
  return fieldText(typeof value === "string" ? value : exactJson(value));
}

/** The names after `row` in a file's first row, unless it is empty. */
async function readColumns(path: string, delimiter: string): Promise<string[] | undefined> {
  const start = await startOf(path, MOST_HEADER_BYTES).catch((error: unknown) => {
    if (isAbsence(error)) return Buffer.alloc(0);
    throw fileError(error, path);
  });
  const bytes = await new Transcoder().push(start, true);
  const isWhole = start.length < MOST_HEADER_BYTES;
  const header = sampleRows({ bytes, isWhole }, delimiter, true).at(0)?.cells;
  if (!header || header[0] === "row") return header?.slice(1);
  throw new ReckonError('This is not a table of alerts, whose first column is "row".', {
    file: path,
    hint: "Choose another file for the output.",
  });
}
