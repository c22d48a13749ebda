import type { Domain } from "../language/checked";
import type { Type } from "../language/types";

/**
 * A value in a run. Unknown is null, never undefined. Integers and Doubles are finite numbers. A
 * Date is a wall-clock time held as if in UTC and never changed, so compare dates by `getTime()`.
 * A list is an array, and an Object that came from outside is a Map from names to values.
 */
export type Value = null | boolean | number | string | object;

export interface SlotInfo {
  name: string;
  type: Type;
  domain?: Domain;
}

export interface ClassInfo {
  index: number;
  name: string;
  fields: SlotInfo[];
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

/** Equality as `==` has it for known values: objects by identity, dates by time. */
export function sameValue(a: Value, b: Value): boolean {
  return a === b || (a instanceof Date && b instanceof Date && a.getTime() === b.getTime());
}
