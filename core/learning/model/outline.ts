// What a solver can know of a model without asking it about a row.
import type { WeightedPiece } from "../../formula";
import { boundsBy, takesSums } from "../kinds/bounds";
import type { Bounder } from "../kinds/kind";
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
    /** Of a number: a typical distance between two values. */
    spread?: number;
  }[];
  scoreNames: string[];
  /** With these, the scores are shares of 1. */
  classes?: readonly (string | number)[];
  /** The class of the largest output is predicted. */
  largestWins: boolean;
  /** The outputs, if they are sums. A score of classes depends on their differences alone. */
  sums?: WeightedPiece[][];
  bounds?: Bounder;
  decode(outputs: number[]): Prediction;
}

export function outlineOf(model: Model): Outline {
  const { output } = model;
  const ofClasses = output.task === "classification" ? output : undefined;
  const kind = kindOf(model.algorithm);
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
        spread: input.type === "category" ? undefined : Math.abs(input.scale),
      };
    }),
    scoreNames: scoreNames(output),
    classes: ofClasses?.classes,
    largestWins: ofClasses !== undefined && !ofClasses.positive && !ofClasses.costs,
    sums: takesSums(model) ? kind.sums?.(model) : undefined,
    bounds: output.task === "multilabel" ? undefined : boundsBy(kind, model),
    decode(outputs) {
      // Bounds may overshoot, and a share of less than nothing has no meaning.
      const kept =
        ofClasses?.normalise === "share" ? outputs.map((each) => Math.max(each, 0)) : outputs;
      return toPrediction(output, toScores(output, kept));
    },
  };
}
