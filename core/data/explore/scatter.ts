import { countTo, Random } from "../../base";
import { cellAt, dataOf } from "../columns";
import type { Column, NumericColumn } from "../table";
import { keep } from "./query";

/** With the rest and the missing together, as many as there are colours. */
const MOST_CLASSES = 7;

export interface Scatter {
  /** How many rows have both values. */
  count: number;
  /** The largest first. `name` is null for the rest, and for all rows if nothing colours them. */
  groups: { name: string | null; count: number; points: { x: number; y: number; row: number }[] }[];
}

/** About `most` points. Each class keeps its share, and a rare one is never left out. */
export function scatterOf(
  x: NumericColumn,
  y: NumericColumn,
  classes: Column | undefined,
  most: number,
): Scatter {
  const rows = keep(
    countTo(x.values.length),
    (row) => !Number.isNaN(x.values[row] * 0 + y.values[row]),
  );
  const groups = splitRows(rows, classes).map(({ name, members }) => {
    const share = Math.max(Math.ceil((members.length * most) / rows.length), Math.ceil(most / 100));
    const points = Array.from(sampleRows(members, share), (row) => ({
      x: x.values[row],
      y: y.values[row],
      row,
    }));
    return { name, count: members.length, points };
  });
  return { count: rows.length, groups };
}

/** `count` of the rows, in order and always the same: one at random from each equal stretch. */
export function sampleRows(rows: Int32Array, count: number): Int32Array {
  if (rows.length <= count) return rows;
  const random = new Random(1);
  const start = (stretch: number): number => Math.floor((stretch * rows.length) / count);
  return new Int32Array(count).map(
    (_, at) => rows[start(at) + random.below(start(at + 1) - start(at))],
  );
}

function splitRows(
  rows: Int32Array,
  classes?: Column,
): { name: string | null; members: Int32Array }[] {
  if (!classes) return [{ name: null, members: rows }];
  const keys = dataOf(classes);
  const absent = classes.type === "text" ? -1 : NaN;
  const counts = new Map<number, number>();
  for (const row of rows) counts.set(keys[row], (counts.get(keys[row]) ?? 0) + 1);
  counts.delete(absent);
  const largest = [...counts]
    .sort((a, b) => b[1] - a[1])
    .slice(0, MOST_CLASSES)
    .map(([key]) => key);
  const named = largest.map((key) => {
    const members = keep(rows, (row) => keys[row] === key);
    return { name: String(cellAt(classes, members[0])), members };
  });
  const rest = keep(rows, (row) => !largest.includes(keys[row]));
  return rest.length > 0 ? [...named, { name: null, members: rest }] : named;
}
