// A date says little as a number, but its hour, weekday and month recur.
import { deriveColumn } from "../../analytics";
import { claimName, countWhile, notice, type Notice, Random } from "../../base";
import { type Column, DAY, dataOf, type NumericColumn, quoted, type Table } from "../../data";
import { type Call, keyOf, OPERATIONS } from "../../formula";
import type { TrainingSettings } from "../training/settings";
import { classSizes, type Dataset } from "./dataset";

const SAMPLED_ROWS = 20_000;
const MOST_ANSWERS = 6;
const MOST_OTHER_INPUTS = 40;
const BINS = 16;
/** A level's mean counts as if so many more rows had said nothing. */
const PRIOR_ROWS = 10;
/** In deviations of a normal: chance passes about one test in 4,000. */
const LEAST_EVIDENCE = 3.5;
/** Of the answer's variance. */
const LEAST_GAIN = 1e-4;

type Part = "hour" | "weekday" | "month";

/**
 * The rows of one period, such as one Monday, may be alike for other reasons, so they count as one
 * observation. A part may matter only `beside` another: weekends have other peaks, not more rides.
 */
const PARTS: { op: Part; periodOf(date: number): number; beside?: Part; leastSpan: number }[] = [
  {
    op: "hour",
    periodOf: (date) => Math.floor(date / (DAY / 24)),
    beside: "weekday",
    leastSpan: 0,
  },
  { op: "weekday", periodOf: (date) => Math.floor(date / DAY), beside: "hour", leastSpan: 0 },
  {
    op: "month",
    periodOf: (date) =>
      (OPERATIONS.year.row(date) * 12 + OPERATIONS.month.row(date)) * 4 +
      Math.floor(OPERATIONS.day.row(date) / 8),
    // In less than a year a month only says how late it is, and the next month is a new one.
    leastSpan: 334 * DAY,
  },
];

/** The dates that are inputs, as far as the user has said. */
export function inputDates(
  table: Table,
  { ignore = [], use = [] }: TrainingSettings,
): NumericColumn[] {
  return table.columns.filter(
    (column): column is NumericColumn =>
      column.type === "date" &&
      !ignore.includes(column.name) &&
      (column.role === "input" || use.includes(column.name)),
  );
}

/** As categories, the parts of `dates` with which the answer varies in `rows`, other inputs aside. */
export function helpfulDateParts(
  table: Table,
  dates: readonly NumericColumn[],
  dataset: Dataset,
  rows: Int32Array,
): Column[] {
  if (dates.length === 0) return [];
  const random = new Random(1);
  const share = SAMPLED_ROWS / rows.length;
  const sample = rows.filter(() => random.next() < share);
  const others = dataset.columns.filter(({ type }) => type !== "date").slice(0, MOST_OTHER_INPUTS);
  const levels = others.map((column) => levelsOf(column, sample));
  const residuals = answersOf(dataset, sample).map((answer) => unexplained(answer, levels));
  const names = new Set(table.columns.map(({ name }) => name));
  const formulas = new Set(
    table.columns.map(
      ({ preparation }) => preparation?.derived && keyOf(preparation.derived.formula),
    ),
  );

  return dates.flatMap(({ name, values }) => {
    const known = sample.map((_, at) => at).filter((at) => !Number.isNaN(values[sample[at]]));
    const times = Float64Array.from(known, (at) => values[sample[at]]);
    const sorted = times.toSorted();
    const answers = residuals.map((all) =>
      withoutTrend(
        Float64Array.from(known, (at) => all[at]),
        times,
      ),
    );
    const partOf = (op?: Part): Float64Array =>
      times.map((time) => (op ? OPERATIONS[op].row(time, 0) : 0));
    return PARTS.flatMap((part): Column[] => {
      const { op, beside, leastSpan } = part;
      const formula: Call = { op, args: [{ column: name, type: "date" }] };
      const isOpen =
        sorted[sorted.length - 1] - sorted[0] >= leastSpan && !formulas.has(keyOf(formula));
      const matters = (given?: Part): boolean =>
        variesWith(
          answers,
          times.map((time) => part.periodOf(time)),
          partOf(op),
          partOf(given),
        );
      if (!isOpen || !(matters() || (beside && matters(beside)))) return [];
      const column = deriveColumn(table, claimName(`${op}(${name})`, names), formula);
      return [{ ...column, kind: "categorical" }];
    });
  });
}

/** By its name, a notice for each date that has given some of `parts`. */
export function datePartNotices(parts: readonly Column[]): Map<string, Notice> {
  const byDate = new Map<string, string[]>();
  for (const { preparation } of parts) {
    const { formula, sources } = preparation!.derived!;
    byDate.set(sources[0].name, [...(byDate.get(sources[0].name) ?? []), (formula as Call).op]);
  }
  return new Map(
    [...byDate].map(([name, ops]) => {
      const listed = ops.join(", ").replace(/, (?=\w+$)/, " and ");
      const message = `The model takes the ${listed} of ${quoted(name)}, since the answer varies with ${ops.length > 1 ? "them" : "it"}.`;
      const remedies = [{ text: "You can leave the date out.", options: { ignore: [name] } }];
      return [name, notice("date-parts", message, { remedies })];
    }),
  );
}

