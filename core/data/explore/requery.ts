import { countWhile } from "../../base";
import { dataOf, findColumn } from "../columns";
import type { Column, Table } from "../table";
import { hasTimeOfDay } from "../values/dates";
import { compareTexts, keep, queryRows } from "./query";
import type { Query, Sort } from "./querySchema";

/** With more edited rows than this, the query is simply run again. */
const MOST_MOVED = 1000;

/** What `queryRows(table, query)` gives, found from its answer for an earlier version of the table. */
export function requeryRows(
  earlier: { table: Table; order: Int32Array },
  table: Table,
  query: Query,
): Int32Array {
  const edited = editedRows(earlier.table, table, query);
  if (!edited) return queryRows(table, query);
  if (edited.length === 0) return earlier.order;
  const isEdited = new Uint8Array(table.rowCount);
  for (const row of edited) isEdited[row] = 1;
  const others = keep(earlier.order, (row) => isEdited[row] === 0);
  const compare = comparerOf(table, query.sort);
  const shown = queryRows(table, { ...query, sort: undefined }, edited).sort(compare);
  const order = new Int32Array(others.length + shown.length);
  let taken = 0;
  shown.forEach((row, count) => {
    const place = countWhile(others.length, (at) => compare(others[at], row) < 0);
    order.set(others.subarray(taken, place), taken + count);
    order[place + count] = row;
    taken = place;
  });
  order.set(others.subarray(taken), taken + shown.length);
  return order;
}

/** The rows in which a cell that the query reads differs; undefined if more has changed than a few. */
function editedRows(before: Table, after: Table, query: Query): Int32Array | undefined {
  if (before.rowCount !== after.rowCount || before.columns.length !== after.columns.length) return;
  const { filters = [], search = "", sort } = query;
  const named = new Set([sort?.column, ...filters.map(({ column }) => column)]);
  const rows = new Set<number>();
  for (const [at, column] of after.columns.entries()) {
    const old = before.columns[at];
    if (old.name !== column.name) return;
    if (search.trim() === "" && !named.has(column.name)) continue;
    const recoded = recoding(old, column);
    if (!recoded) return;
    const [was, is] = [dataOf(old), dataOf(column)];
    for (let row = 0; was !== is && row < is.length; row++) {
      if (!Object.is(recoded(was[row]), is[row]) && rows.add(row).size > MOST_MOVED) return;
    }
  }
  return Int32Array.from(rows);
}

/** From a value of `old` to the same in `column`; undefined if a query would read the two differently. */
function recoding(old: Column, column: Column): ((value: number) => number) | undefined {
  if (old.type === "text" && column.type === "text") {
    if (old.dictionary === column.dictionary) return (code) => code;
    if (old.codes === column.codes) return;
    const codes = new Map(column.dictionary.map((word, code) => [word, code]));
    const recoded = old.dictionary.map((word) => codes.get(word) ?? NaN);
    // Words that compare as equal, such as 01 and 1, are sorted by their codes.
    const kept = recoded.filter((code) => !Number.isNaN(code));
    if (kept.some((code, at) => code < kept[at - 1])) return;
    return (code) => (code < 0 ? code : recoded[code]);
  }
  if (old.type === "text" || column.type === "text") return;
  const readsAlike =
    old.type === "date" && column.type === "date"
      ? old.values === column.values || hasTimeOfDay(old.values) === hasTimeOfDay(column.values)
      : old.type !== "date" && column.type !== "date";
  return readsAlike && old.preparation?.dateOrder === column.preparation?.dateOrder
    ? (value) => value
    : undefined;
}

/** The order of `sortRows`, for two rows. */
function comparerOf(table: Table, sort: Sort | undefined): (a: number, b: number) => number {
  if (!sort) return (a, b) => a - b;
  const column = findColumn(table, sort.column);
  const data = dataOf(column);
  const sign = sort.descending ? -1 : 1;
  const isMissing = (row: number): number =>
    Number(column.type === "text" ? data[row] < 0 : Number.isNaN(data[row]));
  const byWords = (a: number, b: number): number =>
    column.type === "text" ? compareTexts(column.dictionary[a], column.dictionary[b]) : 0;
  return (a, b) =>
    isMissing(a) || isMissing(b)
      ? isMissing(a) - isMissing(b) || a - b
      : sign * (byWords(data[a], data[b]) || data[a] - data[b]) || a - b;
}
