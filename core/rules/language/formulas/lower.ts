// From a checked expression to a tree of operations.
import type { Call, Formula, OperationName, ValueType } from "../../../formula";
import { fitsOperation, isCall, operationOf, patternAt, typeOf } from "../../../formula";
import { zoneOf } from "../check/builtins";
import type { Expression } from "../checked";
import { COMPARISONS } from "../logic";
import { hasTrait } from "../walk";
import { operationFor } from "./functions";

interface Lowering {
  /** The tree of a variable or a local. */
  named(expression: Expression & { kind: "variable" | "local" }): Formula;
  /** For a caller that works out the operands itself, as one that follows a run does. */
  operand?: Lower;
  /** Reports a part that no tree can stand for. */
  refuse(expression: Expression, message: string, hint?: string): void;
  /** Is shown each part that has become a tree. */
  lowered?(expression: Expression, formula: Formula): void;
}

const UNKNOWN: Formula = { unknown: "number" };

export const ARITHMETIC = {
  "+": "add",
  "-": "subtract",
  "*": "multiply",
  "/": "divide",
  "%": "remainder",
} as const;

const isUnknown = (formula: Formula): boolean =>
  typeof formula === "object" && "unknown" in formula;

/** A call in which each `null` has the type of its place. */
export function callOf(op: OperationName, ...given: Formula[]): Call {
  const operation = operationOf({ op });
  const typed = given.find((arg, at) => patternAt(operation, at) === "T" && !isUnknown(arg));
  const args = given.map((arg, at) => {
    const pattern = patternAt(operation, at);
    if (!isUnknown(arg) || pattern === "any") return arg;
    return { unknown: pattern === "T" ? typeOf(typed ?? UNKNOWN) : pattern };
  });
  return { op, args };
}

export function asText(formula: Formula): Formula {
  const ops: Partial<Record<ValueType, OperationName>> = {
    number: "numberText",
    date: "dateText",
    flag: "flagText",
    decimal: "decimalText",
  };
  const op = ops[typeOf(formula)];
  return op ? callOf(op, formula) : formula;
}

const asNumber = (formula: Formula): Formula =>
  typeOf(formula) === "text" ? callOf("toDouble", formula) : formula;

/** Every quotient is a true one. What is an error in a run, as dividing by 0 is, becomes unknown. */
export function lowerExpression(expression: Expression, lowering: Lowering): Formula {
  const lower: Lower = lowering.operand ?? ((part) => lowerExpression(part, lowering));
  const formula = ["list", "decimal"].includes(expression.type.kind)
    ? undefined
    : lowerOne(expression, lower, lowering);
  if (formula !== undefined && (!isCall(formula) || fitsOperation(formula))) {
    lowering.lowered?.(expression, formula);
    return expression.type.kind === "null" ? UNKNOWN : formula;
  }
  if (expression.kind === "builtin" && (!expression.pure || hasTrait(expression, "readsClock"))) {
    const hint = hasTrait(expression, "readsClock")
      ? 'Write a date: date("2025-01-31").'
      : undefined;
    lowering.refuse(
      expression,
      "A formula must give the same values whenever it is computed.",
      hint,
    );
  } else if (expression.type.kind === "decimal") {
    lowering.refuse(expression, "A formula has no Decimal.", "For an amount, write round(x, 2).");
  } else {
    const hint =
      'It works on numbers, text, dates and Booleans. Of lists it takes ["a", "b"].contains(x) and split(x, "-")[0].';
    lowering.refuse(expression, "A formula cannot compute this.", hint);
  }
  return UNKNOWN;
}

type Lower = (part: Expression) => Formula;

function lowerOne(expression: Expression, lower: Lower, lowering: Lowering): Formula | undefined {
  switch (expression.kind) {
    case "literal": {
      const { value } = expression;
      if (typeof value === "boolean") return callOf(value ? "true" : "false");
      return typeof value === "string" ? { text: value } : (value ?? UNKNOWN);
    }
    case "variable":
    case "local":
      return lowering.named(expression);
    case "negate":
    case "not":
      return callOf(expression.kind, lower(expression.operand));
    case "and":
    case "or":
      return callOf(expression.kind, ...expression.operands.map(lower));
    case "arithmetic":
      return lowerArithmetic(expression, lower(expression.left), lower(expression.right));
    case "compare": {
      const { operator, left, right } = expression;
      return callOf(COMPARISONS[operator].operation, lower(left), lower(right));
    }
    case "isNull":
      return callOf(expression.negated ? "isKnown" : "isUnknown", lower(expression.operand));
    case "conditional": {
      const { condition, whenTrue, whenFalse } = expression;
      return callOf("if", lower(condition), lower(whenTrue), lower(whenFalse));
    }
    case "cast": {
      const operand = lower(expression.operand);
      return expression.type.kind === "integer" ? callOf("whole", operand) : operand;
    }
    case "index": {
      const pieces = piecesOf(expression.object, lower);
      return pieces && callOf("piece", ...pieces, lower(expression.index));
    }
    case "builtin":
      return lowerBuiltin(expression, lower);
    default:
      return undefined;
  }
}

function lowerArithmetic(
  { type, operator, left: { type: leftType } }: Expression & { kind: "arithmetic" },
  left: Formula,
  right: Formula,
): Formula {
  if (type.kind === "string") return callOf("concat", asText(left), asText(right));
  if (type.kind === "date") {
    if (operator === "-")
      return callOf(
        "addSeconds",
        left,
        typeof right === "number" ? 0 - right : callOf("negate", right),
      );
    return leftType.kind === "date"
      ? callOf("addSeconds", left, right)
      : callOf("addSeconds", right, left);
  }
  return callOf(leftType.kind === "date" ? "secondsAfter" : ARITHMETIC[operator], left, right);
}

/** The text and the separator of a `split`. */
function piecesOf(list: Expression, lower: Lower): Formula[] | undefined {
  const isSplit = list.kind === "builtin" && list.id === "String.split";
  return isSplit ? list.arguments.map(lower) : undefined;
}

function lowerBuiltin(call: Expression & { kind: "builtin" }, lower: Lower): Formula | undefined {
  const { id, arguments: given } = call;
  const [first, second] = given;
  if (zoneOf(call)) return undefined;
  if (id === "List.contains" && first.kind === "list" && first.items.length > 0)
    return callOf("isIn", lower(second), ...first.items.map(lower));
  const pieces = id.startsWith("List.") ? piecesOf(first, lower) : undefined;
  if (pieces) {
    if (id === "List.get") return callOf("piece", ...pieces, lower(second));
    if (id === "List.first") return callOf("piece", ...pieces, 0);
    if (id === "List.last") return callOf("lastPiece", ...pieces);
    return id === "List.size" ? callOf("pieceCount", ...pieces) : undefined;
  }
  if (id === "orNull") return lower(first);
  if (id === "toString") return asText(lower(first));
  if (id === "toDouble" || id === "toInteger") {
    if (first.type.kind === "date" || first.type.kind === "boolean") return undefined;
    const number = asNumber(lower(first));
    return id === "toDouble" ? number : callOf("trunc", number);
  }
  const op = operationFor(id);
  if (op === "date" && given.length === 1) return callOf("parseDate", lower(first));
  return op && callOf(op, ...given.map(lower));
}
