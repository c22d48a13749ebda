import {
  blocked,
  type Explainer,
  listPicture,
  skipped,
  unready,
  visitHolding,
} from "../../debug/explain/explainer";
import type { BlockCall } from "../../debug/recording/blockCall";
import { type Rule, ruleName } from "../../language/checked";
import { isWhen } from "../patterns/compile/whenRule";
import { byAge, matchVerdict, visitMatches } from "../patterns/explain/explainer";

/** The step at which the engine had gone past a rule, or else the call's last. */
function turnOf(call: BlockCall, rule: Rule): number {
  return call.turns.find((turn) => call.ruleOf(turn).index > rule.index) ?? call.end;
}

export const SCRIPT_EXPLAINER: Explainer = {
  verdict(call, rule) {
    const step = turnOf(call, rule);
    if (isWhen(rule)) return matchVerdict(call, rule, step, call.start);
    return skipped(call, rule) ?? unready(call, rule, step) ?? blocked(call, rule, step);
  },
  agenda(call, visit, budget) {
    const current = call.turns.length > 0 ? call.ruleOf(call.turns.at(-1)!).index : -1;
    const untried = new Set(call.untried(call.block.rules));
    return call.block.rules
      .filter(({ index }) => index >= current)
      .every((rule) =>
        isWhen(rule)
          ? visitMatches(call, rule, visit, { budget, since: call.start, oldestFirst: true })
          : !untried.has(rule) || visitHolding(call, [rule], visit),
      );
  },
  precedence: (call, first, second) =>
    first.rule === second.rule
      ? byAge(call, first, second, "before")
      : `It is written before ${ruleName(second.rule)}.`,
  picture: (subject) =>
    listPicture(
      subject,
      ({ block }) => block.rules,
      "Rules are tried in the order in which they are written.",
    ),
  matchedAt: (call, rule) => [turnOf(call, rule)],
};
