// What the exports to Python and SQL are made from.
import { ReckonError } from "../base";
import type { Origin } from "../data";
import type { Model } from "../learning";
import { type Flat, type Json, remedyForMissing, resourcesOf, type Ruleset } from "../rules";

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

/** Those of the given models or tables that a ruleset may ask for. Throws if it names another. */
export function usedBy<Item>(
  ruleset: Ruleset,
  kind: "model" | "table",
  given: ReadonlyMap<string, Item> = new Map(),
): [string, Item][] {
  const { names, isComputed } = resourcesOf(ruleset, kind);
  for (const [name, line] of names) {
    if (given.has(name)) continue;
    const remedies = [remedyForMissing(kind, name, given.keys())];
    throw new ReckonError(`There is no ${kind} "${name}" to include.`, { line, remedies });
  }
  return [...given].filter(([name]) => isComputed || names.has(name));
}
