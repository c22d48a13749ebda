import type { Expression, Ruleset } from "../../language/checked";
import { conditionsOf, containsPart, hasEffect, testsOf } from "../../language/walk";

/** Whether evaluating an expression again might give another value, or change something. */
export function isVolatile(ruleset: Ruleset, expression: Expression): boolean {
  return containsPart(expression, (part) => hasEffect(part, ruleset));
}

const known = new WeakMap<Ruleset, Uint8Array>();

/** 1 at the start of each volatile test of a rule's condition. Their results have to be recorded. */
export function volatileTests(ruleset: Ruleset): Uint8Array {
  if (known.has(ruleset)) return known.get(ruleset)!;
  const marks = new Uint8Array(ruleset.source.length);
  known.set(ruleset, marks);
  for (const rule of ruleset.rules) {
    for (const test of conditionsOf(rule.body).flatMap(testsOf)) {
      if (isVolatile(ruleset, test)) marks[test.from] = 1;
    }
  }
  return marks;
}
