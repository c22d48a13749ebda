import type { Alert } from "../../../core/agents/nodes/output";
import { type Note, noteOf } from "../../../core/agents/running/pipeline";
import { ReckonError } from "../../../core/base/errors";
import { notice } from "../../../core/base/notices";
import { fieldText } from "../../../core/data/formats/delimited/cellText";
import { sampleRows } from "../../../core/data/formats/delimited/dialect";
import { Transcoder } from "../../../core/data/read/text";
import type { Json } from "../../../core/rules/runtime/outside";
import { fileError } from "../fileError";
import { startOf } from "../startOf";

const MOST_HEADER_BYTES = 1 << 20;

/**
 * Spells alerts as further lines of a delimited file. Its columns are `row` and then those that
 * its header names or, in an empty file, the fields of the first alert.
 */
export async function alertTable(
  path: string,
  delimiter: string,
  note: (note: Note) => void,
): Promise<(alerts: Alert[]) => string> {
  const header = await readHeader(path, delimiter);
  if (header && header[0] !== "row") {
    throw new ReckonError('This is not a table of alerts, whose first column is "row".', {
      file: path,
      hint: "Choose another file for the output.",
    });
  }
  const line = (cells: Json[]): string => `${cells.map(spell).join(delimiter)}\n`;
  let columns = header?.slice(1);
  let known = new Set(columns);

  function warnOfStrays({ node, values }: Alert): void {
    const strays = Object.keys(values).filter((name) => !known.has(name));
    if (strays.length === 0) return;
    for (const name of strays) known.add(name);
    const names = strays.map((name) => `"${name}"`).join(", ");
    const remedies = [{ text: `To keep every field, give "${node}" a new file.` }];
    const message = `There is no column for ${names}.`;
    note(noteOf(node, "warning", notice("no-column", message, { file: path, remedies })));
  }

  return (alerts) => {
    let text = "";
    if (!columns) {
      columns = Object.keys(alerts[0].values);
      known = new Set(columns);
      text = line(["row", ...columns]);
    }
    for (const alert of alerts) {
      warnOfStrays(alert);
      const { row, values } = alert;
      text += line([
        row,
        ...columns.map((name) => (Object.hasOwn(values, name) ? values[name] : null)),
      ]);
    }
    return text;
  };
}

function spell(value: Json): string {
  if (value === null) return "";
  if (typeof value === "number") return String(value);
  return fieldText(typeof value === "string" ? value : JSON.stringify(value));
}

/** The names in a file's first row, unless it is empty. */
async function readHeader(path: string, delimiter: string): Promise<string[] | undefined> {
  const start = await startOf(path, MOST_HEADER_BYTES).catch((error: unknown) => {
    throw fileError(error, path);
  });
  const bytes = await new Transcoder().push(start, true);
  const isWhole = start.length < MOST_HEADER_BYTES;
  return sampleRows({ bytes, isWhole }, delimiter, true).at(0)?.cells;
}
