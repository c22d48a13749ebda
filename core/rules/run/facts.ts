import { ReckonError } from "../../base/errors";
import { nearestName, suggestName } from "../../base/suggest";
import { LimitError } from "../runtime/errors";
import type { Outline } from "../runtime/program";
import type { Runtime } from "../runtime/runtime";
import type { ClassInfo } from "../runtime/values";
import { columnReader, inRow, type Rows } from "./rows";

export function findClass({ classes }: Outline, name: string): ClassInfo {
  const found = classes.find((type) => type.name === name);
  if (found) return found;
  const names = classes.map((type) => type.name);
  throw new ReckonError(`The ruleset has no class "${name}".`, { hint: suggestName(name, names) });
}

/** Asserts a fact for each row. A field without a column takes its initial value. */
export function assertRows(className: string, rows: Rows, runtime: Runtime): void {
  const type = findClass(runtime.outline, className);
  if (rows.count === 0) return;
  checkColumns(type, rows, runtime);
  const Class = runtime.program.classes[type.index];
  const readers = type.fields.map((field) =>
    rows.names.includes(field.name) ? columnReader(rows, field) : () => undefined,
  );
  let row = 0;
  try {
    for (; row < rows.count; row++) {
      runtime.memory.assert(new Class(...readers.map((read) => read(row, runtime))));
    }
  } catch (error) {
    throw error instanceof LimitError ? error : inRow(error, rows, row);
  }
}

function checkColumns({ name, fields, needed }: ClassInfo, rows: Rows, runtime: Runtime): void {
  const wanted = fields.map((field) => field.name);
  const absent = wanted.filter((field) => !rows.names.includes(field));
  const spare = rows.names.filter((column) => !wanted.includes(column));
  if (absent.length > 0 && absent.length === wanted.length) {
    throw new ReckonError(`No column is named like a field of ${name} (${wanted.join(", ")}).`, {
      file: rows.file,
      hint: suggestName(wanted[0], spare),
    });
  }
  for (const field of absent) {
    const nearest = nearestName(field, spare);
    const lack = `The field "${field}" of ${name} has no column`;
    if (nearest !== undefined) runtime.warn(`${lack}. Is "${nearest}" meant for it?`, "no-column");
    else if (needed.includes(field))
      runtime.warn(`${lack}, so the rules that test it find it unknown.`, "no-column");
  }
}
