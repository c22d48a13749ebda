import type { Notice } from "../../base";
import { LongDecimal } from "../../base";
import type { Period } from "../language/builtins/timePeriod";
import type { Field } from "../language/checked";
import type { Type } from "../language/types";

/**
 * A value in a run. Unknown is null, never undefined. Integers and Doubles are finite numbers,
 * and so is a Decimal unless it is a `LongDecimal`. A Date is a wall-clock time held as if in UTC and never changed, so compare dates by `getTime()`.
 * A list is an array, and an Object that came from outside is a Map from names to values.
 */
export type Value = null | boolean | number | string | object;

/** In `Runtime.writers`: the variable still has its initial value, or was set from outside. */
export const NOBODY = -1;
export const OUTSIDE = -2;

export type SlotInfo = Pick<Field, "name" | "type" | "domain">;

export interface ClassInfo {
  index: number;
  name: string;
  isBox?: boolean;
  fields: SlotInfo[];
  /** Fields that a condition reads, and to which the ruleset never gives a value. */
  needed: string[];
}

/** An instance of one of the ruleset's classes. Each class has one shape: field 2 is `f2`. */
export abstract class Struct {
  /** On the prototype. */
  declare readonly type: ClassInfo;
  declare readonly $class: number;
  /** Different for each object of an instance. */
  declare readonly $serial: number;
  /** These two belong to working memory, and start as 0 and null. */
  declare $id: number;
  declare $seen: unknown;
  [field: `f${number}`]: Value;
}

/** Equality as `==` has it for known values: objects by identity, dates and Decimals by value. */
export function sameValue(a: Value, b: Value): boolean {
  if (a === b) return true;
  if (a instanceof LongDecimal) return b instanceof LongDecimal && a.$decimal === b.$decimal;
  return a instanceof Date && b instanceof Date && a.getTime() === b.getTime();
}

export function isScalar({ kind }: Type): boolean {
  return ["boolean", "integer", "double", "decimal", "string", "date"].includes(kind);
}

/** `this`: the ruleset's variables by name. */
export class Self {
  constructor(
    readonly indices: ReadonlyMap<string, number>,
    private readonly read: (variable: number) => Value,
  ) {}

  get(name: string): Value | undefined {
    const variable = this.indices.get(name);
    return variable === undefined ? undefined : this.read(variable);
  }
}

/** All that rules know of a trained model. */
export interface RulePredictor {
  columns: readonly string[];
  /** `row` has a value for each of `columns`. */
  predict(row: unknown[]): { prediction: unknown; scores: Record<string, number> };
  /** Each input's effect on a score's `measure`, which it moved from `mean`. Largest first. */
  explain(
    row: unknown[],
    count?: number,
    score?: string,
  ): {
    score: string;
    measure: string;
    mean: number;
    reasons: { column: string; value: number | string | null; effect: number }[];
  };
  filledIn(row: unknown[]): { column: string }[];
  encode(row: unknown[]): Float64Array;
  watch(): RuleWatch;
}

/** Sees the rows that a model is asked about. */
export interface RuleWatch {
  add(values: Float64Array): void;
  /** What cannot wait for the end. Each is given once. */
  alarms(): Notice[];
  /** What the rows show if they are all there is, apart from the alarms that were given. */
  notices(): Notice[];
}

export class ModelValue {
  constructor(
    readonly name: string,
    readonly predictor: RulePredictor,
  ) {}
}

export class PeriodValue {
  constructor(
    readonly text: string,
    readonly period: Period,
  ) {}
}

/** Lists are the same if their items are. */
export function sameItems(a: Value, b: Value): boolean {
  if (a === b || !Array.isArray(a) || !Array.isArray(b)) return sameValue(a, b);
  return a.length === b.length && a.every((item: Value, at) => sameItems(item, b[at] as Value));
}
