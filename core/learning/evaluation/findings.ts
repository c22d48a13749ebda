// All that a report says of an evaluation, as a whole and for each part of a column.
import { countTo, showNumber } from "../../base";
import { cellAt, type Column, dataOf } from "../../data";
import { figuresOf, valueOfFigure, worseFigures } from "../wording/figures";
import { baselineMetrics } from "./baseline";
import { type Evaluation, partOf } from "./evaluation";
import { type Intervals, intervalsOf } from "./intervals";
import { type Metrics, metricsOf } from "./metrics";
import { type Reliability, reliabilityOf } from "./reliability";

const MOST_PARTS = 30;
const MOST_NUMBERS = 12;
const RANGES = 5;

interface Comparison<Figures> {
  metrics: Figures;
  baseline: Figures;
  /** A 95 % interval for each of the model's figures. */
  intervals: Intervals;
  /** The keys of the figures on which the model does worse. */
  worseThanBaseline: string[];
}

export interface Findings extends Comparison<Metrics> {
  reliability: Reliability | null;
}

function compare(evaluation: Evaluation): Comparison<Metrics> {
  const [metrics, baseline] = [metricsOf(evaluation), baselineMetrics(evaluation)];
  const intervals = intervalsOf(evaluation, metrics);
  return { metrics, baseline, intervals, worseThanBaseline: worseFigures(metrics, baseline) };
}

export function findingsOf(evaluation: Evaluation): Findings {
  const comparison = compare(evaluation);
  return { ...comparison, reliability: reliabilityOf(evaluation, comparison.metrics) };
}

/** The headline figures for each value of a column. */
export interface Breakdown {
  column: string;
  parts: ({
    /** A category, a number, or a range such as `18 to 25`. Null for the rows without one. */
    value: string | null;
    rows: number;
  } & Comparison<Record<string, number | null>>)[];
}

/** `column` is of the table whose rows were judged. */
export function breakDown(evaluation: Evaluation, column: Column): Breakdown {
  const parts = partsOfColumn(column, evaluation.rows).map(({ value, positions }) => {
    const { metrics, baseline, ...rest } = compare(partOf(evaluation, positions));
    const headlines = (all: Metrics): Record<string, number | null> =>
      Object.fromEntries(figuresOf(all).map(({ key }) => [key, valueOfFigure(key, all) ?? null]));
    return {
      value,
      rows: positions.length,
      metrics: headlines(metrics),
      baseline: headlines(baseline),
      ...rest,
    };
  });
  return { column: column.name, parts };
}

interface Part {
  value: string | null;
  positions: Int32Array;
}

/**
 * The commonest categories, a few numbers, or else ranges with about as many rows each. With
 * `weights`, each of `rows` stands for so many.
 */
export function partsOfColumn(column: Column, rows: Int32Array, weights?: number[]): Part[] {
  const sizeOf = (list: number[]): number =>
    weights ? list.reduce((size, at) => size + weights[at], 0) : list.length;
  const data = dataOf(column);
  const byValue = new Map<number, number[]>();
  const missing: number[] = [];
  for (const at of countTo(rows.length)) {
    const value = data[rows[at]];
    if (column.type === "text" ? value < 0 : Number.isNaN(value)) missing.push(at);
    else if (byValue.has(value)) byValue.get(value)!.push(at);
    else byValue.set(value, [at]);
  }
  const nameOf = ([at]: number[]): string => {
    const cell = cellAt(column, rows[at]);
    return typeof cell === "number" ? showNumber(cell) : cell!;
  };
  const part = (value: string | null, lists: number[][]): Part[] =>
    lists.some(({ length }) => length > 0)
      ? [{ value, positions: Int32Array.from(lists.flat()) }]
      : [];
  const gaps = part(null, [missing]);
  if (column.kind === "categorical") {
    const lists = [...byValue.values()].sort((a, b) => sizeOf(b) - sizeOf(a));
    const others = lists.splice(lists.length > MOST_PARTS ? MOST_PARTS - 1 : MOST_PARTS);
    const named = lists.flatMap((list) => part(nameOf(list), [list]));
    return [...named, ...part(`${others.length} others`, others), ...gaps];
  }
  const lists = [...byValue].sort(([a], [b]) => a - b).map(([, list]) => list);
  const ranges: number[][][] = [];
  const known = lists.reduce((size, list) => size + sizeOf(list), 0);
  let before = 0;
  lists.forEach((list, at) => {
    const share = before / known;
    (ranges[lists.length > MOST_NUMBERS ? Math.floor(RANGES * share) : at] ??= []).push(list);
    before += sizeOf(list);
  });
  const named = ranges.flatMap((range) =>
    part([...new Set([range[0], range.at(-1)!])].map(nameOf).join(" to "), range),
  );
  return [...named, ...gaps];
}
