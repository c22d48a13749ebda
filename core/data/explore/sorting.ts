import { countTo } from "../../base/numbers";
import type { Column, TextColumn } from "../table";

const DIGIT_BITS = 16;
const DIGIT_MASK = (1 << DIGIT_BITS) - 1;
const SIGN = 0x8000_0000;

/** Alphabetical, with runs of digits compared as numbers: `item 2` is before `item 10`. */
export const compareTexts = new Intl.Collator("en", { numeric: true }).compare;

/** `rows` in the order of their values. Equal values keep their order, and missing ones go last. */
export function sortRows(column: Column, rows: Int32Array, descending: boolean): Int32Array {
  const values = column.type === "text" ? ranksOf(column) : column.values;
  const keys = new Float64Array(rows.length);
  // Adding zero turns −0 into 0, whose bits differ.
  for (let at = 0; at < rows.length; at++) keys[at] = values[rows[at]] * (descending ? -1 : 1) + 0;
  const [low, high] = orderedWords(keys);
  let order: Int32Array = countTo(rows.length);
  for (const words of [low, high]) {
    for (const shift of [0, DIGIT_BITS]) order = sortByDigit(order, words, shift);
  }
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

/** Each number as two words whose order as unsigned integers is that of the numbers. */
function orderedWords(keys: Float64Array): [low: Uint32Array, high: Uint32Array] {
  const bits = new Uint32Array(keys.buffer);
  const [low, high] = [new Uint32Array(keys.length), new Uint32Array(keys.length)];
  for (let at = 0; at < keys.length; at++) {
    const flip = keys[at] < 0 ? -1 : 0;
    low[at] = Number.isNaN(keys[at]) ? -1 : bits[2 * at] ^ flip;
    high[at] = Number.isNaN(keys[at]) ? -1 : bits[2 * at + 1] ^ (flip | SIGN);
  }
  return [low, high];
}

/** One stable pass of a radix sort, which is several times as fast as comparing. */
function sortByDigit(order: Int32Array, words: Uint32Array, shift: number): Int32Array {
  const starts = new Int32Array(DIGIT_MASK + 2);
  for (let at = 0; at < words.length; at++) starts[((words[at] >>> shift) & DIGIT_MASK) + 1]++;
  if (starts.includes(words.length)) return order;
  for (let digit = 1; digit < starts.length; digit++) starts[digit] += starts[digit - 1];
  const sorted = new Int32Array(order.length);
  for (let at = 0; at < order.length; at++) {
    sorted[starts[(words[order[at]] >>> shift) & DIGIT_MASK]++] = order[at];
  }
  return sorted;
}
