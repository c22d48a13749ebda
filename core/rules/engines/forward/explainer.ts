import { blocked, type Explainer, unready, visitHolding } from "../../debug/explain/explainer";
import { byRank, lastAllowed, RANKED } from "../explainRanks";

export const FORWARD_EXPLAINER: Explainer = {
  ...RANKED,
  verdict(call, rule) {
    const step = call.end;
    const verdict = unready(call, rule, step);
    if (!verdict) {
      const last = lastAllowed(call);
      if (last === undefined) return blocked(call, rule, step);
      return { reason: "outranked", by: call.ruleOf(last), how: "limit", step };
    }
    const lost = call.choices.findLast((choice) => !unready(call, rule, choice));
    if (lost === undefined) return verdict;
    return { reason: "outranked", by: call.ruleOf(lost), how: "first", step: lost };
  },
  agenda(call, visit) {
    const last = lastAllowed(call);
    if (last === undefined) return visitHolding(call, call.untried(byRank(call)), visit);
    return last <= call.past || visit({ rule: call.ruleOf(last), facts: [] });
  },
};
