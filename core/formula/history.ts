// `lag`, `delta` and rolling statistics. Each takes the rows of a group one at a time, in time
// order, so none can look ahead, and a row costs the same however long the window is.
import { ascendingOrder, countTo } from "../base";
import type { Call, Scalar } from "./formula";
import { cellReader, Coder, type Values } from "./values";

/** What an operation keeps of one group's rows so far. Plain JSON, in which NaN may become null. */
export interface Past {
  rows: number;
  latest?: number;
  /** For `lag`, a ring of values. For a statistic, the newer part of the window: place, value, … */
  back: (Scalar | null)[];
  /** The older part, oldest last: each value's place, and the summary of it and those after it. */
  front: number[];
  /** The summary of `back`. */
  total: Summary;
}

/** Rows that come in batches. */
export interface Stream {
  /** By the keys of each group. */
  pasts: Map<Scalar, Past>;
  /** A row that is earlier than one of its group before it has no result, and is in no window. */
  onLate(row: number): void;
}

/** Of some values: how many they are, and what a statistic needs besides. */
type Summary = [count: number, value: number, squares: number];

type Step = (past: Past, value: Scalar, time: number) => Scalar;

const noPast = (): Past => ({ rows: 0, back: [], front: [], total: [0, 0, 0] });

/** `args` are as `Reach` describes them. A row without a time or a key has no result. */
export function lookBack(call: Call, [given, ...others]: Values[], stream?: Stream): Values {
  const times = call.reach?.timed ? others[0].values : undefined;
  const keys = others.slice(times ? 1 : 0);
  const step = stepOf(call);
  const valueAt = cellReader(given);
  const coder = new Coder(call.op === "lag" && given.words !== undefined);
  const results = new Float64Array(given.values.length).fill(NaN);
  const order = stream ? countTo(results.length) : orderOf(results.length, times, keys);
  const pastAt = stream ? pastsByKey(keys, stream.pasts) : pastsInTurn(keys);
  for (let at = 0; at < order.length; at++) {
    const row = order[at];
    const time = times ? times[row] : 0;
    if (Number.isNaN(time) || hasGap(others, row)) continue;
    const past = pastAt(row);
    if (time < (past.latest ?? time)) {
      stream!.onLate(row);
      continue;
    }
    past.latest = time;
    const result = coder.code(step(past, valueAt(row), time));
    past.rows++;
    if (Number.isFinite(result)) results[row] = result;
  }
  return coder.finish(results);
}

function hasGap(columns: readonly Values[], row: number): boolean {
  for (const { values } of columns) if (Number.isNaN(values[row])) return true;
  return false;
}

/** Group after group, each in time order. Rows of one time keep their order. */
function orderOf(rowCount: number, times: Float64Array | undefined, keys: Values[]): Int32Array {
  let order = countTo(rowCount);
  const sorted = new Float64Array(rowCount);
  for (const key of [...(times ? [times] : []), ...keys.map(({ values }) => values)]) {
    let isSorted = true;
    for (let at = 0; at < rowCount; at++) {
      sorted[at] = key[order[at]];
      isSorted &&= at === 0 || sorted[at] >= sorted[at - 1];
    }
    if (isSorted) continue;
    const next = ascendingOrder(sorted);
    for (let at = 0; at < rowCount; at++) next[at] = order[next[at]];
    order = next;
  }
  return order;
}

/** For rows that come group after group. */
function pastsInTurn(keys: readonly Values[]): (row: number) => Past {
  let past = noPast();
  let first = 0;
  return (row) => {
    for (const { values } of keys) {
      if (values[row] !== values[first]) [past, first] = [noPast(), row];
    }
    return past;
  };
}

function pastsByKey(keys: readonly Values[], pasts: Stream["pasts"]): (row: number) => Past {
  const readers = keys.map(cellReader);
  const keyAt =
    readers.length > 1
      ? (row: number) => JSON.stringify(readers.map((read) => read(row)))
      : (readers.at(0) ?? (() => 0));
  return (row) => {
    const key = keyAt(row);
    if (!pasts.has(key)) pasts.set(key, noPast());
    return pasts.get(key)!;
  };
}

