import type { Code, Compiler } from "../../../compiler/compiler";
import type { Block, Expression, Rule, RuleBody, Ruleset } from "../../../language/checked";
import {
  callsAnyBlock,
  conditionsOf,
  conjunctsOf,
  containsPart,
  expressionsOf,
  hasTrait,
  patternOf,
  rulesetContains,
  statementsOf,
} from "../../../language/walk";
import { TESTED } from "../fieldUse";
import { Reads } from "./reads";
import { SelectorNames, TestCode } from "./testCode";

export type When = Rule & { body: Extract<RuleBody, { kind: "when" }> };

export const isWhen = (rule: Rule): rule is When => rule.body.kind === "when";

/** The members of a `WhenRule`. */
export function whenRuleMembers(rule: When, compiler: Compiler): Code {
  const { ruleset } = compiler;
  const bindings = new SelectorNames(rule.body.selectors);
  const conditions = conditionsOf(rule.body);
  const { use } = new Reads(conditions, bindings, ruleset);
  const slots = rule.body.selectors.map(({ kind }, at) => {
    const fields = kind === "fact" ? (use[at] ?? []) : [];
    return { kind, tested: [...fields.keys()].filter((field) => fields[field] === TESTED) };
  });
  const perCycle = forgetsEachCycle(rule, ruleset);
  return [
    `rule:${rule.index},slots:${JSON.stringify(slots)},perCycle:${perCycle}`,
    `logical:${mayAssertLogically(rule, ruleset)},act:${actionCode(rule, bindings, compiler)}`,
  ].join();
}

/** A rule whose tests read a parameter, or a variable that is not static, decides afresh for each row. */
export function forgetsEachCycle(
  { body, conditionReads }: Rule,
  { variables, locals }: Ruleset,
): boolean {
  const isParameter = (part: Expression): boolean =>
    part.kind === "local" && locals[part.local].role !== "binding";
  return (
    conditionReads.some((variable) => !variables[variable].static) ||
    conditionsOf(body).some((condition) => containsPart(condition, isParameter))
  );
}

function actionCode(rule: When, bindings: SelectorNames, compiler: Compiler): Code {
  const { index, body } = rule;
  const facts = body.selectors.filter(({ kind }) => kind === "fact").map(({ local }) => local);
  const aggregates = body.selectors.filter((selector) => selector.kind === "aggregate");
  const results = aggregates.map(({ local }) => local);
  const listed = `[${facts.map((local) => `l${local}`).join()}]`;
  const actions = compiler.statements(body.actions);
  // Otherwise only an error needs the list, which is much of what a firing would allocate.
  const needsList = compiler.debug || actionsContain(rule, callsAnyBlock);
  return [
    `($b)=>{let t;${bindings.declare([...facts, ...results], body.selectors.length)}`,
    // The actions may change a collected list, and the engine still needs its own.
    ...aggregates.map(({ aggregate, local }) =>
      aggregate === "collect" ? `l${local}=l${local}.slice();` : "",
    ),
    `rt.truths[${index}]=true;`,
    `rt.startFiring(rt.rules[${index}],false,${needsList ? listed : "undefined"});`,
    ...(compiler.debug ? results.map((local) => `p.local(${local},l${local});`) : []),
    needsList ? `${actions}}` : `try{${actions}}catch($error){rt.facts=${listed};throw $error;}}`,
  ].join("");
}

const actionsContain = (rule: When, wanted: (part: Expression) => boolean): boolean =>
  statementsOf(rule)
    .flatMap(expressionsOf)
    .some((action) => containsPart(action, wanted));

const assertsLogically = (part: Expression): boolean => hasTrait(part, "needsMatch");
const USES_LOGICAL_FACTS = new WeakMap<Ruleset, boolean>();

export function mayAssertLogically(rule: When, ruleset: Ruleset): boolean {
  if (actionsContain(rule, assertsLogically)) return true;
  if (!actionsContain(rule, callsAnyBlock)) return false;
  if (!USES_LOGICAL_FACTS.has(ruleset))
    USES_LOGICAL_FACTS.set(ruleset, rulesetContains(ruleset, assertsLogically));
  return USES_LOGICAL_FACTS.get(ruleset)!;
}

/** The `UnknownMatches` of the `when` rules that share an output with another rule or an initial value, or `null`. */
export function compileUnknownMatches(block: Block, compiler: Compiler): Code {
  const whenRules = block.rules.filter(isWhen);
  if (whenRules.length === 0) return "null";
  const { outputs, variables } = compiler.ruleset;
  const contested = outputs.filter(
    (output) =>
      variables[output].initial !== undefined ||
      block.rules.filter(({ writes }) => writes.includes(output)).length > 1,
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
