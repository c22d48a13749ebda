import { ReckonError } from "../base/errors";
import { cellsOf, codeIn, findColumn, infoOf, textColumn } from "./columns";
import { placeOfRow } from "./rows";
import type { Column, ColumnInfo, Table, TextColumn } from "./table";
import { parseDate } from "./values/dates";
import { parseNumber } from "./values/numbers";
import { foldSpelling, isMissingWord, treatAsMissing } from "./values/words";

/**
 * The column of `table` that `wanted` names, in its type, with its missing-value words and merges
 * applied. `categories` are the known spellings, which matter if case was merged.
 */
export function conformColumn(
  table: Table,
  wanted: ColumnInfo,
  categories: readonly string[] = [],
): Column {
  const found = findColumn(table, wanted.name);
  const { missing = [], decimal, dateOrder } = wanted.preparation ?? {};
  const info = infoOf(wanted);
  if (wanted.type === "text") return respell(asText(found), info, categories);
  const isDate = wanted.type === "date";
  if (found.type !== "text" && (found.type === "date") === isDate) {
    const absent = new Set(missing.map((word) => parseNumber(word, decimal)));
    const blank = (value: number): number => (absent.has(value) ? NaN : value);
    const values = absent.size > 0 ? found.values.map(blank) : found.values;
    return { ...info, type: found.type, values };
  }
  const { codes, dictionary } = asText(found);
  const parsed = dictionary.map((word) => {
    if (isMissingWord(word) || missing.includes(word)) return null;
    return isDate ? parseDate(word, dateOrder) : parseNumber(word, decimal);
  });
  const row = codes.findIndex((code) => Number.isNaN(parsed[code]));
  if (row >= 0) {
    const word = dictionary[codes[row]];
    throw new ReckonError(`"${word}" in "${wanted.name}" is not a ${isDate ? "date" : "number"}.`, {
      ...placeOfRow(table, row),
      code: "misfit",
      remedies: [treatAsMissing(word)],
    });
  }
  const values = Float64Array.from(codes, (code) => parsed[code] ?? NaN);
  return { ...info, type: isDate ? "date" : "number", values };
}

function asText(column: Column): TextColumn {
  if (column.type === "text") return column;
  const texts = cellsOf(column).map((cell) => (cell === null ? null : String(cell)));
  return textColumn(column.name, texts);
}

function respell(column: TextColumn, info: ColumnInfo, categories: readonly string[]): TextColumn {
  const { missing = [], merges = [], mergeCase } = info.preparation ?? {};
  const merged = new Map(merges);
  const spellings = mergeCase ? [...merged.values(), ...categories] : [];
  const byFold = new Map(spellings.map((word) => [foldSpelling(word), word]));
  const known = new Map<string, number>();
  const recoded = column.dictionary.map((word) => {
    if (missing.includes(word)) return -1;
    const folded = mergeCase ? byFold.get(foldSpelling(word)) : undefined;
    return codeIn(known, merged.get(word) ?? folded ?? word);
  });
  const codes = column.codes.map((code) => (code < 0 ? -1 : recoded[code]));
  return { ...info, type: "text", codes, dictionary: [...known.keys()] };
}
