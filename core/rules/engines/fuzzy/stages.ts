import type { FuzzyClause, Rule } from "../../language/checked";
import { actionsOf } from "../../language/walk";

export function conclusionsOf(rule: Rule): FuzzyClause[] {
  return actionsOf(rule.body).filter((action) => action.kind === "conclude");
}

/**
 * Orders rules so that a variable is concluded before it is tested, and says which variables are
 * complete after each group. A rule in a circle of such tests sees the value from before the call.
 */
export function orderInStages(rules: readonly Rule[]): { rules: Rule[]; variables: number[] }[] {
  let waiting = rules.map((rule) => ({
    rule,
    concludes: new Set(conclusionsOf(rule).map(({ variable }) => variable)),
  }));
  const unfinished = (): Set<number> => new Set(waiting.flatMap(({ concludes }) => [...concludes]));
  const stages = [];
  for (let open = unfinished(); waiting.length > 0;) {
    const ready = new Set(
      waiting.filter(({ rule, concludes }) =>
        rule.conditionReads.every((variable) => !open.has(variable) || concludes.has(variable)),
      ),
    );
    if (ready.size === 0) ready.add(waiting[0]);
    waiting = waiting.filter((entry) => !ready.has(entry));
    const still = unfinished();
    stages.push({
      rules: [...ready].map(({ rule }) => rule),
      variables: [...open].filter((variable) => !still.has(variable)),
    });
    open = still;
  }
  return stages;
}
