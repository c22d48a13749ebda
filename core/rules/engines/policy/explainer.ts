import {
  blocked,
  type Explainer,
  skipped,
  unready,
  visitHolding,
} from "../../debug/explain/explainer";
import { callOf } from "../../debug/recording/bindings";
import { BlockCall } from "../../debug/recording/blockCall";
import { byRank, lastAllowed, RANKED } from "../explainRanks";

/** Every precondition is judged as soon as the assertions are over. */
export const POLICY_EXPLAINER: Explainer = {
  ...RANKED,
  verdict(call, rule) {
    const step = call.afterAssertions;
    const skip = skipped(call, rule);
    if (!skip) {
      const verdict = unready(call, rule, step);
      const best = lastAllowed(call);
      if (verdict || best === undefined) return verdict ?? blocked(call, rule, step);
      return { reason: "outranked", by: call.ruleOf(best), how: "first", step: best };
    }
    const { writes } = call.run.history;
    const isStale = rule.conditionReads.some((read) => writes.latest(read, call.end) > skip.step);
    const because = isStale ? "Policy judged it before any decision was carried out" : undefined;
    return { ...skip, because };
  },
  agenda: (call, visit) =>
    (lastAllowed(call) ?? Infinity) <= call.past ||
    visitHolding(call, call.untried(byRank(call)), visit, call.afterAssertions),
  judgedAt: (run, firing) =>
    Math.min(firing, new BlockCall(run, callOf(run, firing), firing).afterAssertions),
};
