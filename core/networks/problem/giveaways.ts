import { clamp, countTo } from "../../base/numbers";
import { Random } from "../../base/random";
import type { Column } from "../../data/table";
import type { Dataset } from "./dataset";

const MOST_CELLS = 1_000_000;
const LEAST_PAIRS = 20;
/** A column gives the target away if it leaves less than this share of the baseline's error. */
const CLASS_ERROR_LEFT = 0.01;
const SQUARED_ERROR_LEFT = 0.002;

/** The columns that alone predict a target almost perfectly, judged on a sample of `rows`. */
export function findGiveaways(
  { goal, columns, truth }: Dataset,
  rows: Int32Array,
): { column: string; target: string }[] {
  const cells = MOST_CELLS / (columns.length * Math.sqrt(goal.names.length));
  const size = Math.min(rows.length, clamp(Math.floor(cells), 100, 5000));
  const sample = new Random(1).shuffle(rows.slice()).subarray(0, size);
  const answers = goal.names.map((_, index) =>
    Float64Array.from(sample, (row) => truth[row * goal.names.length + index]),
  );
  return columns.flatMap((column) => {
    const keys = Float64Array.from(sample, (row) =>
      column.type === "text" ? column.codes[row] : column.values[row],
    );
    const order = countTo(size)
      .filter((at) => !Number.isNaN(keys[at]))
      .sort((a, b) => keys[a] - keys[b] || a - b);
    const found = answers.findIndex((answer) =>
      goal.task === "regression"
        ? predictsValues(column, keys, answer, order)
        : predictsClasses(column, keys, answer, order),
    );
    return found < 0 ? [] : [{ column: column.name, target: goal.names[found] }];
  });
}

/** Pairs of rows that are neighbours by the column's value, and for text equal in it. */
function neighbours(column: Column, keys: Float64Array, order: Int32Array): Int32Array {
  const pairs = countTo(Math.max(0, order.length - 1));
  return column.type === "text"
    ? pairs.filter((at) => keys[order[at]] === keys[order[at + 1]])
    : pairs;
}

function predictsClasses(
  column: Column,
  keys: Float64Array,
  answer: Float64Array,
  order: Int32Array,
): boolean {
  const pairs = neighbours(column, keys, order);
  let changes = 0;
  for (const at of pairs) if (answer[order[at]] !== answer[order[at + 1]]) changes++;
  const sizes: number[] = [];
  for (const row of order) sizes[answer[row]] = (sizes[answer[row]] ?? 0) + 1;
  const byChance = sizes.reduce((sum, size) => sum - (size * size) / order.length, order.length);
  const boundaries = column.type === "text" ? 0 : sizes.filter(Boolean).length - 1;
  const isTelling = pairs.length >= order.length / 2 && byChance - boundaries >= LEAST_PAIRS / 2;
  return isTelling && changes - boundaries <= CLASS_ERROR_LEFT * byChance;
}

function predictsValues(
  column: Column,
  keys: Float64Array,
  answer: Float64Array,
  order: Int32Array,
): boolean {
  const pairs = neighbours(column, keys, order);
  if (pairs.length < Math.max(LEAST_PAIRS, order.length / 2)) return false;
  const meanOf = (values: Float64Array): number =>
    order.reduce((sum, row) => sum + values[row], 0) / order.length;
  const [keyMean, answerMean] = [meanOf(keys), meanOf(answer)];
  let [keySquares, squares, products, jumps] = [0, 0, 0, 0];
  for (const row of order) {
    const [x, y] = [keys[row] - keyMean, answer[row] - answerMean];
    keySquares += x * x;
    squares += y * y;
    products += x * y;
  }
  for (const at of pairs) jumps += (answer[order[at]] - answer[order[at + 1]]) ** 2;
  const offLine = 1 - (products * products) / (keySquares * squares);
  const offCurve = jumps / (2 * pairs.length) / (squares / order.length);
  return offLine < SQUARED_ERROR_LEFT || offCurve < SQUARED_ERROR_LEFT;
}
