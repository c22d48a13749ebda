import type { Expression, RuleBody, Selector, Statement } from "./checked";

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
      return [];
  }
}

/** Visits an expression and everything in it, outermost first. */
export function walkExpression(expression: Expression, visit: (part: Expression) => void): void {
  visit(expression);
  for (const operand of operandsOf(expression)) walkExpression(operand, visit);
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
      return [...operandsOf(statement.target), statement.value];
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
  return body.selectors.flatMap(expressionsOfSelector).filter((part) => part !== undefined);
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
    return condition.operands.flatMap(testsOf);
  return condition.kind === "not" ? testsOf(condition.operand) : [condition];
}
