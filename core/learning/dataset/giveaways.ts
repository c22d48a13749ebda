import { ascendingOrder, clamp, countTo, Random } from "../../base";
import { type Column, dataOf } from "../../data";
import type { Dataset } from "./dataset";
import { findExtremes } from "./spread";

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
  const drawn = new Random(1).shuffle(rows.slice()).subarray(0, size);
  const answersAt = (rows: Int32Array): Float64Array[] =>
    goal.names.map((_, index) =>
      Float64Array.from(rows, (row) => truth[row * goal.names.length + index]),
    );
  // Beside a row of totals every other error is small, so that any column would seem to predict.
  const numbers = goal.task === "regression" ? answersAt(drawn) : [];
  const extremes = new Set(numbers.flatMap((answer) => findExtremes(answer, countTo(size))));
  const sample = drawn.filter((_, at) => !extremes.has(at));
  const answers = answersAt(sample);
  const predicts = goal.task === "regression" ? predictsValues : predictsClasses;
  const mayPredict = goal.task === "regression" ? () => true : classScreen(sample, answers);
  return columns.filter(mayPredict).flatMap((column) => {
    const sorted = sortSample(column, sample);
    const found = answers.findIndex((answer) => predicts(sorted, answer));
    return found < 0 ? [] : [{ column: column.name, target: goal.names[found] }];
  });
}

/**
 * Clears most columns of numbers on the first rows of the sample: in a column's order, the class
 * changes at least as often among all rows as among some.
 */
function classScreen(sample: Int32Array, answers: Float64Array[]): (column: Column) => boolean {
  const allowed = answers.map((answer) => new Set(answer).size + CLASS_ERROR_LEFT * sample.length);
  const most = Math.ceil(allowed.reduce((a, b) => Math.max(a, b)));
  const starts = [1.5, 4].map((times) => sample.subarray(0, times * most));
  return (column) =>
    column.type === "text" ||
    starts.every((start) => {
      const sorted = sortSample(column, start);
      return answers.some((answer, at) => changesIn(sorted, answer) <= allowed[at]);
    });
}

/** A column's values in the sample. */
interface SortedSample {
  isText: boolean;
  keys: Float64Array;
  /** The positions of the keys that are not NaN, ascending by key. */
  order: Int32Array;
  /** The places in `order` whose key and the next are neighbours: for text, only equal ones are. */
  pairs: Int32Array;
}

function sortSample(column: Column, sample: Int32Array): SortedSample {
  const data = dataOf(column);
  const isText = column.type === "text";
  const keys = new Float64Array(sample.length);
  let present = 0;
  for (let at = 0; at < sample.length; at++) {
    keys[at] = data[sample[at]];
    if (!Number.isNaN(keys[at])) present++;
  }
  const order = ascendingOrder(keys).subarray(0, present);
  const all = countTo(Math.max(0, present - 1));
  const pairs = isText ? all.filter((at) => keys[order[at]] === keys[order[at + 1]]) : all;
  return { isText, keys, order, pairs };
}

function changesIn({ order, pairs }: SortedSample, answer: Float64Array): number {
  let changes = 0;
  for (let pair = 0; pair < pairs.length; pair++)
    if (answer[order[pairs[pair]]] !== answer[order[pairs[pair] + 1]]) changes++;
  return changes;
}

function predictsClasses(sorted: SortedSample, answer: Float64Array): boolean {
  const { isText, order, pairs } = sorted;
  const sizes: number[] = [];
  for (const row of order) sizes[answer[row]] = (sizes[answer[row]] ?? 0) + 1;
  const byChance = sizes.reduce((sum, size) => sum - (size * size) / order.length, order.length);
  const boundaries = isText ? 0 : sizes.filter(Boolean).length - 1;
  const isTelling = pairs.length >= order.length / 2 && byChance - boundaries >= LEAST_PAIRS / 2;
  return isTelling && changesIn(sorted, answer) - boundaries <= CLASS_ERROR_LEFT * byChance;
}

function predictsValues({ keys, order, pairs }: SortedSample, answer: Float64Array): boolean {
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
