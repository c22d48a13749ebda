// From a tree of operations back to text.
import type { Call, Formula, OperationName, Reach } from "../../../formula";
import { isCall, isColumn, operationOf, typeOf } from "../../../formula";
import { COMPARISONS } from "../logic";
import { printExpression, printNumber } from "../print/expressions";
import type { ExpressionSyntax } from "../syntax/tree";

/** The text that reads as this formula. */
export const printFormula = (formula: Formula): string =>
  printExpression(new Writer(false).write(formula));

/**
 * An expression that gives the same in a ruleset, where each column is a Double, a String or a Date
 * of its name. A Boolean becomes 1 or 0, as in a column. The formula must not look back.
 */
export const printForRules = (formula: Formula): string =>
  printExpression(new Writer(true).number(formula));

type Syntax = ExpressionSyntax;

const NOWHERE = { from: 0, to: 0 };
const nameOf = (text: string): { text: string; from: 0; to: 0 } => ({ text, from: 0, to: 0 });
const named = (text: string): Syntax => ({ kind: "name", name: nameOf(text), ...NOWHERE });
const NULL: Syntax = { kind: "null", ...NOWHERE };

function literal(value: number | string | boolean): Syntax {
  if (typeof value === "boolean") return { kind: value ? "true" : "false", ...NOWHERE };
  if (typeof value === "string") return { kind: "string", text: value, ...NOWHERE };
  return { kind: "number", text: printNumber(value), ...NOWHERE };
}

const binary = (left: Syntax, operator: string, right: Syntax): Syntax => ({
  ...{ kind: "binary", operator, left, right },
  ...NOWHERE,
});
const choice = (condition: Syntax, whenTrue: Syntax, whenFalse: Syntax): Syntax => ({
  ...{ kind: "choice", condition, whenTrue, whenFalse },
  ...NOWHERE,
});
const list = (items: Syntax[]): Syntax => ({ kind: "list", items, ...NOWHERE });
const method = (object: Syntax | undefined, name: string, ...args: Syntax[]): Syntax => ({
  ...{ kind: "call", object, name: nameOf(name), arguments: args },
  ...NOWHERE,
});
const call = (name: string, ...args: Syntax[]): Syntax => method(undefined, name, ...args);

/** Those of `settings` that have a value, as `name = value`. */
const settingsOf = (
  settings: Record<string, Syntax | number | string | boolean | undefined>,
): Syntax[] =>
  Object.entries(settings).flatMap(([name, value]) =>
    value === undefined
      ? []
      : binary(named(name), "=", typeof value === "object" ? value : literal(value)),
  );

const OPERATORS = new Map<OperationName, string>([
  ["add", "+"],
  ["subtract", "-"],
  ["multiply", "*"],
  ["divide", "/"],
  ["remainder", "%"],
  ["secondsAfter", "-"],
  ...Object.entries(COMPARISONS).map(([sign, { operation }]) => [operation, sign] as const),
]);

const TO_TEXT: readonly string[] = ["numberText", "dateText", "flagText"];
const UNITS = { d: 86_400, h: 3600, m: 60, s: 1 };

function spanOf(seconds: number): string {
  const [unit, size] = Object.entries(UNITS).find(([, each]) => seconds % each === 0) ?? ["s", 1];
  return `${seconds / size}${unit}`;
}

/** In a ruleset, whether it is surely no Integer. */
function isDouble(formula: Formula): boolean {
  if (typeof formula === "number") return !Number.isInteger(formula);
  if (!isCall(formula)) return isColumn(formula);
  const { op, args } = formula;
  const isArithmetic = ["add", "subtract", "multiply", "negate", "abs"].includes(op);
  return op === "divide" || (isArithmetic && args.some(isDouble));
}

class Writer {
  /** The text of the groups and the time of the call around this one, which it need not repeat. */
  private order: { by?: string; time?: string } = {};

  constructor(private readonly forRules: boolean) {}

  write(formula: Formula): Syntax {
    if (typeof formula === "number") return literal(formula);
    if ("text" in formula) return literal(formula.text);
    if ("unknown" in formula) return NULL;
    if ("column" in formula) return named(formula.column);
    const { row, partial } = operationOf(formula);
    if (!row) return this.lookingBack(formula);
    const written = this.ofOneRow(formula);
    const [, divisor] = formula.args;
    const isSafe = OPERATORS.has(formula.op) && typeof divisor === "number" && divisor !== 0;
    return this.forRules && partial && !isSafe ? call("orNull", written) : written;
  }

