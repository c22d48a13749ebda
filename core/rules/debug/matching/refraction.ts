import type { Rule } from "../../language/checked";
import type { Struct } from "../../runtime/values";
import { REARM } from "../journal/kinds";
import type { Scene } from "../scene/scene";

function keyOf(facts: readonly Struct[]): number | string {
  if (facts.length > 2) return facts.map((fact) => fact.$serial).join();
  return (facts[0]?.$serial ?? 0) + (facts[1]?.$serial ?? 0) * 2 ** 26;
}

/** Tells whether a pattern rule is free to fire for a tuple, going by the steps `from` to `step`. */
export function freshnessAt(
  { history, journal, ruleset }: Scene,
  rule: Rule,
  step: number,
  from?: number,
): (facts: readonly Struct[]) => boolean {
  const forgets = rule.conditionReads.some((variable) => !ruleset.variables[variable].static);
  const since = from ?? (forgets ? history.cycleStart(step) : 0);
  const firings = history.firings.upTo(rule.index, step);
  const rearms = history.judgements.upTo(rule.index, step);
  // The latest word on each tuple, read backwards only as far as questions require.
  const latest = new Map<number | string, number>();
  let [firing, rearm] = [firings.length - 1, rearms.length - 1];
  const latestFor = (key: number | string): number | undefined => {
    while (!latest.has(key) && firing >= 0 && firings[firing] >= since) {
      const next =
        rearm >= 0 && rearms[rearm] > firings[firing] ? rearms[rearm--] : firings[firing--];
      const own = keyOf(history.factsOf(next));
      if (!latest.has(own)) latest.set(own, next);
    }
    return latest.get(key);
  };
  return (facts) => {
    const word = latestFor(keyOf(facts));
    if (word === undefined || journal.kind(word) === REARM) return true;
    return facts.some((fact) => history.assertion(fact, step) > word);
  };
}
