import type { Code, Compiler } from "../../../compiler/compiler";
import type { Block, Expression } from "../../../language/checked";
import { conditionsOf, conjunctsOf, containsPart, patternOf } from "../../../language/walk";
import { TESTED } from "../fieldUse";
import { Reads } from "./reads";
import { SelectorNames, TestCode } from "./testCode";
import { isWhen, type When } from "./whenRule";

/** The `UnknownMatches` of the `when` rules that share an output with another rule, or `null`. */
export function compileUnknownMatches(block: Block, compiler: Compiler): Code {
  const whenRules = block.rules.filter(isWhen);
  if (whenRules.length === 0) return "null";
  const contested = compiler.ruleset.outputs.filter(
    (output) => block.rules.filter(({ writes }) => writes.includes(output)).length > 1,
  );
  const rules = whenRules
    .filter(({ writes }) => writes.some((variable) => contested.includes(variable)))
    .map((rule) => `[${rule.index},${doubtedRule(rule, contested, compiler)}]`);
  return rules.length > 0
    ? `new rt.kit.UnknownMatches(rt,($faults)=>[${rules.join(",\n")}])`
    : "null";
}

function doubtedRule(rule: When, outputs: number[], compiler: Compiler): Code {
  const bindings = new SelectorNames(rule.body.selectors);
  const { use } = new Reads(conditionsOf(rule.body), bindings, compiler.ruleset);
  const isOwn = (variable: number): boolean =>
    outputs.includes(variable) && rule.writes.includes(variable);
  // `decision == null` held until the other rule assigned it, which is just what is in question.
  const isGuard = (test: Expression): boolean =>
    bindings.mentioned([test]).length === 0 &&
    containsPart(test, (part) => part.kind === "variable" && isOwn(part.variable)) &&
    !containsPart(test, (part) => part.kind === "variable" && !isOwn(part.variable));

  const selectors = rule.body.selectors.map((selector, at) => {
    const code = new TestCode(compiler, bindings, at);
    const all = conjunctsOf(patternOf(selector).test);
    const tests =
      selector.kind === "fact" || selector.kind === "exists"
        ? all.filter((test) => !isGuard(test))
        : all;
    const tested = (use[at] ?? []).flatMap((how, field) => (how === TESTED ? [field] : []));
    return `{strict:{${code.members(tests)}},lenient:{${code.members(tests, true)}},tested:[${tested.join()}]}`;
  });
  const variables = rule.conditionReads.filter((variable) => !isOwn(variable));
  return `{variables:[${variables.join()}],selectors:[${selectors.join()}]}`;
}
