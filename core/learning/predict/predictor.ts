// Exports embed this file and what it imports, so none of them may import a library.
import { ReckonError } from "../../base/errors";
import { type Model, type ModelInput, scoreNames, totalUnits, unitCount } from "../model/model";
import { type Prediction, toPrediction, toScores } from "./decode";
import { createEncoder, type Gap } from "./encode";
import { createForward } from "../kinds/network/forward";
import { createReaders } from "./readers";

/**
 * Raw values: an object or a Map by column name, or an array in the order of `columns`.
 * Null, undefined and NaN are missing values; an absent column is an error.
 */
export type Row = object;

export interface FilledInput {
  column: string;
  gap: Gap;
  /** Training had such gaps too, so the network has learnt what they mean. */
  expected: boolean;
}

export interface Predictor {
  /** The columns that a row must have: the inputs, or the sources of those derived from one row. */
  columns: string[];
  /** The keys of `scores`, in the order of the output neurons. */
  scoreNames: string[];
  /** The median or the commonest category of each column in training. */
  typical: Record<string, number | string>;
  predict(row: Row): Prediction;
  /** The inputs that `predict` fills in for this row. */
  filledIn(row: Row): FilledInput[];
  /** The first layer's inputs. Gaps are added to `filled`. */
  encode(row: Row, filled?: FilledInput[]): Float32Array;
  /** The answer for given outputs of the last layer. */
  decode(outputs: ArrayLike<number>): Prediction;
}

export function createPredictor(model: Model): Predictor {
  const { inputs, output } = model;
  const { columns, readers } = createReaders(inputs);
  const encoders = inputs.map(createEncoder);
  const width = totalUnits(inputs);
  const typical = new Map<string, number | string>(model.sourceMedians);
  for (const input of inputs) typical.set(input.name, typicalValue(input));
  const forward = createForward(model.layers);

  function encode(row: Row, filled?: FilledInput[]): Float32Array {
    const values = valuesOf(row, columns);
    const units = new Float32Array(width);
    for (let index = 0, offset = 0; index < inputs.length; offset += unitCount(inputs[index++])) {
      const gap = encoders[index](readers[index](values), units, offset);
      const { name, flagged } = inputs[index];
      if (gap) filled?.push({ column: name, gap, expected: gap === "missing" && flagged });
    }
    return units;
  }

  const decode = (outputs: ArrayLike<number>): Prediction =>
    toPrediction(output, toScores(output, outputs));

  return {
    columns,
    scoreNames: scoreNames(output),
    typical: Object.fromEntries(columns.map((name) => [name, typical.get(name) ?? 1])),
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

function valuesOf(row: Row, columns: readonly string[]): readonly unknown[] {
  if (Array.isArray(row) && row.length === columns.length) return row;
  if (typeof row !== "object" || row === null || Array.isArray(row)) {
    throw new ReckonError("A row must be an object with a value for each column.");
  }
  return columns.map((name): unknown => {
    if (row instanceof Map) {
      if (row.has(name)) return row.get(name);
    } else if (name in Object.prototype ? Object.hasOwn(row, name) : name in row) {
      return (row as Record<string, unknown>)[name];
    }
    throw new ReckonError(`The model needs the column "${name}", which the row lacks.`, {
      hint: "Give null for a value that is missing.",
    });
  });
}

function typicalValue(input: ModelInput): number | string {
  if (input.type !== "category") {
    if (input.type === "number") return input.median;
    return new Date(input.median).toISOString().replace(/(\.000)?Z$/, "");
  }
  const { shares, categories, numeric } = input;
  const commonest = shares.reduce((best, share, index) => (share > shares[best] ? index : best), 0);
  const category = categories.at(commonest) ?? "";
  return numeric ? Number(category) : category;
}
