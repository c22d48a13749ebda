// Exports embed this file and what it imports, so none of them may import a library.
import type { Notice } from "../../base";
import { DAY, formatDate, needsHistory, quantityOf, usesOf } from "../../data";
import { DriftWatch } from "../drift/driftWatch";
import { type CategoryInput, columnOf, type Model, scoreNames } from "../model/model";
import {
  checkReasonCount,
  effectsOnScore,
  largestFirst,
  measureOf,
  type Reason,
  scoreChooser,
  valueForUser,
} from "../reasons/reasons";
import { type Prediction, toPrediction, toScores } from "./decode";
import { createRowEncoder, type FilledInput, type Row, valuesOf } from "./encode";

/**
 * A body: from one row's values to its outputs, which last until the next call. A value is a number,
 * a date's milliseconds or a category's position, and NaN if it is missing or unseen.
 */
export type Forward = (values: Float64Array) => ArrayLike<number>;

/**
 * How far each input moves each output from its mean over the training rows: the outputs of the
 * first input, then those of the second. They last until the next call.
 */
export type Effects = (values: Float64Array) => Float64Array;

/** Sees the values that a model is asked about, and has its say about them. */
export interface Watch {
  add(values: Float64Array): void;
  /** Many rows, as a column for each input. */
  addColumns(columns: readonly Float64Array[]): void;
  /** What cannot wait for the end, for when all rows so far have been added. Each is given once. */
  alarms(): Notice[];
  /** What the rows show if they are all there is, apart from the alarms that were given. */
  notices(): Notice[];
}

/** Why one score of a row is what it is. */
export interface Explanation {
  /** The class, label or target. */
  score: string;
  /** What the effects moved, such as "the log-odds of bad". */
  measure: string;
  /** Where they moved it from: its value for an average training row. */
  mean: number;
  /** Largest first, whether for or against. */
  reasons: Reason[];
}

export interface Predictor {
  /** The columns that a row must have: the inputs, or the sources of those derived from one row. */
  columns: string[];
  /** The keys of `scores`, in the order of the outputs. */
  scoreNames: string[];
  /** The median or the commonest category of each column in training. */
  typical: Record<string, number | string>;
  predict(row: Row): Prediction;
  /** By default with all reasons, and for the score that `scoreChooser` takes. */
  explain(row: Row, count?: number, score?: string): Explanation;
  watch(): Watch;
  /** The inputs that `predict` fills in for this row. */
  filledIn(row: Row): FilledInput[];
  /** The row's values. Gaps are added to `filled`. */
  encode(row: Row, filled?: FilledInput[]): Float64Array;
  /** The answer for given outputs of the body. */
  decode(outputs: ArrayLike<number>): Prediction;
}

/** `makeEffects` is called when reasons are first asked for. */
export function predictorWith(
  model: Model,
  forward: Forward,
  makeEffects: () => Effects,
): Predictor {
  const { inputs, output } = model;
  const { columns, encode } = createRowEncoder(inputs);
  const decode = (outputs: ArrayLike<number>): Prediction =>
    toPrediction(output, toScores(output, outputs));
  let onOutputs: Effects | undefined;

  function explain(row: Row, count = inputs.length, name?: string): Explanation {
    checkReasonCount(count);
    const filled: FilledInput[] = [];
    const values = encode(row, filled);
    const outputs = Array.from(forward(values));
    const score = scoreChooser(output, name)(toScores(output, outputs));
    onOutputs ??= makeEffects();
    const { effects, mean } = effectsOnScore(output, outputs, onOutputs(values), score);
    const reasons = largestFirst(effects, count).map((at) => {
      const column = inputs[at].name;
      const isUnseen = filled.some((each) => each.column === column && each.gap === "unseen");
      const cell = isUnseen ? valuesOf(row, columns)[columns.indexOf(column)] : undefined;
      return { column, value: valueForUser(inputs[at], values[at], cell), effect: effects[at] };
    });
    return { score: scoreNames(output)[score], measure: measureOf(output, score), mean, reasons };
  }

  return {
    columns,
    scoreNames: scoreNames(output),
    typical: typicalRow(model),
    predict: (row) => decode(forward(encode(row))),
    explain,
    watch: () => new DriftWatch(inputs),
    filledIn(row) {
      const filled: FilledInput[] = [];
      encode(row, filled);
      return filled;
    },
    encode,
    decode,
  };
}

function typicalRow({ inputs, sourceMedians = [] }: Model): Predictor["typical"] {
  const typical = new Map<string, number | string>(sourceMedians);
  for (const input of inputs) {
    typical.set(input.name, input.type === "category" ? commonest(input) : input.median);
  }
  const row = new Map<string, number | string>();
  for (const use of usesOf(inputs.map(columnOf), needsHistory)) {
    const { name } = use.column;
    const type = quantityOf(use);
    const value = typical.get(name) ?? (type === "time" ? "12:00" : 1);
    if (type === "day") row.set(name, formatDate(Math.floor(Number(value) / DAY) * DAY));
    else if (!row.has(name))
      row.set(name, type === "date" ? formatDate(Math.trunc(Number(value)), true) : value);
  }
  return Object.fromEntries(row);
}

function commonest({ shares, categories, numeric }: CategoryInput): number | string {
  const position = shares.reduce((best, share, index) => (share > shares[best] ? index : best), 0);
  const category = categories.at(position) ?? "";
  return numeric ? Number(category) : category;
}
