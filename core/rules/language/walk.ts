import { joined } from "../../base";
import { BUILTINS, type Trait } from "./builtins/catalogue";
import type {
  Expression,
  Field,
  Pattern,
  Rule,
  RuleBody,
  Ruleset,
  Selector,
  Statement,
} from "./checked";

const NO_OPERANDS: Expression[] = [];

/** The direct operands of an expression, in order of evaluation. */
export function operandsOf(expression: Expression): Expression[] {
  switch (expression.kind) {
    case "field":
    case "member":
      return [expression.object];
    case "index":
      return [expression.object, expression.index];
    case "list":
      return expression.items;
    case "newList":
      return [expression.length];
    case "negate":
    case "not":
    case "isNull":
    case "cast":
      return [expression.operand];
    case "and":
    case "or":
      return expression.operands;
    case "arithmetic":
    case "compare":
      return [expression.left, expression.right];
    case "conditional":
      return [expression.condition, expression.whenTrue, expression.whenFalse];
    case "new":
    case "builtin":
    case "callBlock":
    case "callHost":
      return expression.arguments;
    default:
      return NO_OPERANDS;
  }
}

/** Visits an expression and everything in it, outermost first. */
export function walkExpression(expression: Expression, visit: (part: Expression) => void): void {
  visit(expression);
  const operands = operandsOf(expression);
  for (let at = 0; at < operands.length; at++) walkExpression(operands[at], visit);
}

/** Visits statements and those nested in them, outermost first. */
export function walkStatements(
  statements: readonly Statement[],
  visit: (statement: Statement) => void,
): void {
  for (const statement of statements) {
    visit(statement);
    if (statement.kind === "for") walkStatements([...statement.start, ...statement.step], visit);
    if ("body" in statement) walkStatements(statement.body, visit);
    if (statement.kind === "if") {
      walkStatements(statement.actions, visit);
      walkStatements(statement.otherwise ?? [], visit);
    }
  }
}

/** The expressions that a statement itself reads: not its target, nor those of nested statements. */
export function expressionsOf(statement: Statement): Expression[] {
  switch (statement.kind) {
    case "assign":
      return statement.target.kind === "variable"
        ? [statement.value]
        : [...operandsOf(statement.target), statement.value];
    case "declare":
    case "return":
      return statement.value ? [statement.value] : [];
    case "evaluate":
      return [statement.expression];
    case "each":
      return [statement.list];
    case "if":
    case "while":
    case "do":
    case "for":
      return statement.condition ? [statement.condition] : [];
    default:
      return [];
  }
}

function expressionsOfSelector(selector: Selector): (Expression | undefined)[] {
  if (selector.kind !== "aggregate") return [selector.test];
  return [selector.over.test, selector.value, selector.test];
}

/** What decides whether a rule fires: its condition, or the expressions of its selectors. */
export function conditionsOf(body: RuleBody): Expression[] {
  if (body.kind === "if" || body.kind === "policy") return [body.condition];
  if (body.kind !== "when") return [];
  return joined(body.selectors, expressionsOfSelector).filter((part) => part !== undefined);
}

/** A rule's outermost statements, those after `else` included. */
export function actionsOf(body: RuleBody): Statement[] {
  if (body.kind === "clause") return [];
  if (body.kind === "loop") return [body.loop];
  return body.kind === "if" && body.otherwise ? [...body.actions, ...body.otherwise] : body.actions;
}

/** The tests of a condition: what remains under `and`, `or` and `not`. */
export function testsOf(condition: Expression): Expression[] {
  if (condition.kind === "and" || condition.kind === "or")
    return joined(condition.operands, testsOf);
  return condition.kind === "not" ? testsOf(condition.operand) : [condition];
}

/** Visits every expression that a rule reads, and everything in those. */
export function walkRule(rule: Rule, visit: (part: Expression) => void): void {
  for (const condition of conditionsOf(rule.body)) walkExpression(condition, visit);
  walkStatements(actionsOf(rule.body), (statement) => {
    for (const expression of expressionsOf(statement)) walkExpression(expression, visit);
  });
}

export function containsPart(expression: Expression, is: (part: Expression) => boolean): boolean {
  return is(expression) || operandsOf(expression).some((operand) => containsPart(operand, is));
}

/** The operands of a condition's outermost `and`. */
export function conjunctsOf(condition: Expression | undefined): Expression[] {
  if (!condition) return [];
  return condition.kind === "and" ? joined(condition.operands, conjunctsOf) : [condition];
}

/** The part of a selector that goes through facts. */
export function patternOf(selector: Selector): Pattern {
  return selector.kind === "aggregate" ? selector.over : selector;
}

/** Visits every expression of a ruleset that a run evaluates. */
export function walkRuleset(ruleset: Ruleset, visit: (part: Expression) => void): void {
  const walk = (expression: Expression | number | undefined): void => {
    if (typeof expression === "object") walkExpression(expression, visit);
  };
  for (const { initial } of allFields(ruleset)) walk(initial);
  for (const { value } of ruleset.blocks.flatMap(({ settings }) => settings)) walk(value);
  for (const rule of ruleset.rules) {
    walk(rule.priority);
    walkRule(rule, visit);
  }
}

/** Whether this part, its operands aside, may change something or answer differently each time. */
export function hasEffect(part: Expression, { blocks }: Ruleset): boolean {
  if (part.kind === "builtin") return !part.pure;
  return part.kind === "callBlock" ? !blocks[part.block].pure : part.kind === "callHost";
}

/** A call of a block, by its name or by one that is worked out. */
export const callsAnyBlock = (part: Expression): boolean =>
  part.kind === "callBlock" || hasTrait(part, "callsBlock");

/** The sides of an equality test, in both orders. */
export function equalSides(condition: Expression): Expression[][] {
  const isEquality = condition.kind === "compare" && condition.operator === "==";
  const sides = isEquality ? [condition.left, condition.right] : [];
  if (condition.kind === "builtin" && condition.id === "String.equals") {
    sides.push(...condition.arguments);
  }
  return sides.length > 0 ? [sides, sides.toReversed()] : [];
}

/** Whether a part is a call of a built-in with this trait. */
export function hasTrait(part: Expression, trait: Trait): boolean {
  return part.kind === "builtin" && BUILTINS[part.overload].traits.includes(trait);
}

/** A rule's statements, nested ones included. */
export function statementsOf(rule: Rule): Statement[] {
  const statements: Statement[] = [];
  walkStatements(actionsOf(rule.body), (statement) => statements.push(statement));
  return statements;
}

export function containsStatement(
  statements: readonly Statement[],
  is: (statement: Statement) => boolean,
): boolean {
  let found = false;
  walkStatements(statements, (statement) => (found ||= is(statement)));
  return found;
}

export function rulesetContains(ruleset: Ruleset, is: (part: Expression) => boolean): boolean {
  let found = false;
  walkRuleset(ruleset, (part) => (found ||= is(part)));
  return found;
}

export function localsIn(expression: Expression): number[] {
  const locals = new Set<number>();
  walkExpression(expression, (part) => part.kind === "local" && locals.add(part.local));
  return [...locals];
}

/** The variable or the field that an expression names, if it names one. */
export function fieldNamed({ variables, classes }: Ruleset, part: Expression): Field | undefined {
  if (part.kind === "variable") return variables[part.variable];
  return part.kind === "field" ? classes[part.class].fields[part.field] : undefined;
}

/** The variables, and the fields of all classes. */
export function allFields({ variables, classes }: Ruleset): Field[] {
  return [...variables, ...classes.flatMap(({ fields }) => fields)];
}
