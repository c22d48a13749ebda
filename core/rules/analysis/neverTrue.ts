import type { Expression, Rule } from "../language/checked";
import { type Finding, warningAt } from "../language/problem";
import { actionsOf, walkStatements } from "../language/walk";
import type { Analysis } from "./analysis";
import { allOf } from "./cases/caseSets";
import { headOf, nameOf, quote } from "./wording";

const HINT = "Check the comparisons, and whether an `and` should be an `or`.";

/** `never-true`. A bare `false` is taken to be meant. */
export function neverTrueWarnings({ ruleset, caseSets }: Analysis): Finding[] {
  const contradicts = (test: Expression): boolean =>
    test.kind !== "literal" && caseSets.of(test)?.length === 0;
  return ruleset.rules.flatMap((rule) => {
    if (ruleset.blocks[rule.block].engine === "Fuzzy") return [];
    const found = conditionsIn(rule).filter(contradicts);
    if (found.length > 0) {
      return found.map((test) => {
        const place = rule.template ? headOf(ruleset, rule) : test;
        const message = `In ${nameOf(rule)}, ${quote(ruleset, test)} can never be true.`;
        return warningAt(place, "never-true", message, HINT);
      });
    }
    const selectors = rule.body.kind === "when" ? rule.body.selectors : [];
    const tests = selectors.flatMap(({ kind, test }) => (kind === "fact" && test ? [test] : []));
    if (tests.length < 2 || allOf(tests.map((test) => caseSets.of(test)))?.length !== 0) return [];
    const message = `The selectors of ${nameOf(rule)} contradict each other.`;
    return [warningAt(headOf(ruleset, rule), "never-true", message, HINT)];
  });
}

function conditionsIn({ body, template }: Rule): Expression[] {
  const conditions: (Expression | undefined)[] = [];
  if (body.kind === "if" || body.kind === "policy") conditions.push(body.condition);
  for (const selector of body.kind === "when" ? body.selectors : []) {
    conditions.push(selector.test, selector.kind === "aggregate" ? selector.over.test : undefined);
  }
  // A template's values may well switch off one of its branches.
  walkStatements(template ? [] : actionsOf(body), (statement) => {
    if (statement.kind === "if" || statement.kind === "while") conditions.push(statement.condition);
  });
  return conditions.filter((condition) => condition !== undefined);
}
