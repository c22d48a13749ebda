import { decimalOf, negated } from "../../../base";
import type { Arithmetic, Comparison, Expression } from "../checked";
import { quickFix } from "../problem";
import { BINARY_LEVELS, LEVEL } from "../syntax/operators";
import type { Span, SyntaxOf } from "../syntax/tree";
import {
  BOOLEAN,
  DATE,
  DECIMAL,
  DOUBLE,
  INTEGER,
  isNumeric,
  OBJECT,
  STRING,
  type Type,
} from "../types";
import { type Context, FAULTY } from "./context";
import { inDecimal } from "./decimals";
import type { Checker } from "./expressions";
import { coerce, described, join, mismatch } from "./typing";

const ORDERED = new Set(["integer", "double", "decimal", "string", "date", "object", "null"]);

/** Where a Decimal is expected, a whole number may be written past 2^53. */
const ifDecimal = (type?: Type): Type | undefined => (type?.kind === "decimal" ? type : undefined);

export function checkBinary(
  checker: Checker,
  syntax: SyntaxOf<"binary">,
  expected?: Type,
): Expression {
  const { context } = checker;
  const { operator } = syntax;
  const left = checker.value(syntax.left, ifDecimal(expected));
  const right = checker.value(syntax.right, ifDecimal(left.type) ?? ifDecimal(expected));
  const level = BINARY_LEVELS.get(operator) ?? LEVEL.assign;
  if (level >= LEVEL.sum) return arithmetic(context, syntax, operator as Arithmetic, left, right);
  if (level !== LEVEL.assign) return compare(context, syntax, operator as Comparison, left, right);
  const message = "An assignment has to be an action of its own.";
  if (operator !== "=") return context.error(syntax, "misplaced-assignment", message);
  const at = context.ruleset.source.indexOf("=", syntax.left.to);
  const fix = quickFix("Change to ==", { from: at, to: at + 1, insert: "==" });
  return context.error(
    { from: at, to: at + 1 },
    "misplaced-assignment",
    message,
    "To compare, write ==.",
    fix,
  );
}

export function compare(
  context: Context,
  { from, to }: Span,
  operator: Comparison,
  left: Expression,
  right: Expression,
): Expression {
  const equality = operator === "==" || operator === "!=";
  if (equality && (isNullLiteral(left) || isNullLiteral(right))) {
    const operand = isNullLiteral(right) ? left : right;
    return { kind: "isNull", operand, negated: operator === "!=", type: BOOLEAN, from, to };
  }
  if (!join(left.type, right.type)) {
    const message = `${context.text(left)} is ${described(left.type)}, which cannot be compared with ${described(right.type)}.`;
    if (left.type.kind === "date" && /^\d{4}-\d\d-\d\d$/.test(context.text(right))) {
      const insert = `date("${context.text(right)}")`;
      const fix = quickFix("Make it a date", { from: right.from, to: right.to, insert });
      return context.error(right, "type-mismatch", message, `Write ${insert}.`, fix);
    }
    if (left.kind !== "compare")
      return mismatch(
        context,
        right,
        message,
        right.type,
        isNumeric(left.type) ? DOUBLE : left.type,
      );
    return context.error(
      { from, to },
      "type-mismatch",
      message,
      'Join two comparisons with "and": 1 < x and x < 5.',
    );
  }
  const unordered = ORDERED.has(left.type.kind) ? right : left;
  if (!equality && !ORDERED.has(unordered.type.kind)) {
    const message = `${context.text(unordered)} is ${described(unordered.type)}, which has no order.`;
    return context.error({ from, to }, "type-mismatch", message, "Use == or !=.");
  }
  if (left.type.kind === "list" && right.type.kind === "list") {
    const message = `${operator} asks whether two lists are the very same list.`;
    context.warn({ from, to }, "same-list", message, "To compare their items, write a.equals(b).");
  }
  if (left.type.kind === "decimal" || right.type.kind === "decimal")
    [left, right] = [inDecimal(left), inDecimal(right)];
  if (equality && (left.type.kind === "double" || right.type.kind === "double")) context.risks++;
  return { kind: "compare", operator, left, right, type: BOOLEAN, from, to };
}

/** A template's `null` counts, as it does when the rule is written out. */
function isNullLiteral(expression: Expression): boolean {
  return expression.kind === "literal" && expression.value === null && expression.type !== FAULTY;
}

export function arithmetic(
  context: Context,
  { from, to }: Span,
  operator: Arithmetic,
  left: Expression,
  right: Expression,
): Expression {
  if (left.type === FAULTY || right.type === FAULTY) return context.faulty({ from, to });
  const [leftType, rightType, type] = operandTypes(operator, left.type, right.type);
  const what = `"${operator}"`;
  const result: Expression = {
    kind: "arithmetic",
    operator,
    left: coerce(context, left, leftType, what),
    right: coerce(context, right, rightType, what),
    type,
    from,
    to,
  };
  if (result.left.type === FAULTY || result.right.type === FAULTY) return context.faulty(result);
  if (operator === "/" && type.kind === "integer") context.risks++;
  const whole = leftType === DATE || (mayBeWhole(context, left) && mayBeWhole(context, right));
  if (type.kind === "double" && whole) context.loose.add(result);
  return result;
}

function operandTypes(
  operator: Arithmetic,
  left: Type,
  right: Type,
): [left: Type, right: Type, result: Type] {
  const either = (kind: Type["kind"]): boolean => left.kind === kind || right.kind === kind;
  if (operator === "+" && either("string")) return [OBJECT, OBJECT, STRING];
  if (operator === "+" && either("date"))
    return left.kind === "date" ? [DATE, DOUBLE, DATE] : [DOUBLE, DATE, DATE];
  if (either("decimal") && !either("date")) return [DECIMAL, DECIMAL, DECIMAL];
  if (operator === "+" && either("object")) return [OBJECT, OBJECT, OBJECT];
  if (operator === "-" && either("date"))
    return isNumeric(right) ? [DATE, DOUBLE, DATE] : [DATE, DATE, DOUBLE];
  return [DOUBLE, DOUBLE, either("double") || either("object") ? DOUBLE : INTEGER];
}

function mayBeWhole(context: Context, value: Expression): boolean {
  return value.type.kind === "object" || value.type.kind === "integer" || context.loose.has(value);
}

export function checkSign(
  checker: Checker,
  syntax: SyntaxOf<"unary">,
  expected?: Type,
): Expression {
  const { from, to, operator } = syntax;
  const given = checker.value(syntax.operand, ifDecimal(expected));
  const operand = coerce(
    checker.context,
    given,
    given.type.kind === "decimal" ? DECIMAL : DOUBLE,
    `"${operator}"`,
  );
  if (operator === "+" || operand.type === FAULTY) return operand;
  if (operand.kind === "literal" && typeof operand.value === "number") {
    const digits = operand.digits && { digits: String(negated(decimalOf(operand.digits))) };
    return { ...operand, value: 0 - operand.value, ...digits, from, to };
  }
  const negation: Expression = { kind: "negate", operand, type: operand.type, from, to };
  if (operand.type.kind === "double" && mayBeWhole(checker.context, given))
    checker.context.loose.add(negation);
  return negation;
}
