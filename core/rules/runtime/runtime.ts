import { ReckonError } from "../../base/errors";
import { Random } from "../../base/random";
import type { Probe } from "../debug/probe";
import type { LiveBlock, LiveRule, Outline } from "./program";
import type { Value } from "./values";

/** The bits of `Runtime.ending`. */
export const RETURNED = 1;
export const HALTED = 2;

/** The state of one instance of a ruleset, as engines, built-ins and generated code share it. */
export abstract class Runtime {
  abstract readonly outline: Outline;
  abstract readonly probe: Probe | undefined;
  abstract readonly variables: Value[];
  abstract readonly rules: LiveRule[];
  abstract readonly blocks: LiveBlock[];
  /** Firings of each rule, over all cycles. */
  abstract readonly fired: Float64Array;
  readonly random = new Random(1);
  /** Steps left in this cycle. A hot loop may lower it and call `outOfSteps` below zero. */
  budget = 0;
  /** Not 0 once an action has returned from the running block or halted it. */
  ending = 0;
  /** Rises with each change to a field, a list, a series or a table. */
  changes = 0;
  /** Rises with each assignment to a variable. */
  assignments = 0;
  /** The rule being tested or fired, for error messages. */
  rule: LiveRule | null = null;
  /** What the latest Predicate block found: Maps from variable name to value. */
  solutions: Value[] = [];

  abstract outOfSteps(): never;
  /** A rule's priority at this moment. */
  abstract priorityOf(rule: LiveRule): number;
  /** Judges a rule's condition and records its truth. */
  abstract test(rule: LiveRule): boolean | null;
  /** Counts a firing and runs the rule's actions, or those after `else`. */
  abstract fire(rule: LiveRule, isElse?: boolean): void;
  /** For an engine that runs actions itself: counts a firing and a step, and tells the probe. */
  abstract startFiring(rule: LiveRule, isElse?: boolean, facts?: readonly Value[]): void;
  abstract endFiring(): void;
  /** Fires a block's assertions in written order. False if one of them ended the block. */
  abstract runAssertions(block: LiveBlock): boolean;
  /** Assigns a variable as a rule does. */
  abstract assign(variable: number, value: Value): void;
  abstract print(line: string): void;
  /** Equal warnings are merged, and list their rows. */
  abstract warn(message: string): void;

  fail(reason: string, line?: number, hint?: string): never {
    throw new ReckonError(reason, { line, hint });
  }
}
