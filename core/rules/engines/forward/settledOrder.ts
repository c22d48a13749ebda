/** Finds an order in which one pass over a Forward block's rules ends as their chaining does. */
import type { Expression, Rule, Ruleset, Statement, Variable } from "../../language/checked";
import { COMPARISONS, LOGIC } from "../../language/logic";
import {
  callsAnyBlock,
  conditionsOf,
  conjunctsOf,
  containsPart,
  expressionsOf,
  statementsOf,
} from "../../language/walk";
import { mayAct } from "./plainValues";

type Assignment = Extract<Statement, { kind: "assign" }>;

/** No sum of a block's steps of this size can overflow. */
const LARGEST_STEP = 2 ** 40;

/**
 * The rules with each after those that assign what it reads, if the order of their firings cannot
 * matter. That is so if each variable that they assign is a tally, or has only one value to take
 * and all its readers wait for it. The rules must only assign variables, and be alone in assigning those.
 */
export function settledOrder(rules: readonly Rule[], ruleset: Ruleset): Rule[] | undefined {
  const { variables, inputs, outputs } = ruleset;
  const isOutput = (variable: number): boolean => outputs.includes(variable);
  // The passing values of variables may lead to an error, or to a warning about blanks.
  const seesPassing = ({ body, writes, conditionReads }: Rule): boolean =>
    conditionsOf(body).some(mayAct) || (writes.some(isOutput) && conditionReads.some(isOutput));
  const onlyAssigns = (each: Statement): boolean =>
    (each.kind === "if" || (each.kind === "assign" && each.target.kind === "variable")) &&
    !expressionsOf(each).some((value) => containsPart(value, callsAnyBlock));
  if (rules.some(seesPassing) || !rules.flatMap(statementsOf).every(onlyAssigns)) return undefined;
  const awaited = new Map(rules.map((rule): [Rule, Rule[]] => [rule, []]));
  for (const index of new Set(rules.flatMap(({ writes }) => writes))) {
    const variable = variables[index];
    const writers = ruleset.rules.filter(
      (rule) =>
        rule.writes.includes(index) && statementsOf(rule).some((each) => assigns(each, index)),
    );
    const readers = rules.filter(({ reads }) => reads.includes(index));
    const startsFixed =
      !inputs.includes(index) && (variable.initial?.kind ?? "literal") === "literal";
    if (!startsFixed || !writers.every((writer) => awaited.has(writer))) return undefined;
    if (isTally(variable, [...writers, ...readers])) continue;
    const values = writers.flatMap(statementsOf).filter((each) => assigns(each, index));
    const [first] = values.map(({ value }) => literalOf(value));
    const hasOneValue =
      writers.length === 1 ||
      (first !== undefined && values.every(({ value }) => Object.is(literalOf(value), first)));
    if (!hasOneValue || !readers.every((reader) => waitsFor(reader, variable))) return undefined;
    for (const reader of readers) awaited.get(reader)!.push(...writers);
  }
  const order = new Set<Rule>();
  for (let before = -1; order.size > before;) {
    before = order.size;
    for (const [rule, others] of awaited)
      if (others.every((other) => order.has(other))) order.add(rule);
  }
  return order.size === rules.length ? [...order] : undefined;
}

const literalOf = (value: Expression): boolean | number | string | null | undefined =>
  value.kind === "literal" ? value.value : undefined;

const isVariable = (part: Expression, index: number): boolean =>
  part.kind === "variable" && part.variable === index;

const assigns = (each: Statement, index: number): each is Assignment =>
  each.kind === "assign" && isVariable(each.target, index);

/** A whole number that the rules only add constants to, and otherwise never read. */
function isTally({ index, type, domain, initial }: Variable, rules: readonly Rule[]): boolean {
  const isSmall = (value: Expression): boolean => Math.abs(Number(literalOf(value))) < LARGEST_STEP;
  const isStep = (value: Expression): boolean =>
    value.kind === "arithmetic" &&
    (value.operator === "+" || value.operator === "-") &&
    isVariable(value.left, index) &&
    isSmall(value.right);
  const isHarmless = (each: Statement): boolean =>
    assigns(each, index)
      ? isStep(each.value)
      : !expressionsOf(each).some((value) =>
          containsPart(value, (part) => isVariable(part, index)),
        );
  return (
    type.kind === "integer" &&
    !domain &&
    (!initial || isSmall(initial)) &&
    rules.every(
      (rule) => !rule.conditionReads.includes(index) && statementsOf(rule).every(isHarmless),
    )
  );
}

/** Whether the rule cannot fire while the variable has its initial value. */
function waitsFor({ body }: Rule, { index, initial }: Variable): boolean {
  if (body.kind !== "if" || body.otherwise) return false;
  const start = initial ? literalOf(initial)! : null;
  return conjunctsOf(body.condition).some((part) => {
    if (isVariable(part, index)) return start !== true;
    if (part.kind !== "compare" || !isVariable(part.left, index)) return false;
    const limit = literalOf(part.right);
    if (start === null || limit === undefined) return start === null;
    return LOGIC[COMPARISONS[part.operator].operation](start, limit) !== true;
  });
}
