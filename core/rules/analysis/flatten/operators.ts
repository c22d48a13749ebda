// Operators and built-ins on simple values. Those of a column's formula are `lowerExpression`'s.
import { type Formula, LARGEST_INTEGER, type OperationName, typeOf } from "../../../formula";
import { BUILTINS, type BuiltinId } from "../../language/builtins/catalogue";
import type { Expression } from "../../language/checked";
import { ARITHMETIC, lowerExpression } from "../../language/formulas/lower";
import { operandsOf } from "../../language/walk";
import { asInteger, compute, computeAll, wordOf } from "./conversions";
import type { Cycle } from "./cycle";
import { FALSE, isNull, NULL, TRUE } from "./graph";
import { areAlike } from "./values";

const OF_DECIMALS = new Map<BuiltinId, OperationName>([
  ["Decimal.round", "roundDecimal"],
  ["Decimal.roundEven", "roundEvenDecimal"],
  ["Decimal.floor", "floorDecimal"],
  ["Decimal.ceil", "ceilDecimal"],
  ["Decimal.trunc", "truncDecimal"],
  ["Decimal.pow", "powDecimals"],
  ["Decimal.format", "formatDecimal"],
]);

/** What an expression gives for these operands. */
export function applied(cycle: Cycle, expression: Expression, args: Formula[]): Formula {
  const result = asInRuns(cycle, expression, args) ?? asInColumns(cycle, expression, args);
  const isRead =
    expression.kind === "builtin" && expression.id === "toInteger" && typeOf(args[0]) === "text";
  if (isRead) {
    // These digits would round to 2^53, and so pass for exact.
    const { graph } = cycle;
    const isAtLimit = graph.call("eq", graph.call("abs", result), LARGEST_INTEGER);
    cycle.fail(
      graph.holds(
        graph.and(isAtLimit, graph.call("contains", args[0], { text: "9007199254740993" })),
      ),
    );
  }
  const mayOverflow =
    expression.kind === "builtin" &&
    ["round", "roundEven", "floor", "ceil", "trunc", "toInteger"].includes(expression.id);
  return mayOverflow && expression.type.kind === "integer" ? asInteger(cycle, result) : result;
}

function asInColumns(cycle: Cycle, expression: Expression, args: Formula[]): Formula {
  const operands = operandsOf(expression);
  const isExact = expression.kind === "compare" && args.some((arg) => typeOf(arg) === "decimal");
  const given = isExact ? args.map((arg) => cycle.graph.asDecimal(arg)) : args;
  const tree = lowerExpression(expression, {
    named: () => NULL,
    operand: (part) => given[operands.indexOf(part)],
    refuse: () => cycle.refuse(lackOf(expression)),
  });
  return computeAll(cycle, tree);
}

export function lackOf(expression: Expression): string {
  if (expression.kind !== "builtin") return "This has no formula.";
  const { name, form, parameters } = BUILTINS[expression.overload];
  const hasZone = parameters[expression.arguments.length - 1]?.name === "zone";
  return `${form === "constructor" ? "new " : ""}${name}(…) has no formula${hasZone ? " with a time zone" : ""}.`;
}

/** Where a run differs from a column: in Integers, Decimals, Objects and the joining of unknown values. */
function asInRuns(cycle: Cycle, expression: Expression, args: Formula[]): Formula | undefined {
  const { graph } = cycle;
  const { kind } = expression.type;
  const [x, y] = args;
  switch (expression.kind) {
    case "negate":
      return kind === "decimal" ? graph.call("subtractDecimals", 0, x) : undefined;
    case "compare": {
      if (areAlike(x, y)) return undefined;
      const areKnown = graph.and(graph.isKnown(x), graph.isKnown(y));
      if (expression.operator !== "==" && expression.operator !== "!=") return cycle.fail(areKnown);
      return graph.call("if", areKnown, expression.operator === "==" ? FALSE : TRUE, NULL);
    }
    case "arithmetic": {
      const op = ARITHMETIC[expression.operator];
      if (kind === "decimal") return compute(cycle, `${op}Decimals`, x, y);
      if (kind === "integer" && op !== "remainder") return compute(cycle, `${op}Integers`, x, y);
      return kind === "object" ? addAny(cycle, x, y) : undefined;
    }
    case "builtin":
      return builtin(cycle, expression, args);
    default:
      return undefined;
  }
}

/** `+` on Objects, which joins if either is text. */
function addAny(cycle: Cycle, x: Formula, y: Formula): Formula {
  const { graph } = cycle;
  const texts = [x, y].filter((side) => typeOf(side) === "text" && !isNull(side));
  if (texts.length > 0) {
    const isText = graph.or(...texts.map((side) => graph.isKnown(side)));
    return graph.call("if", isText, graph.call("concat", wordOf(cycle, x), wordOf(cycle, y)), NULL);
  }
  if (isNull(x) || isNull(y)) return NULL;
  const types = `${typeOf(x)} ${typeOf(y)}`;
  if (types === "number number") return compute(cycle, "add", x, y);
  if (types === "date number") return compute(cycle, "addSeconds", x, y);
  if (types.includes("decimal")) return cycle.refuse("This adds an Object that holds a Decimal.");
  return cycle.fail(graph.and(graph.isKnown(x), graph.isKnown(y)));
}

function builtin(
  cycle: Cycle,
  { id, type }: Expression & { kind: "builtin" },
  args: Formula[],
): Formula | undefined {
  const { graph } = cycle;
  const [x, low, high] = args;
  const op = OF_DECIMALS.get(id);
  if (op) {
    const places = args.length === 1 && op.startsWith("round") ? [0] : [];
    const result = compute(cycle, op, ...args, ...places);
    return type.kind === "integer" ? compute(cycle, "decimalInteger", result) : result;
  }
  const extreme = (order: "lt" | "gt", all: Formula[]): Formula =>
    all.reduce((best, each) => graph.call("if", graph.call(order, each, best), each, best));
  switch (id) {
    case "Decimal.abs":
      return extreme("gt", [x, graph.call("subtractDecimals", 0, x)]);
    case "Decimal.min":
      return extreme("lt", args);
    case "Decimal.max":
      return extreme("gt", args);
    case "Decimal.clamp":
      return extreme("lt", [extreme("gt", [x, low]), high]);
    case "toDecimal":
    case "new Decimal":
    case "toDouble":
    case "toInteger": {
      const has = typeOf(x);
      if (has === "flag" || has === "date") return cycle.fail(graph.isKnown(x));
      if (type.kind === "decimal") return has === "text" ? compute(cycle, "parseDecimal", x) : x;
      if (has !== "decimal") return undefined;
      const number = graph.call("decimalNumber", x);
      return id === "toDouble" ? number : graph.call("trunc", number);
    }
    case "parseBoolean":
      return graph.call("equalsIgnoreCase", x, { text: "true" });
    default:
      return undefined;
  }
}
