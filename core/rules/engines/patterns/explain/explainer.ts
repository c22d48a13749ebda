import type { Budget } from "../../../analysis/cases/boxes";
import {
  blocked,
  type Explainer,
  type Ready,
  unready,
  type Verdict,
  type Visit,
  visitHolding,
} from "../../../debug/explain/explainer";
import { Matcher, nearestMiss } from "../../../debug/matching/matcher";
import type { BlockCall } from "../../../debug/recording/blockCall";
import { factRef } from "../../../debug/recording/describe";
import type { Struct } from "../../../runtime/values";
import { byRank, RANKED } from "../../explainRanks";
import { isWhen, type When } from "../compile/whenRule";
import { freshnessAt, lostMatch } from "./refraction";

/** What Rete and Lite have in common: all but the picture. */
export const PATTERNS: Omit<Explainer, "picture"> = {
  ...RANKED,
  verdict(call, rule) {
    const { end } = call;
    if (!isWhen(rule)) return unready(call, rule, end) ?? blocked(call, rule, end);
    const verdict = matchVerdict(call, rule, end);
    if (verdict.reason !== "no-match") return verdict;
    const matcher = matcherFor(call, rule, end);
    const lost = lostMatch(call, rule, rule.body.selectors, matcher);
    return lost ?? { ...verdict, cutShort: verdict.cutShort || matcher.budget.left < 0 };
  },
  agenda(call, visit, budget) {
    const untried = new Set(call.untried(call.block.rules));
    return byRank(call).every((rule) =>
      isWhen(rule)
        ? visitMatches(call, rule, visit, { budget })
        : !untried.has(rule) || visitHolding(call, [rule], visit),
    );
  },
  precedence: (call, first, second) =>
    first.rule === second.rule
      ? byAge(call, first, second, "more recently than")
      : RANKED.precedence(call, first, second),
  matchedAt: (call) => [call.afterAssertions, call.end],
};

/** Each search may try this many candidates, which keeps an answer under a second. */
const CANDIDATES_TRIED = 1_500_000;

function matcherFor(
  call: BlockCall,
  rule: When,
  step: number,
  budget = { left: CANDIDATES_TRIED },
): Matcher {
  return new Matcher(call.run, rule.body.selectors, step, call.bindingsAt(step), budget);
}

export function visitMatches(
  call: BlockCall,
  rule: When,
  visit: Visit,
  { budget, since, oldestFirst }: { budget: Budget; since?: number; oldestFirst?: boolean },
): boolean {
  if (call.run.history.offReason(rule, call.end)) return true;
  const isFresh = freshnessAt(call.run, rule, call.past, since);
  const offer = (facts: readonly Struct[]): boolean =>
    !isFresh(facts) || visit({ rule, facts: [...facts] });
  return matcherFor(call, rule, call.end, budget).matches(offer, oldestFirst);
}

/** Why a `when` rule had not fired by a step of a call. */
export function matchVerdict(call: BlockCall, rule: When, step: number, since?: number): Verdict {
  const { run } = call;
  const off = run.history.offReason(rule, step);
  if (off) return { reason: off, step };
  const { facts, isMatch, cutShort } = nearestMiss(matcherFor(call, rule, step));
  if (isMatch) {
    const isFresh = freshnessAt(run, rule, step, since);
    let fresh: Struct[] | undefined;
    matcherFor(call, rule, step).matches((match) => !(isFresh(match) && (fresh = [...match])));
    if (fresh) return { ...blocked(call, rule, step), facts: fresh };
    if (run.history.firings.latest(rule.index, step) >= 0) return { reason: "fired", step, facts };
  }
  return { reason: "no-match", step, facts, cutShort };
}

/** Why one match of a rule goes before another. */
export function byAge({ run }: BlockCall, first: Ready, second: Ready, when: string): string {
  const at = first.facts.findIndex((fact, place) => fact !== second.facts[place]);
  const [own, theirs] = [first, second].map(({ facts }) => factRef(run, facts[at]).title);
  return `${own} was asserted ${when} ${theirs}.`;
}
