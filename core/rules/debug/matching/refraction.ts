import { forgetsEachCycle } from "../../engines/patterns/compile/whenRule";
import type { Rule } from "../../language/checked";
import type { Struct } from "../../runtime/values";
import { REARM } from "../journal/kinds";
import type { Scene } from "../recording/recordedRun";

/** Tells whether a pattern rule is free to fire for a tuple, going by the steps `from` to `step`. */
export function freshnessAt(
  { history, journal, ruleset }: Scene,
  rule: Rule,
  step: number,
  from?: number,
): (facts: readonly Struct[]) => boolean {
  const since = from ?? (forgetsEachCycle(rule, ruleset) ? history.cycleStart(step) : 0);
  return (facts) => {
    const latest = history.tupleEvent(rule.index, facts, step);
    if (latest < since || journal.kind(latest) === REARM) return true;
    return facts.some((fact) => history.assertion(fact, step) > latest);
  };
}
