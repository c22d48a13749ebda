// Columns that pass through a step keep their type, role and preparation.
import { codeIn, infoOf } from "../columns";
import { tidyText } from "../explore/cellEdits";
import { needsHistory } from "../preparation";
import type { Column, NumericColumn } from "../table";

/** The column at these rows. A row of NaN gives a missing value. */
export function gather(column: Column, rows: Float64Array): Column {
  const count = rows.length;
  if (column.type !== "text") {
    const values = new Float64Array(count);
    const from = column.values;
    for (let at = 0; at < count; at++) values[at] = rows[at] >= 0 ? from[rows[at]] : NaN;
    return { ...column, values };
  }
  const codes = new Int32Array(count);
  const from = column.codes;
  for (let at = 0; at < count; at++) codes[at] = rows[at] >= 0 ? from[rows[at]] : -1;
  // It stays text even if its stray words are gone, as it does in SQL.
  const tidy = tidyText({ ...column, codes, strayWords: undefined });
  const strayWords = column.strayWords?.filter(
    (word) => tidy.type === "text" && tidy.dictionary.includes(word),
  );
  if (strayWords?.length) tidy.strayWords = strayWords;
  else delete tidy.strayWords;
  return tidy;
}

export const sortOf = ({ type }: Column): "number" | "text" | "date" =>
  type === "integer" ? "number" : type;

/** Values that came back from SQL, described as the column that they were taken from. */
export function restored(values: Column, source: Column): Column {
  if (sortOf(values) !== sortOf(source)) return values;
  const info = { ...infoOf(source), name: values.name };
  if (values.type !== "text") {
    const { type, kind } = values.type === "number" && source.type === "integer" ? values : source;
    return { ...info, type, kind, values: values.values } as NumericColumn;
  }
  const { codes, dictionary } = values;
  if (source.type !== "text" || !source.declared)
    return { ...info, type: "text", codes, dictionary };
  const known = new Map(source.dictionary.map((word, code) => [word, code]));
  const recoded = dictionary.map((word) => codeIn(known, word));
  const declared = codes.map((code) => (code < 0 ? -1 : recoded[code]));
  return { ...info, type: "text", codes: declared, dictionary: [...known.keys()] };
}

export function withoutFormula(column: Column): Column {
  if (!column.preparation?.derived) return column;
  const plain = { ...column };
  delete plain.preparation;
  return plain;
}

/**
 * For columns whose rows were chosen together. A formula stays one only if it would give the same
 * values here: it reads only its own row, and its sources came along. Others keep their values.
 */
export function withValidFormulas(columns: Column[]): Column[] {
  const present = new Set<string>();
  return columns.map((column) => {
    const sources = column.preparation?.derived?.sources ?? [];
    const holds = !needsHistory(column) && sources.every(({ name }) => present.has(name));
    if (holds) present.add(column.name);
    return holds ? column : withoutFormula(column);
  });
}
