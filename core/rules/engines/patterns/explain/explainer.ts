import type { Rule, Selector } from "../../../language/checked";
import { isPatternEngine } from "../../../language/engines";
import type { Struct } from "../../../runtime/values";
import type { Call } from "../../../debug/recording/blockCall";
import { Matcher } from "../../../debug/matching/matcher";
import { nearestMiss } from "../../../debug/matching/nearestMiss";
import { freshnessAt } from "../../../debug/matching/refraction";
import { blocked, turnOf } from "../../../debug/explain/verdicts";
import { lostMatch } from "./lostMatch";
import type { Verdict } from "../../../debug/explain/verdict";

/** Each search may try this many candidates, which keeps an answer under a second. */
const CANDIDATES_TRIED = 1_500_000;

/** Why a `when` rule did not fire in a call of its block. */
export function patternVerdict(call: Call, rule: Rule, selectors: Selector[]): Verdict {
  const { scene, block, start } = call;
  const step = turnOf(call, rule);
  const off = scene.history.offReason(rule, step);
  if (off) return { reason: off, step };
  const newMatcher = (): Matcher =>
    new Matcher(scene, selectors, step, call.bindingsAt(step), { left: CANDIDATES_TRIED });
  const { facts, isMatch, cutShort } = nearestMiss(newMatcher());
  if (isMatch) {
    const isFresh = freshnessAt(scene, rule, step, isPatternEngine(block) ? undefined : start);
    let fresh: Struct[] | undefined;
    newMatcher().matches((match) => !(isFresh(match) && (fresh = [...match])));
    if (fresh) return { ...blocked(call, rule, step), facts: fresh };
    if (scene.history.firings.latest(rule.index, step) >= 0)
      return { reason: "fired", step, facts };
  }
  const matcher = newMatcher();
  const lost = isPatternEngine(block) ? lostMatch(call, rule, selectors, matcher) : undefined;
  return lost ?? { reason: "no-match", step, facts, cutShort: cutShort || matcher.budget.left < 0 };
}
