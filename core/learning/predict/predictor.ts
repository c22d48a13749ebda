// Exports embed this file and what it imports, so none of them may import a library.
import { DAY, formatDate, needsHistory, quantityOf, usesOf } from "../../data";
import { type CategoryInput, columnOf, type Model, scoreNames } from "../model/model";
import { type Prediction, toPrediction, toScores } from "./decode";
import { createRowEncoder, type FilledInput, type Row } from "./encode";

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

export interface Predictor {
  /** The columns that a row must have: the inputs, or the sources of those derived from one row. */
  columns: string[];
  /** The keys of `scores`, in the order of the outputs. */
  scoreNames: string[];
  /** The median or the commonest category of each column in training. */
  typical: Record<string, number | string>;
  predict(row: Row): Prediction;
  /** The inputs that `predict` fills in for this row. */
  filledIn(row: Row): FilledInput[];
  /** The row's values. Gaps are added to `filled`. */
  encode(row: Row, filled?: FilledInput[]): Float64Array;
  /** The answer for given outputs of the body. */
  decode(outputs: ArrayLike<number>): Prediction;
}

export function predictorWith(model: Model, forward: Forward): Predictor {
  const { inputs, output } = model;
  const { columns, encode } = createRowEncoder(inputs);
  const decode = (outputs: ArrayLike<number>): Prediction =>
    toPrediction(output, toScores(output, outputs));

  return {
    columns,
    scoreNames: scoreNames(output),
    typical: typicalRow(model),
    predict: (row) => decode(forward(encode(row))),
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
