import type { Code, Compiler } from "../../../compiler/compiler";
import type { Expression, Rule, RuleBody, Ruleset } from "../../../language/checked";
import {
  conditionsOf,
  containsPart,
  expressionsOf,
  hasTrait,
  statementsOf,
} from "../../../language/walk";
import { TESTED } from "../fieldUse";
import { expressionsIn, Reads } from "./reads";
import { SelectorNames } from "./testCode";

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

function actionCode({ index, body }: When, bindings: SelectorNames, compiler: Compiler): Code {
  const facts = body.selectors.filter(({ kind }) => kind === "fact").map(({ local }) => local);
  const aggregates = body.selectors.filter((selector) => selector.kind === "aggregate");
  const results = aggregates.map(({ local }) => local);
  return [
    `($b)=>{let t;${bindings.declare([...facts, ...results], body.selectors.length)}`,
    // The actions may change a collected list, and the engine still needs its own.
    ...aggregates.map(({ aggregate, local }) =>
      aggregate === "collect" ? `l${local}=l${local}.slice();` : "",
    ),
    `rt.truths[${index}]=true;`,
    `rt.startFiring(rt.rules[${index}],false,[${facts.map((local) => `l${local}`).join()}]);`,
    ...(compiler.debug ? results.map((local) => `p.local(${local},l${local});`) : []),
    `${compiler.statements(body.actions)}}`,
  ].join("");
}

const assertsLogically = (part: Expression): boolean => hasTrait(part, "needsMatch");
const callsBlock = (part: Expression): boolean =>
  part.kind === "callBlock" || hasTrait(part, "callsBlock");
const USES_LOGICAL_FACTS = new WeakMap<Ruleset, boolean>();

function mayAssertLogically(rule: When, ruleset: Ruleset): boolean {
  const actions = statementsOf(rule).flatMap(expressionsOf);
  if (actions.some((action) => containsPart(action, assertsLogically))) return true;
  if (!actions.some((action) => containsPart(action, callsBlock))) return false;
  if (!USES_LOGICAL_FACTS.has(ruleset)) {
    const expressions = ruleset.blocks.flatMap(expressionsIn);
    const uses = expressions.some((expression) => containsPart(expression, assertsLogically));
    USES_LOGICAL_FACTS.set(ruleset, uses);
  }
  return USES_LOGICAL_FACTS.get(ruleset)!;
}
