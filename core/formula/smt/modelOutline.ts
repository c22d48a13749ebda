import type { WeightedPiece } from "./pieces";

/** What a solver can know of a model without asking it about a row. */
export interface ModelOutline {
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
  /** The range of each output while one numeric input lies between two numbers. */
  bounds?: (
    values: number[],
    input: number,
  ) => (low: number, high: number) => [low: number, high: number][];
  decode(outputs: number[]): { prediction: unknown; scores: Record<string, number> };
}