function stepOf({ op, reach = {} }: Call): Step {
  const { rows = 1 } = reach;
  const lag: Step = ({ back, rows: count }, value) => {
    const before = back[count % rows] ?? NaN;
    back[count % rows] = value;
    return before;
  };
  if (op === "lag") return lag;
  if (op === "delta") return (past, value) => Number(value) - Number(lag(past, value, 0));
  if (op !== "rollingCount") return rolling(STATISTICS[op as keyof typeof STATISTICS], reach);
  const sum = rolling(STATISTICS.rollingSum, reach);
  return (past, value, time) => sum(past, Number.isNaN(value) ? 0 : 1, time);
}

interface Statistic {
  /** Joins a second summary to one that is not empty. The caller adds the counts. */
  join(summary: Summary, count: number, value: number, squares: number): void;
  result(summary: Summary): number;
}

const summing: Statistic["join"] = (summary, _, value) => void (summary[1] += value);

/** Chan's formula, on means and squared deviations, which loses no digits far from zero. */
const spreading: Statistic["join"] = (summary, count, mean, squares) => {
  const apart = mean - summary[1];
  const share = count / (summary[0] + count);
  summary[1] += apart * share;
  summary[2] += squares + apart * apart * summary[0] * share;
};

const variance = (summary: Summary): number => summary[2] / (summary[0] - 1);

const extreme = (pick: (x: number, y: number) => number): Statistic => ({
  join: (summary, _, value) => void (summary[1] = pick(summary[1], value)),
  result: (summary) => summary[1],
});

const STATISTICS = {
  rollingSum: { join: summing, result: (summary) => summary[1] },
  rollingMean: { join: summing, result: (summary) => summary[1] / summary[0] },
  rollingMin: extreme(Math.min),
  rollingMax: extreme(Math.max),
  rollingVariance: { join: spreading, result: variance },
  rollingStd: { join: spreading, result: (summary) => Math.sqrt(variance(summary)) },
} satisfies Record<string, Statistic>;

/** A queue of two stacks. No value is ever subtracted, so a huge one leaves no trace once it is out. */
function rolling(statistic: Statistic, reach: NonNullable<Call["reach"]>): Step {
  const { rows, seconds, least = rows ?? 1 } = reach;
  const length = seconds === undefined ? (rows ?? Infinity) : seconds * 1000;
  const whole: Summary = [0, 0, 0];
  function add(summary: Summary, count: number, value: number, squares: number): void {
    if (count === 0) return;
    if (summary[0] > 0) statistic.join(summary, count, value, squares);
    else {
      summary[1] = value;
      summary[2] = squares;
    }
    summary[0] += count;
  }
  return (past, value, time) => {
    const { front, total } = past;
    const back = past.back as number[];
    const place = seconds === undefined ? past.rows : time;
    if (!Number.isNaN(value)) {
      if (length < Infinity) back.push(place, value as number);
      add(total, 1, value as number, 0);
    }
    const out = place - length;
    while (front.length > 0 && front[front.length - 4] <= out) {
      for (let count = 0; count < 4; count++) front.pop();
    }
    if (back.length > 0 && back[0] <= out) {
      whole[0] = total[0] = 0;
      while (back.length > 0) {
        const moved = back.pop()!;
        const at = back.pop()!;
        if (at <= out) continue;
        add(whole, 1, moved, 0);
        front.push(at, whole[0], whole[1], whole[2]);
      }
    }
    const end = front.length;
    whole[0] = 0;
    if (end > 0) add(whole, front[end - 3], front[end - 2], front[end - 1]);
    add(whole, total[0], total[1], total[2]);
    return whole[0] >= least ? statistic.result(whole) : NaN;
  };
}
