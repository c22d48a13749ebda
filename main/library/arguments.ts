// Plain JavaScript has no type checker, so the library checks what it is given.
import { ReckonError } from "../../core/base";
import { type DataSet, SeriesTable, type Table, tableFromRows } from "../../core/data";
import type { Model } from "../../core/learning";
import { openRows, type RowObject } from "../../core/rules";

/** A table, or an object for each row with its values by column name. */
export type Data = Table | readonly object[];

/** Rows stay objects, since rules may read lists and objects in them. */
export function checkedData(data: Data): Table | readonly RowObject[] {
  if (Array.isArray(data)) return data as RowObject[];
  if (Array.isArray((data as Partial<Table> | undefined)?.columns) && "rowCount" in data)
    return data;
  throw new ReckonError("The data must be a table or an array of rows.", {
    hint:
      data instanceof SeriesTable
        ? "Call its toTable()."
        : "For a file, write: const { table } = await readTable(path).",
  });
}

export function isDataSet(data: unknown): data is DataSet {
  return data instanceof Object && "blocks" in data;
}

export function toTable(data: Data): Table {
  const checked = checkedData(data);
  return "columns" in checked ? checked : tableFromRows(checked, openRows(checked).names);
}

export function checkedModel(model: Model): Model {
  if ((model as Partial<Model> | undefined)?.format === "reckon-model") return model;
  throw new ReckonError("This is not a model.", {
    hint: "Write: const { model } = await train(…), or const model = await readModel(path).",
  });
}

export function checkedText(text: string, what: string): string {
  if (typeof text === "string") return text;
  throw new ReckonError(`${what} must be a string.`, {
    hint: 'For a file, write: await readFile(path, "utf8").',
  });
}

/** Does `work`, and calls `stop` if the signal aborts meanwhile. One that has aborted already throws. */
export async function stoppedBy<Result>(
  signal: AbortSignal | undefined,
  stop: () => void,
  work: () => Promise<Result>,
): Promise<Result> {
  signal?.throwIfAborted();
  signal?.addEventListener("abort", stop);
  try {
    return await work();
  } finally {
    signal?.removeEventListener("abort", stop);
  }
}
