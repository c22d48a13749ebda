/** For the explainers of engines that run their assertions first, and then choose by rank. */
import { type Explainer, listPicture } from "../debug/explain/explainer";
import type { BlockCall } from "../debug/recording/blockCall";
import { type Rule, ruleName } from "../language/checked";
import { compareRanks, type Rank } from "../language/rank";

export const ASSERTIONS_FIRST = "Assertions run first, in written order.";

function rankIn(call: BlockCall, rule: Rule): Rank {
  return { priority: call.priorityOf(rule) ?? 1, specificity: rule.specificity, index: rule.index };
}

/** The block's rules, by the priorities that the engine reported. */
export function byRank(call: BlockCall): Rule[] {
  const { rules } = call.block;
  const ranks = rules
    .filter(({ body }) => body.kind !== "assertion")
    .map((rule) => rankIn(call, rule));
  return [
    ...rules.filter(({ body }) => body.kind === "assertion"),
    ...ranks.sort(compareRanks).map(({ index }) => call.run.ruleset.rules[index]),
  ];
}

/** The firing that the engine reported as the last that its limit allows. */
export function lastAllowed(call: BlockCall): number | undefined {
  const last = call.choices.at(-1);
  return last !== undefined && call.reported("lastAllowed", call.ruleOf(last)) ? last : undefined;
}

export const RANKED: Pick<Explainer, "advice" | "precedence" | "picture"> = {
  advice: "Where rules compete, a higher [number] after the label goes first.",
  precedence(call, first, second) {
    if (first.rule.body.kind === "assertion") return ASSERTIONS_FIRST;
    const other = ruleName(second.rule);
    const [own, theirs] = [first, second].map(({ rule }) => rankIn(call, rule));
    if (own.priority !== theirs.priority)
      return `Its priority ${own.priority} is above the ${theirs.priority} of ${other}.`;
    if (own.specificity !== theirs.specificity)
      return `At equal priority it is more specific than ${other}: ${own.specificity} against ${theirs.specificity}.`;
    return `It ranks equal with ${other}, and is written first.`;
  },
  picture: (subject) =>
    listPicture(
      subject,
      byRank,
      "Rules are tried in this order: by priority, then by specificity (how many tests they have).",
    ),
};
