// Exports embed this file and what it imports, so none of them may import a library.
import { DAY, formatDate, needsHistory, quantityOf, usesOf } from "../../data";
import { type CategoryInput, columnOf, type Model, scoreNames, totalUnits } from "../model/model";
import { type Prediction, toPrediction, toScores } from "./decode";
import { createRowEncoder, type FilledInput, type Row } from "./encode";

/** A body: from one row's units to its outputs, which last until the next call. */
export type Forward = (units: Float32Array) => ArrayLike<number>;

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
  /** The row's units. Gaps are added to `filled`. */
  encode(row: Row, filled?: FilledInput[]): Float32Array;
  /** The answer for given outputs of the body. */
  decode(outputs: ArrayLike<number>): Prediction;
}

export function predictorWith(model: Model, forward: Forward): Predictor {
  const { inputs, output } = model;
  const encoder = createRowEncoder(inputs);
  const width = totalUnits(inputs);

  function encode(row: Row, filled?: FilledInput[]): Float32Array {
    const units = new Float32Array(width);
    encoder.encode(row, units, filled);
    return units;
  }

  const decode = (outputs: ArrayLike<number>): Prediction =>
    toPrediction(output, toScores(output, outputs));

  return {
    columns: encoder.columns,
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
