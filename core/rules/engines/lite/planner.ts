import type { Planner } from "../../compiler/compiler";
import { patternOf } from "../../language/walk";
import { SelectorNames, TestCode } from "../patterns/compile/testCode";
import { isWhen, whenRuleMembers } from "../patterns/compile/whenRule";

/** Each selector keeps its test just as it is written. */
export const LITE_PLANNER: Planner = {
  plan(block, compiler) {
    const rules = block.rules.filter(isWhen).map((rule) => {
      const bindings = new SelectorNames(rule.body.selectors);
      const selectors = rule.body.selectors.map((selector, at) => {
        const { test } = patternOf(selector);
        return `{${new TestCode(compiler, bindings, at).members(test ? [test] : [])}}`;
      });
      return `{${whenRuleMembers(rule, compiler)},selectors:[${selectors.join()}]}`;
    });
    return `($faults)=>[${rules.join(",\n")}]`;
  },
};
