// A row ruleset as formulas. The solver reasons over this form, and exports print it.
import type { Table } from "../../../data";
import type { Formula } from "../../../formula";
import type { Domain, Expression } from "../../language/checked";

/** What one cycle of a ruleset computes from its inputs. Plain JSON. */
export interface Flat {
  /** Each is a column of the formulas, under its own name. */
  inputs: FlatInput[];
  /** Each is a column for those after it, under a name that no variable can have. */
  steps: FlatStep[];
  /** What each variable of a simple type holds at the end, unless the run fails. */
  values: Record<string, Formula>;
  /** The same for the outputs that hold a list, an object, or values of several types. */
  compounds: Record<string, Compound>;
  /** For each of the options' `ends`: its value after the cycle, and whether working that out is an error. */
  ends: { value: Formula; fails: Formula }[];
  /** By a rule's index: whether it fires, by its `else` too, unless the run fails. Never unknown. */
  fired: Formula[];
  /** Whether the run ends in an error, as on dividing by 0. Never unknown. */
  fails: Formula;
}

export type FlatValue = Formula | Compound;

/** Of a list's `items`, those are in it whose `when` is true. Of `choices`, just one is. */
export type Compound =
  | { items: { when: Formula; value: FlatValue }[] }
  | { choices: { when: Formula; value: FlatValue }[] }
  | { fields: Record<string, FlatValue> };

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
  type: "number" | "text";
  /** By the model's column. */
  inputs: Record<string, Formula>;
}

/** A model, as a run is given it. */
export interface FlatModel {
  columns: readonly string[];
  predict(row: unknown[]): { prediction: unknown; scores: Record<string, number> };
}

/** A run's `Host` serves for the models and the tables. */
export interface FlattenOptions {
  models?: ReadonlyMap<string, FlatModel>;
  tables?: ReadonlyMap<string, Table>;
  /** The clock's wall time, in milliseconds. Without it, reading the clock is an obstacle. */
  now?: number;
  /** The variables that must have a form; by default the outputs. Others that have none are left out. */
  outputs?: readonly string[];
  /** Expressions without effects, to be worked out after the cycle. */
  ends?: readonly Expression[];
}

/** A part of a ruleset that no formula can stand for. */
export interface Obstacle {
  line: number;
  message: string;
}

export type Flattened = { flat: Flat } | { obstacles: Obstacle[] };
