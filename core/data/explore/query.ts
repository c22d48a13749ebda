import { ascendingOrder, countTo, ReckonError } from "../../base";
import { cellAt, findColumn } from "../columns";
import type { Column, NumericColumn, Table, TextColumn } from "../table";
import { DAY } from "../values/dates";
import type { Filter, Query } from "./querySchema";
import { parseTyped } from "./typedValue";

type RowTest = (row: number) => boolean;

/** Each takes a number that is negative, zero or positive as a value is less, equal or more. */
const ORDER_TESTS = {
  "=": (order: number) => order === 0,
  "≠": (order: number) => order < 0 || order > 0,
  "<": (order: number) => order < 0,
  "≤": (order: number) => order <= 0,
  ">": (order: number) => order > 0,
  "≥": (order: number) => order >= 0,
};

/** The rows that a query shows, out of all or those `among`. */
export function queryRows(table: Table, query: Query, among?: Int32Array): Int32Array {
  const { filters = [], search = "", sort } = query;
  let rows = among?.filter((row) => row >= 0 && row < table.rowCount) ?? countTo(table.rowCount);
  for (const filter of filters) {
    rows = keep(rows, testOf(findColumn(table, filter.column), filter));
  }
  if (search.trim() !== "") {
    const tests = table.columns.flatMap((column) => containsTest(column, search) ?? []);
    rows = keep(rows, (row) => tests.some((test) => test(row)));
  }
  return sort ? sortRows(findColumn(table, sort.column), rows, sort.descending) : rows;
}

/** Like `filter`, which on typed arrays is slow and needs many times the memory. */
export function keep(rows: Int32Array, test: RowTest): Int32Array {
  const kept = new Int32Array(rows.length);
  let count = 0;
  for (let at = 0; at < rows.length; at++) if (test(rows[at])) kept[count++] = rows[at];
  return kept.slice(0, count);
}

function presenceTest(column: Column): RowTest {
  if (column.type === "text") return (row) => column.codes[row] >= 0;
  return (row) => !Number.isNaN(column.values[row]);
}

/** A missing value passes no comparison. */
function testOf(column: Column, { test, value }: Filter): RowTest {
  const isPresent = presenceTest(column);
  if (test === "present") return isPresent;
  if (test === "missing") return (row) => !isPresent(row);
  if (test === "contains") return containsTest(column, value) ?? (() => false);
  const passes = ORDER_TESTS[test];
  if (column.type === "text") return wordTest(column, (word) => passes(compareTexts(word, value)));
  const { limit, meansWholeDay } = limitOf(column, value);
  const { values } = column;
  if (meansWholeDay) return (row) => passes(Math.floor((values[row] - limit) / DAY));
  return (row) => passes(values[row] - limit);
}

/** What a filter's typed value stands for. A date without a time is a whole day. */
export function limitOf(
  column: NumericColumn,
  value: string,
): { limit: number; meansWholeDay: boolean } {
  const limit = parseTyped(
    { ...column, preparation: { ...column.preparation, missing: [] } },
    value,
  );
  if (Number.isNaN(limit)) {
    throw new ReckonError(`The filter on "${column.name}" needs a value to compare with.`);
  }
  return { limit, meansWholeDay: column.type === "date" && !value.includes(":") };
}

/** Undefined where no value of this type could contain the text. */
function containsTest(column: Column, text: string): RowTest | undefined {
  let wanted = text.trim().toLowerCase();
  if (column.type === "text")
    return wordTest(column, (word) => word.toLowerCase().includes(wanted));
  if (column.preparation?.decimal === ",") wanted = wanted.replace(",", ".");
  if (!(column.type === "date" ? /^[\d\-:. ]*z?$/ : /^[\d\-+.e]*$/).test(wanted)) return undefined;
  const written = wanted.replace(" ", "T").replace("z", "Z");
  const number = column.type === "date" ? NaN : Number(wanted); // the grid may show 18 as 18.0
  return (row) =>
    column.values[row] === number || String(cellAt(column, row) ?? "").includes(written);
}

function wordTest({ codes, dictionary }: TextColumn, test: (word: string) => boolean): RowTest {
  const passing = Uint8Array.from(dictionary, (word) => Number(test(word)));
  return (row) => codes[row] >= 0 && passing[codes[row]] === 1;
}

/** Alphabetical, with runs of digits compared as numbers: `item 2` is before `item 10`. */
export const compareTexts = new Intl.Collator("en", { numeric: true }).compare;

/** `rows` in the order of their values. Equal values keep their order, and missing ones go last. */
export function sortRows(column: Column, rows: Int32Array, descending: boolean): Int32Array {
  const values = column.type === "text" ? ranksOf(column) : column.values;
  const keys = new Float64Array(rows.length);
  for (let at = 0; at < rows.length; at++) keys[at] = values[rows[at]] * (descending ? -1 : 1);
  const order = ascendingOrder(keys);
  for (let at = 0; at < order.length; at++) order[at] = rows[order[at]];
  return order;
}

function ranksOf({ codes, dictionary }: TextColumn): Float64Array {
  const sorted = [...dictionary.keys()].sort((a, b) => compareTexts(dictionary[a], dictionary[b]));
  const rankOf = new Float64Array(dictionary.length);
  sorted.forEach((code, rank) => (rankOf[code] = rank));
  const ranks = new Float64Array(codes.length);
  for (let row = 0; row < codes.length; row++)
    ranks[row] = codes[row] < 0 ? NaN : rankOf[codes[row]];
  return ranks;
}
