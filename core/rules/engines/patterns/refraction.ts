import type { Grounds } from "../../runtime/memory/workingMemory";
import { sameValue, type Struct, type Value } from "../../runtime/values";
import { sameResult } from "./aggregate";
import { fieldAt, type WhenRule } from "./plan";

/** A match that has fired, as last observed. Rete and Lite both save a list of these for a rule. */
export interface Remembered {
  /** By selector. */
  values: readonly Value[];
  /** The tested fields of its facts. */
  seen: Value[];
  /** False once it may fire again. */
  fired: boolean;
  grounds: Grounds | null;
}

export function factsOf(rule: WhenRule, values: readonly Value[]): Struct[] {
  return values.filter((_, at) => rule.slots[at].kind === "fact") as Struct[];
}

/** Equal for the same facts in the same places. */
export function tupleKey(rule: WhenRule, values: readonly Value[]): string | number {
  const facts = factsOf(rule, values);
  return facts.length === 1 ? facts[0].$serial : facts.map((fact) => fact.$serial).join();
}

export function testedValues(
  rule: WhenRule,
  values: readonly Value[],
  read = (at: number, field: number): Value => fieldAt(values[at] as Struct, field),
): Value[] {
  const seen: Value[] = [];
  rule.slots.forEach(({ tested }, at) => {
    for (const field of tested) seen.push(read(at, field));
  });
  return seen;
}

/** Whether a tuple that still matches has the tested fields and aggregates that it had. */
export function isUnchanged(
  rule: WhenRule,
  earlier: Remembered,
  values: readonly Value[],
): boolean {
  return (
    values.every((value, at) => sameResult(value, earlier.values[at])) &&
    testedValues(rule, values).every((value, at) => sameValue(value, earlier.seen[at]))
  );
}

/** Tells the debugger that a tuple may fire again, unless one of its facts has gone. */
export function reportRearmed(
  probe: { rearm(rule: number, facts: readonly unknown[]): void } | undefined,
  rule: WhenRule,
  values: readonly Value[],
): void {
  if (!probe) return;
  const facts = factsOf(rule, values);
  if (facts.every((fact) => fact.$id !== 0)) probe.rearm(rule.rule, facts);
}
