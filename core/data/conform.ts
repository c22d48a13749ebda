import { ReckonError } from "../base";
import { cellsOf, codeIn, findColumn, infoOf, textColumn } from "./columns";
import { type Quantity, QUANTITY_NOUNS, quantityReader, spellingReader } from "./rawValues";
import { refuseOpenOrder } from "./read/dateQuestion";
import { placeOfRow, wordsAsGiven } from "./rows";
import type { Column, ColumnInfo, Table, TextColumn } from "./table";
import { formatDate } from "./values/dates";
import { treatAsMissing } from "./values/words";

/** A column as a model wants it, with the categories that it knows. */
export type WantedColumn = ColumnInfo & { categories?: readonly string[] };

/** The column of `table` that `wanted` names, in its type, with its missing words and merges applied. */
export function conformColumn(table: Table, wanted: WantedColumn): Column {
  const found = findColumn(table, wanted.name);
  const info = infoOf(wanted);
  if (wanted.type === "text") return { ...info, ...respell(asText(found), wanted) };
  const type = wanted.type === "date" ? "date" : "number";
  const isWhole = type === "number" && found.type === "integer";
  return { ...info, type: isWhole ? "integer" : type, values: readQuantities(table, wanted, type) };
}

/** The values of the column that `wanted` names. One that is not of that type is an error. */
export function readQuantities(
  table: Table,
  { name, preparation }: ColumnInfo,
  type: Quantity,
): Float64Array {
  const found = findColumn(table, name);
  const read = quantityReader(type, preparation);
  const refuse = (word: unknown, row: number): never => {
    throw new ReckonError(`"${String(word)}" in "${name}" is not ${QUANTITY_NOUNS[type]}.`, {
      ...placeOfRow(table, row),
      code: "misfit",
      remedies: [treatAsMissing(String(word))],
    });
  };
  if (found.type === "text") {
    if (type !== "number" && !preparation?.dateOrder) refuseOpenOrder(found);
    const parsed = wordsAsGiven(found).map(read);
    return Float64Array.from(found.codes, (code, row) =>
      code < 0 ? NaN : (parsed[code] ?? refuse(found.dictionary[code], row)),
    );
  }
  const isDate = found.type === "date";
  if (type === (isDate ? "date" : "number") && !preparation?.missing?.length) return found.values;
  return found.values.map((value, row) => {
    if (Number.isNaN(value)) return NaN;
    return (
      read(isDate ? new Date(value) : value) ?? refuse(isDate ? formatDate(value) : value, row)
    );
  });
}

function asText(column: Column): TextColumn {
  if (column.type === "text") return column;
  const texts = cellsOf(column).map((cell) => (cell === null ? null : String(cell)));
  return textColumn(column.name, texts);
}

function respell(
  column: TextColumn,
  { preparation, categories }: WantedColumn,
): Pick<TextColumn, "type" | "codes" | "dictionary"> {
  const known = new Map<string, number>();
  const recoded = column.dictionary
    .map(spellingReader(preparation, categories))
    .map((word) => (word === null ? -1 : codeIn(known, word)));
  const codes = column.codes.map((code) => (code < 0 ? -1 : recoded[code]));
  return { type: "text", codes, dictionary: [...known.keys()] };
}
