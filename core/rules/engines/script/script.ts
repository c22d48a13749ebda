import type { LiveRule } from "../../runtime/program";
import type { Runtime } from "../../runtime/runtime";
import type { Engine } from "../../runtime/engine";

/** Judges a rule and fires the branch that applies. False if there was none. */
export function tryRule(rule: LiveRule, runtime: Runtime): boolean {
  const truth = runtime.test(rule);
  if (truth === true || (truth === false && rule.otherwise !== null)) {
    runtime.fire(rule, !truth);
    return true;
  }
  runtime.probe?.skip(rule.index, truth);
  return false;
}

/** Runs every rule once, in written order. The plan has a function for each `when` rule. */
export const SCRIPT: Engine<((() => void) | null)[]> = {
  start: ({ rules }, runtime, matchers) => ({
    infer() {
      for (let position = 0; position < rules.length && runtime.ending === 0; position++) {
        const rule = rules[position];
        if (!rule.active) continue;
        if (rule.kind === "when") matchers[position]!();
        else tryRule(rule, runtime);
      }
    },
  }),
};
