import type { Arithmetic, Expression, Field, Statement, Target } from "../checked";
import { BINARY_LEVELS, LEVEL } from "../syntax/operators";
import type { ExpressionSyntax, Span, SyntaxOf } from "../syntax/tree";
import { DOUBLE, INTEGER } from "../types";
import { containsPart } from "../walk";
import { type Context, FAULTY } from "./context";
import type { Checker } from "./expressions";
import { checkFuzzyClause } from "./fuzzy";
import { arithmetic } from "./operators";
import { coerce } from "./typing";

/** An expression used as a statement: an assignment, a call or a fuzzy conclusion. */
export function checkAction(checker: Checker, syntax: ExpressionSyntax): Statement[] {
  const { context } = checker;
  const { from, to } = syntax;
  if (syntax.kind === "step") {
    const one: Expression = { kind: "literal", value: 1, type: INTEGER, from: to, to };
    const target = checkTarget(checker, syntax.operand);
    if (!target || coerce(context, target, DOUBLE, syntax.operator).type === FAULTY) return [];
    return update(context, syntax, target, syntax.operator === "++" ? "+" : "-", one);
  }
  if (syntax.kind === "binary" && BINARY_LEVELS.get(syntax.operator) === LEVEL.assign)
    return checkAssignment(checker, syntax);
  if (syntax.kind === "and" && syntax.operands.every(({ kind }) => kind === "is")) {
    return syntax.operands.flatMap((operand) => checkAction(checker, operand));
  }
  if (syntax.kind === "is") {
    const clause = checkFuzzyClause(checker, syntax);
    return clause ? [{ kind: "conclude", ...clause, from, to }] : [];
  }
  const expression = checker.any(syntax);
  if (syntax.kind === "call") return [{ kind: "evaluate", expression, from, to }];
  if (expression.type !== FAULTY) {
    const hint =
      syntax.kind === "binary" && syntax.operator === "=="
        ? "To assign, write =."
        : "An action is an assignment or a call.";
    context.error(syntax, "not-an-action", `${context.text(syntax)} does nothing.`, hint);
  }
  return [];
}

function checkAssignment(checker: Checker, syntax: SyntaxOf<"binary">): Statement[] {
  const { context } = checker;
  const { from, to, operator } = syntax;
  const target = checkTarget(checker, syntax.left);
  const given = checker.value(syntax.right, operator === "=" ? target?.type : undefined);
  if (!target) return [];
  if (operator !== "=") return update(context, syntax, target, operator[0] as Arithmetic, given);
  const value = coerce(context, given, target.type, target);
  warnOutsideDomain(context, target, value);
  return [{ kind: "assign", target, value, from, to }];
}

function checkTarget(checker: Checker, syntax: ExpressionSyntax): Target | undefined {
  const { context, scope } = checker;
  const target = checker.value(syntax);
  const binding = syntax.kind === "name" ? scope.find(syntax.name.text) : undefined;
  if (binding && ("value" in binding || binding.local.role === "binding")) {
    const message = `${context.text(syntax)} is given by a selector or a template, and cannot be assigned.`;
    context.error(syntax, "bad-target", message);
    return undefined;
  }
  const { kind } = target;
  if (
    kind === "variable" ||
    kind === "local" ||
    kind === "field" ||
    kind === "member" ||
    kind === "index"
  )
    return target;
  if (target.type !== FAULTY) {
    context.error(
      syntax,
      "bad-target",
      `${context.text(syntax)} cannot be assigned.`,
      "Assign to a variable, a field or an item of a list.",
    );
  }
  return undefined;
}

/** `target = target op value`. Whatever picks the target and has an effect is evaluated once, first. */
function update(
  context: Context,
  span: Span,
  written: Target,
  operator: Arithmetic,
  operand: Expression,
): Statement[] {
  const { from, to } = span;
  const statements: Statement[] = [];
  const once = (part: Expression): Expression => {
    if (!callsSomething(part)) return part;
    const { locals } = context.ruleset;
    const { type, from, to } = part;
    const local = locals.length;
    locals.push({ index: local, name: context.text(part), type, role: "local", from, to });
    statements.push({ kind: "declare", local, value: part, from, to });
    return { kind: "local", local, type, from, to };
  };
  const target = { ...written };
  if ("object" in target) target.object = once(target.object);
  if (target.kind === "index") target.index = once(target.index);
  const result = arithmetic(context, span, operator, { ...target }, operand);
  const value = coerce(context, result, target.type, target);
  return [...statements, { kind: "assign", target, value, from, to }];
}

function callsSomething(expression: Expression): boolean {
  return containsPart(expression, (part) =>
    part.kind === "builtin" ? !part.pure : part.kind === "callBlock" || part.kind === "callHost",
  );
}

function warnOutsideDomain(context: Context, target: Target, value: Expression): void {
  const { variables, classes } = context.ruleset;
  let field: Field | undefined;
  if (target.kind === "variable") field = variables[target.variable];
  else if (target.kind === "field") field = classes[target.class].fields[target.field];
  const domain = field?.domain;
  if (!domain || value.kind !== "literal" || value.value === null) return;
  const literal = value.value;
  const inside =
    domain.kind === "continuous"
      ? Number(literal) >= domain.low && Number(literal) <= domain.high
      : domain.values.some((allowed) => allowed === literal);
  if (inside) return;
  const allowed =
    domain.kind === "continuous"
      ? `values from ${domain.low} to ${domain.high}`
      : domain.values
          .slice(0, 12)
          .map((each) => JSON.stringify(each))
          .join(", ");
  context.warn(
    value,
    "outside-domain",
    `${context.text(target)} will refuse ${context.text(value)}.`,
    `It takes ${allowed}.`,
  );
}
