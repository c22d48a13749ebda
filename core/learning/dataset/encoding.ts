// A model's encoder, for a learner of the user's own.
import { checkChoice, countOf, ReckonError } from "../../base";
import type { Cell, Column, ColumnInfo, ColumnRole, DataSet, Row, Table } from "../../data";
import { formatDate, Moments, noSuchColumn, quoted } from "../../data";
import type { ModelInput, NumberInput } from "../model/model";
import { totalUnits, unitCount, writeUnits } from "../model/units";
import { createRowEncoder } from "../predict/encode";

const MOST_CATEGORIES = 10_000;
const ABLE_MIDDLE = 0.5;
const ABLE_REACH = 0.4;

/** How rows become lists of numbers, and back. Plain JSON, never changed in place. */
export interface Encoding {
  /** Each is one scaled unit, or a unit for each of its categories. */
  columns: ModelInput[];
  /** Standard scores; or `able`: minimum → 0.1, mean → 0.5, maximum → 0.9, linear between and beyond. */
  scaling: "standard" | "able";
  /** The length of an encoded row. */
  width: number;
}

export interface EncodingOptions {
  /** The columns to encode: their names, or a role. The default is the role `input`. */
  columns?: readonly string[] | ColumnRole;
  /** The default is `standard`. */
  scaling?: Encoding["scaling"];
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
    seen: new Set<string>(),
  }));
  for await (const block of "blocks" in data ? data.blocks() : [data]) {
    for (const { position, moments, seen } of tallies) {
      const column = block.columns[position];
      if (column.type === "text" || isCategory(column)) addCategories(seen, column);
      else moments.addAll(column.values);
    }
  }
  const columns = tallies.map(({ position, moments, seen }): ModelInput => {
    const { name, type, preparation } = data.columns[position];
    const input = { name, flagged: false, preparation: { mergeCase: false, ...preparation } };
    if (isCategory(data.columns[position])) {
      const categories = [...seen];
      const shares = categories.map(() => 0);
      return { ...input, type: "category", numeric: type !== "text", categories, shares };
    }
    const { min, mean, max } = moments.count > 0 ? moments : { min: 0, mean: 0, max: 0 };
    const scale = Math.sqrt(moments.variance) || 1;
    return {
      ...input,
      type: type === "date" ? type : "number",
      center: mean,
      median: mean,
      scale,
      min,
      max,
    };
  });
  return { columns, scaling, width: totalUnits(columns) };
}

const encoders = new WeakMap<Encoding, ReturnType<typeof createRowEncoder>>();

/** A missing number counts as the mean. A missing or unseen category has 0 in all its units. */
export function encodeRow(encoding: Encoding, row: Readonly<Row>): number[] {
  if (!encoders.has(encoding)) encoders.set(encoding, createRowEncoder(encoding.columns));
  const values = encoders.get(encoding)!.encode(row);
  const units = writeUnits(encoding.columns, values, new Array<number>(encoding.width));
  let at = 0;
  for (const input of encoding.scaling === "able" ? encoding.columns : []) {
    if (input.type !== "category") units[at] = ABLE_MIDDLE + units[at] / ableUnit(input, units[at]);
    at += unitCount(input);
  }
  return units;
}

/** The inverse of `encodeRow`. Of a column's categories, the one with the largest unit wins. */
export function decodeRow({ columns, scaling, width }: Encoding, units: ArrayLike<number>): Row {
  if (units.length !== width) {
    throw new ReckonError(`An encoded row has ${width} values, but ${units.length} were given.`);
  }
  const left = Array.from(units);
  const decode = (input: ModelInput, own: number[]): Cell => {
    if (input.type === "category") {
      const category = input.categories[own.indexOf(Math.max(...own))] ?? null;
      return input.numeric && category !== null ? Number(category) : category;
    }
    const offset = own[0] - ABLE_MIDDLE;
    const score = scaling === "able" ? offset * ableUnit(input, offset) : own[0];
    const value = input.center + score * input.scale;
    if (!Number.isFinite(value)) return null;
    return input.type === "date" ? formatDate(Math.round(value)) : value;
  };
  return Object.fromEntries(
    columns.map((input) => [input.name, decode(input, left.splice(0, unitCount(input)))]),
  );
}

/** One unit of the `able` scaling in standard scores, which differs below and above the mean. */
function ableUnit({ min, center, max, scale }: NumberInput, side: number): number {
  return ((side < 0 ? center - min : max - center) || 1) / scale / ABLE_REACH;
}

const isCategory = ({ type, kind }: ColumnInfo): boolean =>
  type === "text" || (kind === "categorical" && type !== "date");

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

function addCategories(categories: Set<string>, column: Column): void {
  if (column.type === "text") {
    for (const code of column.codes) if (code >= 0) categories.add(column.dictionary[code]);
  } else for (const value of column.values) if (!Number.isNaN(value)) categories.add(String(value));
  if (categories.size <= MOST_CATEGORIES) return;
  throw new ReckonError(
    `${quoted(column.name)} has more than ${countOf(MOST_CATEGORIES, "category", "categories")}.`,
    { hint: "Leave it out of `columns`." },
  );
}
