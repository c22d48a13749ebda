import { ruleName } from "../../../analysis/wording";
import { goalText } from "../../../debug/describe/steps";
import { jsonOf, textOfValue } from "../../../debug/describe/values";
import * as Kind from "../../../debug/journal/kinds";
import type { RecordedRun } from "../../../debug/recording/recordedRun";
import type { Why } from "../../../debug/views/explanations";

const MOST_GOALS = 250;

/** The goals and clauses on the path to a solution are its proof. */
export function proofOf(run: RecordedRun, solution: number, levels: number): Why {
  const { journal, history, ruleset, places } = run;
  const path: number[] = [];
  const call = history.parentOf(solution);
  for (let step = journal.link(solution); step > call; step = journal.link(step)) path.push(step);
  const bindings = journal.after(solution);
  const base = { value: true, text: "true", rule: null, origin: "rule", place: null } as const;
  const root: Why = {
    ...base,
    variable: "solution",
    value: jsonOf(bindings),
    text: textOfValue(bindings),
    step: solution,
    because: [],
  };
  const nodes = new Map([[-1, { node: root, level: 0 }]]);
  for (const step of path.reverse()) {
    const isGoal = journal.kind(step) === Kind.GOAL;
    const owner = nodes.get(isGoal ? journal.subject(step) : journal.link(step));
    if (!owner) continue;
    if (isGoal && (owner.level >= levels || nodes.size > 2 * MOST_GOALS))
      owner.node.truncated = true;
    else if (isGoal) {
      const node: Why = {
        ...base,
        origin: "given",
        variable: goalText(run, step),
        step,
        because: [],
      };
      owner.node.because.push(node);
      nodes.set(step, { node, level: owner.level + 1 });
    } else {
      nodes.set(step, owner);
      const rule = ruleset.rules[journal.subject(step)];
      if (!rule) continue;
      const proved = history.firings.latest(
        rule.index,
        solution,
        (at) => at < step || journal.link(at) === step,
      );
      const variable = (proved > step && (journal.after(proved) as string)) || owner.node.variable;
      Object.assign(owner.node, {
        variable,
        origin: "rule",
        rule: ruleName(rule),
        place: places.of(rule),
      });
    }
  }
  root.rule = root.because[0]?.rule ?? null;
  return root;
}
