import { BUILTINS } from "../language/builtins/catalogue";
import type { Expression, Rule, Ruleset } from "../language/checked";
import { type Finding, warningAt } from "../language/problem";
import type { Type } from "../language/types";
import {
  actionsOf,
  allFields,
  hasTrait,
  operandsOf,
  walkExpression,
  walkRule,
  walkStatements,
} from "../language/walk";
import { constantOf } from "./cases/caseSets";
import { quote } from "./wording";

/** `integer-division`: a quotient that has lost its fraction is used where a fraction would fit. */
export function integerDivisionWarnings(ruleset: Ruleset): Finding[] {
  const found = new Map<number, Expression>();
  const use = (value: Expression | undefined, as: Type): void => {
    const quotient =
      value && (as.kind === "double" || as.kind === "decimal") ? quotientIn(value) : undefined;
    if (quotient) found.set(quotient.from, quotient);
  };
  const useOperands = (part: Expression): void => {
    operandsOf(part).forEach((operand, at) => use(operand, wantedType(ruleset, part, at)));
  };
  for (const { initial, type } of allFields(ruleset)) {
    use(initial, type);
    if (initial) walkExpression(initial, useOperands);
  }
  for (const rule of ruleset.rules) {
    if (!rule.template && !ruleset.source.slice(rule.from, rule.to).includes("/")) continue;
    walkRule(rule, useOperands);
    useStatements(ruleset, rule, use);
  }
  return [...found.values()].map((quotient) => {
    const message = `${quote(ruleset, quotient)} divides two Integers, so its fraction is dropped before it meets a Double.`;
    return warningAt(
      quotient,
      "integer-division",
      message,
      "Multiply the dividend by 1.0 to keep it.",
    );
  });
}

function useStatements(
  { locals, blocks }: Ruleset,
  rule: Rule,
  use: (value: Expression | undefined, as: Type) => void,
): void {
  walkStatements(actionsOf(rule.body), (statement) => {
    if (statement.kind === "assign") use(statement.value, statement.target.type);
    if (statement.kind === "declare") use(statement.value, locals[statement.local].type);
    if (statement.kind === "return") use(statement.value, blocks[rule.block].result);
  });
}

const OTHER: Type = { kind: "void" };
/** These would drop the fraction anyway. */
function parameterType(call: Extract<Expression, { kind: "builtin" }>, at: number): Type {
  const { parameters } = BUILTINS[call.overload];
  const type = (parameters[at] ?? parameters.at(-1))?.type;
  if (type === "number") return call.type;
  return typeof type === "object" && !hasTrait(call, "truncates") ? type : OTHER;
}

function wantedType({ blocks, classes }: Ruleset, parent: Expression, at: number): Type {
  if (parent.kind === "arithmetic" || parent.kind === "conditional") return parent.type;
  if (parent.kind === "compare") return (at === 0 ? parent.right : parent.left).type;
  if (parent.kind === "builtin") return parameterType(parent, at);
  if (parent.kind === "callBlock") return blocks[parent.block].parameters[at].type;
  return parent.kind === "new" ? classes[parent.class].fields[at].type : OTHER;
}

function quotientIn(expression: Expression): Expression | undefined {
  if (expression.type.kind !== "integer") return undefined;
  if (expression.kind === "negate") return quotientIn(expression.operand);
  if (expression.kind === "builtin" && BUILTINS[expression.overload].result === "number")
    return expression.arguments.map(quotientIn).find(Boolean);
  if (expression.kind !== "arithmetic" || expression.operator === "%") return undefined;
  const { operator, left, right } = expression;
  if (operator !== "/") return quotientIn(left) ?? quotientIn(right);
  return Number(constantOf(left)) % Number(constantOf(right)) === 0 ? undefined : expression;
}
