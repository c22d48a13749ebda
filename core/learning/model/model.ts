import {
  type ColumnInfo,
  needsHistory,
  type Preparation,
  rawColumnsOf,
  type WantedColumn,
} from "../../data";

export type Task = "classification" | "regression" | "multilabel";

interface InputBase {
  name: string;
  /** Training had gaps here, so the input ends with one more unit, which is 1 for a gap. */
  flagged: boolean;
  /** The user's missing-value words and merges, or how the column is derived from others. */
  preparation?: Preparation;
  /** From another library's file: `median`, `shares` and `flagged` say nothing of the training rows. */
  isForeign?: boolean;
}

/** What an input was like in training. Models of version 1 and imported ones have none. */
export interface Distribution {
  rows: number;
  /** The share of the rows with a gap, or with a category too rare to be kept. */
  missing: number;
  /** How much a row's value was like that of the row before: 0 if shuffled, near 1 if sorted. */
  persistence?: number;
}

/** One unit, (value − center) / scale. A date is its wall-clock time in milliseconds. */
export interface NumberInput extends InputBase {
  type: "number" | "date";
  center: number;
  scale: number;
  /** Stands in for a gap. Like `min` and `max`, it comes from the training rows. */
  median: number;
  min: number;
  max: number;
  /** Where a file does not tell the range, `min` is `max`, and the answer changes within this. */
  span?: [low: number, high: number];
  /** `quantiles` ascend, and are the middles of equally large slices of the values. */
  distribution?: Distribution & { mean: number; quantiles: number[] };
}

/** One unit for each category. A gap gives every unit its category's share of the training rows. */
export interface CategoryInput extends InputBase {
  type: "category";
  /** Whether the column held numbers, which are matched by their shortest spelling. */
  numeric: boolean;
  categories: string[];
  shares: number[];
  distribution?: Distribution;
}

export type ModelInput = NumberInput | CategoryInput;

export type ClassValue = string | number;

export interface ClassOutput {
  task: "classification";
  target: string;
  classes: ClassValue[];
  /** How the body's outputs become scores that sum to 1. */
  normalise: "softmax" | "share";
  /** Calibration: the outputs are divided by this before the softmax. */
  temperature?: number;
  /**
   * The classes' shares of the training rows, if the body learnt as if they were equal. They turn its
   * scores back into probabilities, and the best class is the one that most exceeds its share.
   */
  priors?: number[];
  /** This class is predicted when its score reaches the cut-off; otherwise the best of the rest. */
  positive?: { index: number; cutoff: number };
  /** The class of least expected cost is predicted. Any other mistake costs 1, and a right answer 0. */
  costs?: [actual: number, predicted: number, cost: number][];
}

export interface ValueOutput {
  task: "regression";
  /** A value is center + scale × output. */
  targets: { name: string; center: number; scale: number }[];
}

export interface LabelOutput {
  task: "multilabel";
  labels: string[];
  /** A label is predicted when its score exceeds this linear function of all scores, bias last. */
  threshold: number[];
}

export type ModelOutput = ClassOutput | ValueOutput | LabelOutput;

/**
 * Inputs turn a row's cells into values, a body turns values into outputs, and the output turns those
 * into an answer. The body is the further fields that the model's kind adds. Plain JSON, never
 * changed in place.
 */
export interface Model {
  format: "reckon-model";
  version: 2;
  /** How it was trained, which tells its kind. */
  algorithm: string;
  inputs: ModelInput[];
  output: ModelOutput;
  /** The median, or the commonest word, of each column that inputs are derived from. */
  sourceMedians?: [name: string, median: number | string][];
  /** How to compute those targets that are formulas, to judge it on a raw table. */
  derivedTargets?: ColumnInfo[];
  /** The rows that it learnt from, for each training. Exports leave them out. */
  seen?: SeenRows[];
  /** Its latest training. Imported models and those of version 1 have none, nor have exports. */
  training?: TrainingRecord;
}

export interface TrainingRecord {
  data: RecordedRows;
  test?: RecordedRows;
  /** Those that were chosen, and the targets or labels. */
  settings: Record<string, unknown>;
  /** It began from an earlier model. */
  continued?: boolean;
  /** Which rows the figures are about. */
  judgedOn: "holdout" | "folds" | "test" | "none";
  /** The overall ones of its report, such as `accuracy`, and those of the baseline. */
  figures?: Record<string, number>;
  baseline?: Record<string, number>;
  /** Weights were changed by hand afterwards. */
  edited?: boolean;
}

export interface RecordedRows {
  rows: number;
  /** Of the columns' names and values, whichever format of file held them. */
  sha256: string;
  /** They are the sample that was held of a huge file. */
  isSample?: boolean;
}

/** Hashes of rows, in buckets. */
export interface SeenRows {
  salt: number;
  /** Of a huge table, only the rows whose hash lies in this share are kept. */
  share: number;
  /** In Base64: a byte for each bucket, which counts its marks, and four bytes for each mark. */
  sizes: string;
  marks: string;
  /** The settings that train a model alike. Absent once it has gone on training or been edited. */
  recipe?: Record<string, unknown>;
}

/** The column that an input was made from. */
export function columnOf(input: ModelInput): WantedColumn {
  const { name, preparation } = input;
  if (input.type !== "category") {
    return { name, type: input.type, kind: "continuous", role: "input", preparation };
  }
  const type = input.numeric ? "number" : "text";
  return {
    name,
    type,
    kind: "categorical",
    role: "input",
    preparation,
    categories: input.categories,
  };
}

/** The class, target or label that each score belongs to. */
export function scoreNames(output: ModelOutput): string[] {
  if (output.task === "classification") return output.classes.map(String);
  return output.task === "regression" ? output.targets.map(({ name }) => name) : output.labels;
}

/** The columns that hold the truth. */
export function targetNames(output: ModelOutput): string[] {
  return output.task === "classification" ? [output.target] : scoreNames(output);
}

/** The name of a column, if the model has one, that cannot be derived from a single row. */
export function columnFromHistory({ inputs }: Pick<Model, "inputs">): string | undefined {
  return rawColumnsOf(inputs.map(columnOf), needsHistory).find(needsHistory)?.name;
}

/** A model's own fields apart from those of its body. */
export function splitModel(model: Model): { frame: Model; body: object } {
  const { format, version, algorithm, inputs, output, sourceMedians, derivedTargets, ...body } =
    model;
  return {
    frame: { format, version, algorithm, inputs, output, sourceMedians, derivedTargets },
    body,
  };
}
