// What the exports to Python and SQL are made from.
import type { Origin } from "../data";
import type { Model } from "../learning";
import type { Flat, Json, Ruleset } from "../rules";

/** What an export computes for each row: a model's answer, or a row ruleset's outputs. */
export type Decision = ModelDecision | RulesDecision;

export interface ModelDecision {
  model: Model;
  /** How the file that it learnt from was read. */
  origin?: Origin;
}

export interface RulesDecision {
  ruleset: Ruleset;
  flat: Flat;
  /** By the names that the flattened form's steps use. */
  models: ReadonlyMap<string, Model>;
}

/** A row by column, and what Reckon gives for it: `{ prediction, scores }`, or the outputs by name. */
export interface CheckedRow {
  row: Record<string, Json>;
  /** Null if the run ends in an error. */
  answer: Record<string, Json> | null;
}
