import { ascendingOrder } from "../../base/radixSort";
import type { Column, TextColumn } from "../table";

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