  /** The language takes no Boolean for a number. */
  number(formula: Formula): Syntax {
    const written = this.write(formula);
    return typeOf(formula) === "flag" ? choice(written, literal(1), literal(0)) : written;
  }

  private ofOneRow(formula: Call): Syntax {
    const { op } = formula;
    if (op === "concat" && !this.forRules) return this.joined(formula);
    const takesNumbers = operationOf(formula).takes[0] === "number";
    const args = formula.args.map((arg) => (takesNumbers ? this.number(arg) : this.write(arg)));
    const [x, y, z] = args;
    if (op === "divide" && this.forRules && !formula.args.some(isDouble))
      return binary(call("toDouble", x), "/", y);
    if ((op === "eq" || op === "ne") && this.forRules) {
      // The formula compares Doubles as they are, which rules have to say.
      const [left, right] = args.map((arg, at) => {
        const side = formula.args[at];
        return isCall(side) && typeOf(side) === "number" ? call("toDouble", arg) : arg;
      });
      return binary(left, OPERATORS.get(op)!, right);
    }
    if (OPERATORS.has(op)) return binary(x, OPERATORS.get(op)!, y);
    if (TO_TEXT.includes(op)) return call("toString", x);
    switch (op) {
      case "true":
      case "false":
        return literal(op === "true");
      case "PI":
      case "E":
        return { kind: "member", object: named("Math"), name: nameOf(op), ...NOWHERE };
      case "negate":
      case "not":
        return { kind: "unary", operator: op === "not" ? op : "-", operand: x, ...NOWHERE };
      case "and":
      case "or":
        return { kind: op, operands: args, ...NOWHERE };
      case "isUnknown":
      case "isKnown":
        return binary(x, op === "isKnown" ? "!=" : "==", NULL);
      case "isIn":
        return method(list(args.slice(1)), "contains", x);
      case "if":
        return choice(x, y, z);
      case "whole":
        if (!this.forRules) return x;
        return choice(
          binary(call("toDouble", binary(x, "%", literal(1))), "==", literal(0)),
          call("toInteger", x),
          NULL,
        );
      case "square":
        return call("pow", x, literal(2));
      case "piece":
        return { kind: "index", object: call("split", x, y), index: z, ...NOWHERE };
      case "lastPiece":
      case "pieceCount":
        return method(call("split", x, y), op === "lastPiece" ? "last" : "size");
      case "parseDate":
        return call("date", x);
      case "atTime":
        if (!this.forRules) return call(op, x, y);
        return call("date", call("concat", binary(call("toString", x), "+", literal(" ")), y));
      default:
        return call(op, ...args);
    }
  }

  /** Beside a text, + turns the other side into one. Between a column and a number it could be a sum. */
  private joined({ args }: Call): Syntax {
    const inner = args.map((arg) => (isCall(arg) && TO_TEXT.includes(arg.op) ? arg.args[0] : arg));
    if (inner.some((arg) => typeOf(arg) === "text" && !isColumn(arg)))
      return binary(this.write(inner[0]), "+", this.write(inner[1]));
    return call("concat", ...args.map((arg) => this.write(arg)));
  }

  private lookingBack({ op, args: [value, ...others], test, reach = {} }: Call): Syntax {
    if (op === "rowNumber") return call(op);
    if (!test) return this.overGroups(op, value, others, reach);
    const { window, lower, ...plain } = test;
    const [time] = others;
    const isTimed = !isCall(time) || time.op !== "rowNumber";
    const settings = settingsOf({
      test: test.test,
      window: isTimed || Number.isNaN(Number(window)) ? window : Number(window) + 1,
      ...(plain as object),
      lower: lower?.threshold,
      lowerCompare: lower?.compare,
      time: isTimed ? this.write(time) : undefined,
    });
    return call("windowTest", this.write(value), ...settings);
  }

  private overGroups(op: string, value: Formula, others: Formula[], reach: Reach): Syntax {
    const { rows, seconds, least, timed } = reach;
    const outer = this.order;
    this.order = {};
    const keys = others.map((other) => this.write(other));
    const time = timed ? keys.shift() : undefined;
    const by = keys.length === 1 ? keys[0] : list(keys);
    this.order = { by: printExpression(by), time: time && printExpression(time) };
    const settings = settingsOf({
      by: this.order.by === (outer.by ?? "[]") ? undefined : by,
      time: this.order.time === outer.time ? undefined : time,
      least,
    });
    const length = seconds === undefined ? rows : spanOf(seconds);
    const first = this.write(value);
    this.order = outer;
    return call(op, first, ...(length === undefined ? [] : [literal(length)]), ...settings);
  }
}
