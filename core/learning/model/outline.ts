// What a solver can know of a model without asking it about a row.
import type { WeightedPiece } from "../../formula";
import { kindOf } from "../kinds/kinds";
import { toPrediction, toScores, type Prediction } from "../predict/decode";
import { createRowEncoder } from "../predict/encode";
import { type Model, scoreNames } from "./model";

export interface Outline {
  inputs: {
    columns: string[];
    /** From the cells of its columns. NaN is a gap. */
    read(cells: unknown[]): number;
    /** A cell that holds a number is its value. */
    isCell: boolean;
    /** Its value is a position among these. */
    categories?: readonly string[];
  }[];
  scoreNames: string[];
  /** With these, the scores are shares of 1. */
  classes?: readonly (string | number)[];
  /** The class of the largest output is predicted. */
  largestWins: boolean;
  /** The outputs, if they are sums. A score of classes depends on their differences alone. */
  sums?: WeightedPiece[][];
  decode(outputs: number[]): Prediction;
}

export function outlineOf(model: Model): Outline {
  const { output } = model;
  const ofClasses = output.task === "classification" ? output : undefined;
  const hasSums = ofClasses ? ofClasses.normalise === "softmax" : output.task === "regression";
  return {
    inputs: model.inputs.map((input) => {
      const { columns, encode } = createRowEncoder([input]);
      return {
        columns,
        read: (cells) => encode(cells)[0],
        isCell:
          input.type === "number" &&
          !input.preparation?.derived &&
          !input.preparation?.missing?.length,
        categories: input.type === "category" ? input.categories : undefined,
      };
    }),
    scoreNames: scoreNames(output),
    classes: ofClasses?.classes,
    largestWins: ofClasses !== undefined && !ofClasses.positive && !ofClasses.costs,
    sums: hasSums ? kindOf(model.algorithm).sums?.(model) : undefined,
    decode: (outputs) => toPrediction(output, toScores(output, outputs)),
  };
}