/** Targets without their extremes, or 1 and 0 for each of the commonest classes. Each has variance 1. */
function answersOf(dataset: Dataset, rows: Int32Array): Float64Array[] {
  const { goal, truth } = dataset;
  const width = goal.names.length;
  let answers = goal.names
    .slice(0, MOST_ANSWERS)
    .map((_, at) => Float64Array.from(rows, (row) => truth[row * width + at]));
  if (goal.task === "classification") {
    const sizes = classSizes(dataset, rows);
    const commonest = [...sizes.keys()].sort((a, b) => sizes[b] - sizes[a]);
    answers = commonest
      .slice(0, Math.min(MOST_ANSWERS, sizes.length === 2 ? 1 : Infinity))
      .map((position) => answers[0].map((value) => Number(value === position)));
  }
  return answers.map((answer) => {
    const sorted = answer.toSorted();
    const cut = goal.task === "regression" ? Math.floor(sorted.length / 1000) : 0;
    const [low, high] = [sorted[cut], sorted[sorted.length - 1 - cut]];
    const kept = centred(answer.map((value) => Math.min(Math.max(value, low), high)));
    const deviation = Math.sqrt(dot(kept, kept) / kept.length) || 1;
    return kept.map((value) => value / deviation);
  });
}

const dot = (xs: Float64Array, ys: Float64Array): number =>
  xs.reduce((sum, x, at) => sum + x * ys[at], 0);

function centred(values: Float64Array): Float64Array {
  const mean = values.reduce((sum, value) => sum + value / values.length, 0);
  return values.map((value) => value - mean);
}

function withoutTrend(answer: Float64Array, times: Float64Array): Float64Array {
  const along = centred(times);
  const slope = dot(along, answer) / dot(along, along) || 0;
  return answer.map((value, at) => value - slope * along[at]);
}

/** Each row's category or quantile, numbered from 0. */
function levelsOf(column: Column, rows: Int32Array): Int32Array {
  const data = dataOf(column);
  const values = Float64Array.from(rows, (row) => data[row]);
  if (column.kind !== "continuous") return numbered(values);
  const sorted = values.toSorted();
  const edges = Array.from(
    { length: BINS },
    (_, bin) => sorted[Math.floor((bin * rows.length) / BINS)],
  );
  return Int32Array.from(values, (value) => countWhile(BINS, (bin) => edges[bin] <= value));
}

function numbered(keys: Float64Array): Int32Array {
  const numbers = new Map<number, number>();
  return Int32Array.from(
    keys,
    (key) => numbers.get(key) ?? numbers.set(key, numbers.size).size - 1,
  );
}

/** The mean of each row's level, and how many levels there are. */
function levelMeans(
  values: Float64Array,
  levels: Int32Array,
  priorRows = 0,
): [Float64Array, number] {
  const count = levels.reduce((most, level) => Math.max(most, level + 1), 0);
  const sums = new Float64Array(count);
  const sizes = new Float64Array(count).fill(priorRows);
  for (let at = 0; at < values.length; at++) {
    sums[levels[at]] += values[at];
    sizes[levels[at]]++;
  }
  return [values.map((_, at) => sums[levels[at]] / sizes[levels[at]]), count];
}

/** What is left once each input's levels have explained what they can. */
function unexplained(answer: Float64Array, inputs: readonly Int32Array[]): Float64Array {
  return inputs.reduce((left, levels) => {
    const [means] = levelMeans(left, levels, PRIOR_ROWS);
    return left.map((value, at) => value - means[at]);
  }, answer);
}

/** An analysis of variance on the means of periods: does `part` tell more than `given` alone? */
function variesWith(
  answers: readonly Float64Array[],
  periods: Float64Array,
  part: Float64Array,
  given: Float64Array,
): boolean {
  const within = (keys: Float64Array): Int32Array =>
    numbered(keys.map((key, at) => key * 32 + given[at]));
  const groupings = [numbered(given), within(part), within(periods)];
  return answers.some((answer) => {
    // The groupings are nested, so each explains what the one before does, and more.
    const [without, full, most] = groupings.map((levels) => {
      const [means, count] = levelMeans(answer, levels);
      return { explained: dot(means, means), count };
    });
    const gain = full.explained - without.explained;
    const [added, spare] = [full.count - without.count, most.count - full.count];
    if (added === 0 || spare < full.count || gain < LEAST_GAIN * answer.length) return false;
    const noise = Math.max(most.explained - full.explained, 1e-9 * gain);
    // Paulson's normal approximation to F.
    const root = Math.cbrt(gain / added / (noise / spare));
    const [a, b] = [2 / (9 * added), 2 / (9 * spare)];
    return ((1 - b) * root - (1 - a)) / Math.sqrt(a + b * root * root) > LEAST_EVIDENCE;
  });
}
