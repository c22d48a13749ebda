import type { Formula } from "../../formula";
import type { Expression, Flat, FlatInput, Rule } from "../../rules";
import { COLUMN_TYPES } from "../../rules";
import type { Trial, Version } from "./version";

/** What is wanted of a row. Each list has an item for each version. */
export interface Goal {
  holds(trials: Trial[]): boolean;
  /** How far the latest runs are from it. Each `attempt` may try another way there. */
  gap?(trials: Trial[], attempt: number): number;
  /** True on every row on which the goal holds, and on as few others as can be. */
  formula?(flats: Flat[]): Formula | undefined;
}

export const not = (flag: Formula): Formula => ({ op: "not", args: [flag] });
export const and = (...flags: Formula[]): Formula => join("and", "true", flags);
export const or = (...flags: Formula[]): Formula => join("or", "false", flags);

function join(op: "and" | "or", empty: "true" | "false", flags: Formula[]): Formula {
  return flags.length > 1 ? { op, args: flags } : (flags[0] ?? { op: empty, args: [] });
}

export const isKnown = (value: Formula): Formula => ({ op: "isKnown", args: [value] });
export const isTrue = (flag: Formula): Formula => ({ op: "coalesce", args: [flag, or()] });

export const columnOfInput = ({ name, type }: FlatInput): Formula => ({
  column: name,
  type: COLUMN_TYPES[type],
});

/** A row on which the run fails is no example, and is worse than any other. */
const FAILED = 1e6;

export function firingGoal(version: Version, rule: Rule): Goal {
  return {
    holds: ([trial]) => !trial.error && trial.fired(rule.index),
    gap: ([trial]) => (trial.error ? FAILED : version.nearness.toFire(rule)),
    formula: ([flat]) => and(not(flat.fails), flat.fired[rule.index]),
  };
}

/** `test` is one of the version's `ends`. */
export function testGoal(version: Version, test: Expression): Goal {
  return {
    holds: ([trial]) => !trial.error && trial.holds(test),
    gap: ([trial]) => (trial.error ? FAILED : version.nearness.toTruth(test, true)),
    formula([flat]) {
      const end = flat.ends[version.ends.indexOf(test)];
      return test.type.kind === "boolean"
        ? and(not(flat.fails), not(end.fails), isTrue(end.value))
        : undefined;
    },
  };
}
