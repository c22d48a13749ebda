/** What generated code hands to every engine that runs `when` rules. */
import { ReckonError } from "../../../base";
import type { Type } from "../../language/types";
import type { Aggregate, Selector } from "../../language/checked";
import { LimitError } from "../../runtime/errors";
import type { Struct, Value } from "../../runtime/values";

/**
 * A partial match, by selector: a fact, an aggregate's result, or null for a selector that binds
 * nothing. Whatever follows the selectors matched so far is to be ignored.
 */
export type Binding = readonly Value[];

/** Generated tests never throw: an error makes them false, or their value unknown. */
type Test = (earlier: Binding, fact: Struct) => boolean;

export interface AggregateCode {
  kind: Aggregate;
  /** The kind of the values. A sum of Integers is unknown beyond 2^53. */
  numbers?: Type["kind"];
  value(earlier: Binding, fact: Struct): Value;
  /** The test on the result. */
  accepts(earlier: Binding, result: Value): boolean;
}

export interface SelectorCode {
  kind: Selector["kind"];
  class: number;
  test: Test;
  aggregate?: AggregateCode;
}

export interface WhenRule {
  rule: number;
  /** By selector. `tested` lists the fields that any of the rule's tests read on its fact. */
  slots: { kind: Selector["kind"]; tested: number[] }[];
  /** Its tests read a variable that is not static, so each cycle forgets what has fired. */
  perCycle: boolean;
  /** Its actions may call `wm.assertLogical`. */
  logical: boolean;
  /** Reads the match, then starts a firing and runs the actions. */
  act(match: Binding): void;
}

const FIELD_KEYS: `f${number}`[] = [];

/** Keeps the keys, since building one costs more than the read. */
export function fieldAt(object: Struct, field: number): Value {
  return object[(FIELD_KEYS[field] ??= `f${field}`)];
}

/**
 * Takes the errors of tests. An ordinary one only makes its test unknown. One that must end the
 * run waits here until matching is over, so that no engine is left half updated.
 */
export class Faults {
  private fatal: { error: unknown } | null = null;

  note(error: unknown): void {
    if (error instanceof LimitError || !(error instanceof ReckonError)) this.fatal ??= { error };
  }

  raise(): void {
    if (!this.fatal) return;
    const { error } = this.fatal;
    this.fatal = null;
    throw error;
  }
}
