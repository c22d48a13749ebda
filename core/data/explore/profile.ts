import { sum } from "../../base";
import { Moments } from "../series/moments";
import type { Column, NumericColumn, TextColumn } from "../table";

const WANTED_BINS = 24;
const MOST_CATEGORIES = 8;

/** Bin `i` holds the values from `edges[i]` up to `edges[i + 1]`, which only the last includes. */
export interface Histogram {
  edges: number[];
  counts: number[];
}

/** Without values, the figures are NaN. */
interface NumberSummary {
  min: number;
  median: number;
  max: number;
  mean: number;
  std: number;
  histogram: Histogram;
}

export interface Profile {
  missing: number;
  distinct: number;
  numbers?: NumberSummary;
  /** The commonest first. */
  categories?: { name: string; count: number }[];
}

export function profileColumn(column: Column): Profile {
  return column.type === "text" ? profileText(column) : profileNumbers(column);
}

/** The codes that occur, with their counts, the commonest first. */
function countCodes({ codes, dictionary }: TextColumn): { code: number; count: number }[] {
  const counts = new Int32Array(dictionary.length);
  for (let row = 0; row < codes.length; row++) if (codes[row] >= 0) counts[codes[row]]++;
  return Array.from(counts, (count, code) => ({ code, count }))
    .filter(({ count }) => count > 0)
    .sort((a, b) => b.count - a.count);
}

function profileText(column: TextColumn): Profile {
  const counted = countCodes(column);
  return {
    missing: column.codes.length - sum(counted.map(({ count }) => count)),
    distinct: counted.length,
    categories: counted
      .slice(0, MOST_CATEGORIES)
      .map(({ code, count }) => ({ name: column.dictionary[code], count })),
  };
}

function profileNumbers({ values, type }: NumericColumn): Profile {
  const { count, mean, variance } = new Moments().addAll(values);
  const sorted = values.slice().sort().subarray(0, count); // NaN sorts last
  let distinct = 0;
  for (let at = 0; at < count; at++) if (sorted[at] !== sorted[at - 1]) distinct++;
  const numbers = {
    min: sorted[0] ?? NaN,
    median: sorted[(count - 1) >> 1] / 2 + sorted[count >> 1] / 2,
    max: sorted[count - 1] ?? NaN,
    mean,
    std: Math.sqrt(variance),
    histogram: histogramOf(sorted, type),
  };
  return { missing: values.length - count, distinct, numbers };
}

function histogramOf(sorted: Float64Array, type: NumericColumn["type"]): Histogram {
  if (sorted.length === 0) return { edges: [], counts: [] };
  const edges = binEdges(sorted[0], sorted[sorted.length - 1], type);
  const counts = new Array<number>(edges.length - 1).fill(0);
  for (let at = 0, bin = 0; at < sorted.length; at++) {
    while (bin < counts.length - 1 && sorted[at] >= edges[bin + 1]) bin++;
    counts[bin]++;
  }
  return { edges, counts };
}

/** Round numbers, and for integers whole ones, so that no bin holds more values than its neighbours. */
function binEdges(min: number, max: number, type: NumericColumn["type"]): number[] {
  const even = max / WANTED_BINS - min / WANTED_BINS;
  const isIndistinct = even <= Math.max(Math.abs(min), Math.abs(max), 1e-280) * 1e-13;
  if (isIndistinct) return [min, type === "integer" ? max + 1 : max];
  if (type === "date") {
    return [...Array.from({ length: WANTED_BINS }, (_, bin) => min + bin * even), max];
  }
  const power = 10 ** Math.floor(Math.log10(even));
  const round = power * [1, 2, 5, 10].find((factor) => power * factor >= even * 0.8)!;
  const width = type === "integer" ? Math.max(1, round) : round;
  const edgeAt = (index: number): number => Number((index * width).toPrecision(15));
  let index = Math.floor(min / width) + 1;
  while (edgeAt(index) > min) index--;
  const edges = [edgeAt(index)];
  while (edges.at(-1)! <= max) edges.push(edgeAt(++index));
  return edges;
}
