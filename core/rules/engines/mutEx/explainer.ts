import { blocked, type Explainer, unready, visitHolding } from "../../debug/explain/explainer";
import { byRank, RANKED } from "../explainRanks";

export const MUTEX_EXPLAINER: Explainer = {
  ...RANKED,
  verdict(call, rule) {
    const choice = call.choices.at(0);
    const step = choice ?? call.end;
    const verdict = unready(call, rule, step);
    if (verdict || choice === undefined) return verdict ?? blocked(call, rule, step);
    return { reason: "outranked", by: call.ruleOf(choice), how: "first", step };
  },
  agenda: (call, visit) =>
    call.choices.some((choice) => choice <= call.past) ||
    visitHolding(call, call.untried(byRank(call)), visit),
};
