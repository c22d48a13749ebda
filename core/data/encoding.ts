import { checkChoice } from "../base/choices";
import { ReckonError } from "../base/errors";
import { sum } from "../base/numbers";
import { countOf } from "../base/words";
import { noSuchColumn } from "./columns";
import type { DataSet } from "./dataSet";
import type { Row } from "./rows";
import { fitScaling, scale, type Scaling, unscale } from "./scaling";
import { Moments } from "./series/moments";
import type { Cell, Column, ColumnInfo, ColumnRole, Table } from "./table";
import { formatDate, parseDate } from "./values/dates";
import { quoted } from "./values/words";

const MOST_CATEGORIES = 10_000;

/** A column as one scaled unit, or as a unit for each of its categories. Plain JSON. */
export type EncodedColumn =
  | { name: string; type: "number" | "date"; scaling: Scaling }
  | { name: string; type: "category"; categories: (string | number)[] };

/** How rows become lists of numbers for a network of one's own, and back. Plain JSON. */
export interface Encoding {
  columns: EncodedColumn[];
  /** The length of an encoded row. */
  width: number;
}

export interface EncodingOptions {
  /** The columns to encode: their names, or a role. The default is the role `input`. */
  columns?: readonly string[] | ColumnRole;
  /** Standard scores, the default; or `able`: minimum → 0.1, mean → 0.5, maximum → 0.9. */
  scaling?: Scaling["method"];
}

/** Fits to every row of a table or, block by block, of a data set. `train` needs none of this. */
export async function fitEncoding(
  data: Table | DataSet,
  { columns: wanted = "input", scaling = "standard" }: EncodingOptions = {},
): Promise<Encoding> {
  checkChoice(scaling, ["standard", "able"], "scaling");
  const tallies = positionsOf(data.columns, wanted).map((position) => ({
    position,
    moments: new Moments(),
    categories: new Set<string | number>(),
  }));
  for await (const block of "blocks" in data ? data.blocks() : [data]) {
    for (const { position, moments, categories } of tallies) {
      const column = block.columns[position];
      if (column.type === "text" || isCategory(column)) addCategories(categories, column);
      else moments.addAll(column.values);
    }
  }
  const columns = tallies.map(({ position, moments, categories }): EncodedColumn => {
    const { name, type } = data.columns[position];
    return isCategory(data.columns[position])
      ? { name, type: "category", categories: [...categories] }
      : { name, type: type === "date" ? type : "number", scaling: fitScaling(scaling, moments) };
  });
  return { columns, width: sum(columns.map(widthOf)) };
}

/** A missing number counts as the mean. A missing or unseen category has 0 in all its units. */
export function encodeRow({ columns }: Encoding, row: Readonly<Row>): number[] {
  return columns.flatMap((column) => {
    if (!Object.hasOwn(row, column.name)) {
      throw new ReckonError(`The row lacks the column ${quoted(column.name)}.`, {
        hint: "Give null for a value that is missing.",
      });
    }
    const cell = row[column.name];
    if (column.type === "category") return column.categories.map((one) => Number(one === cell));
    return scale(column.scaling, cell === null ? column.scaling.mean : numberIn(cell, column));
  });
}

/** The inverse of `encodeRow`. Of a column's categories, the one with the largest unit wins. */
export function decodeRow({ columns, width }: Encoding, units: ArrayLike<number>): Row {
  if (units.length !== width) {
    throw new ReckonError(`An encoded row has ${width} values, but ${units.length} were given.`);
  }
  const left = Array.from(units);
  return Object.fromEntries(
    columns.map((column): [string, Cell] => {
      const own = left.splice(0, widthOf(column));
      if (column.type === "category") {
        return [column.name, column.categories[own.indexOf(Math.max(...own))] ?? null];
      }
      const value = unscale(column.scaling, own[0]);
      if (!Number.isFinite(value)) return [column.name, null];
      return [column.name, column.type === "date" ? formatDate(Math.round(value)) : value];
    }),
  );
}

const isCategory = ({ type, kind }: ColumnInfo): boolean =>
  type === "text" || (kind === "categorical" && type !== "date");

const widthOf = (column: EncodedColumn): number =>
  column.type === "category" ? column.categories.length : 1;

function positionsOf(columns: ColumnInfo[], wanted: readonly string[] | ColumnRole): number[] {
  if (typeof wanted === "string") {
    const found = columns.flatMap(({ role }, position) => (role === wanted ? [position] : []));
    if (found.length > 0) return found;
    throw new ReckonError(`No column has the role "${wanted}".`, { hint: "Give a list of names." });
  }
  const names = columns.map(({ name }) => name);
  return wanted.map((name) => {
    if (names.includes(name)) return names.indexOf(name);
    throw noSuchColumn(name, names);
  });
}

function addCategories(categories: Set<string | number>, column: Column): void {
  if (column.type === "text") {
    for (const code of column.codes) if (code >= 0) categories.add(column.dictionary[code]);
  } else for (const value of column.values) if (!Number.isNaN(value)) categories.add(value);
  if (categories.size <= MOST_CATEGORIES) return;
  throw new ReckonError(
    `${quoted(column.name)} has more than ${countOf(MOST_CATEGORIES, "category", "categories")}.`,
    { hint: "Leave it out of `columns`." },
  );
}

function numberIn(cell: string | number, { name, type }: EncodedColumn): number {
  const value = typeof cell === "number" ? cell : type === "date" ? parseDate(String(cell)) : NaN;
  if (Number.isFinite(value)) return value;
  throw new ReckonError(`${quoted(String(cell))} in ${quoted(name)} is not a ${type}.`);
}
