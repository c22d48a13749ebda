import type { Ruleset } from "../language/checked";
import { ENGINES } from "../language/engines";
import { type Finding, warningAt } from "../language/problem";
import { headOf, MOST_OF_A_CODE, nameOf } from "./wording";

/** `ignored-priority`: a priority on a rule that runs in written order. */
export function ignoredPriorityWarnings(ruleset: Ruleset): Finding[] {
  return ruleset.blocks.flatMap(({ engine, rules }) => {
    const isScript = engine === "Script";
    if (!isScript && !ENGINES.get(engine)?.ranks) return [];
    const hint = isScript
      ? "Script runs rules in written order. To choose by rank, use Forward or MutEx."
      : "Assertions run first, in written order. To rank it, write if (true) then ….";
    return rules
      .filter(({ priority, body }) => priority !== 1 && (isScript || body.kind === "assertion"))
      .slice(0, MOST_OF_A_CODE)
      .map((rule) =>
        warningAt(
          headOf(ruleset, rule),
          "ignored-priority",
          `The priority of ${nameOf(rule)} has no effect.`,
          hint,
        ),
      );
  });
}
