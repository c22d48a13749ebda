import type { Explainer } from "../../../debug/explain/explainer";
import { blocked, unready, visitHolding } from "../../../debug/explain/verdicts";
import { byRank, RANKED } from "../../explainRanks";
import { isWhen } from "../compile/whenRule";
import { lostMatch } from "./lostMatch";
import { byAge, matcherFor, matchVerdict, visitMatches } from "./matches";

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
