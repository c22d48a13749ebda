// A row ruleset as formulas. The solver reasons over this form, and exports print it.
import type { Formula } from "../../../formula";
import type { Domain } from "../../language/checked";
import type { Span } from "../../language/syntax/tree";

/** What one cycle of a ruleset computes from its inputs. Plain JSON. */
export interface Flat {
  /** Each is a column of the formulas, under its own name. */
  inputs: FlatInput[];
  /** Each is a column for those after it, under a name that no variable can have. */
  steps: FlatStep[];
  /** What each variable of a simple type holds at the end, unless the run fails. */
  values: Record<string, Formula>;
  /** By a rule's index: whether it fires. Never unknown. */
  fired: Formula[];
  /** Each comparison or other simple test of a condition, once for each time that it may be made. */
  tests: FlatTest[];
  /** Whether the run ends in an error, as on dividing by 0. Never unknown. */
  fails: Formula;
}

export interface FlatInput {
  name: string;
  type: "boolean" | "integer" | "double" | "decimal" | "string" | "date";
  domain?: Domain;
}

export type FlatStep = FormulaStep | ModelStep;

export interface FormulaStep {
  name: string;
  line: number;
  formula: Formula;
}

/** A model's prediction or, with `score`, its score for that class, label or target. */
export interface ModelStep {
  name: string;
  line: number;
  model: string;
  score?: string;
  /** By the model's column. */
  inputs: Record<string, Formula>;
}

export interface FlatTest extends Span {
  rule: number;
  /** The formula step that holds its truth, and serves no other test. */
  step: string;
  /** Whether the run makes it. Never unknown. */
  reached: Formula;
}

/** A part of a ruleset that no formula can stand for. */
export interface Obstacle {
  line: number;
  message: string;
}

export type Flattened = { flat: Flat } | { obstacles: Obstacle[] };
