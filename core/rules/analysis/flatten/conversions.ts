// Casts, text and equality of values whose types may be known only during flattening.
import { type Formula, isCall, type OperationName, operationOf, typeOf } from "../../../formula";
import { asText } from "../../language/formulas/lower";
import type { Type } from "../../language/types";
import type { Cycle } from "./cycle";
import { COLUMN_TYPES, constantOf, FALSE, isNode, isNull, TRUE } from "./graph";
import { areAlike, choicesIn, isFormula, listed, type Plain, type Value } from "./values";

export const isSimple = (kind: string): kind is keyof typeof COLUMN_TYPES =>
  Object.hasOwn(COLUMN_TYPES, kind);

/** An operation as a run does it: to have no result for known arguments is an error. */
export function compute(cycle: Cycle, op: OperationName, ...args: Formula[]): Formula {
  const { graph } = cycle;
  const result = graph.call(op, ...args);
  if (operationOf({ op }).seesUnknown) return result;
  const isConverted = isNode(result) && result.isChoice && args.length === 1;
  if (isNull(result) || isConverted || (isNode(result) && result.mayFail)) {
    const isLacking = graph.isUnknown(result);
    if (isLacking !== FALSE)
      cycle.fail(graph.and(...args.map((arg) => graph.isKnown(arg)), isLacking));
  }
  return result;
}

/** `compute` for each operation of a tree. */
export function computeAll(cycle: Cycle, tree: Formula): Formula {
  if (!isCall(tree)) return tree;
  return compute(cycle, tree.op, ...tree.args.map((arg) => computeAll(cycle, arg)));
}

/** A value that is known to fit a type, in that type's form. */
export function asType({ graph }: Cycle, value: Value, { kind }: Type): Value {
  if (!isFormula(value) || !isSimple(kind)) return value;
  const type = COLUMN_TYPES[kind];
  if (isNull(value)) return { unknown: type };
  if (isNode(value) && value.obstacle) return graph.opaque(type, value.obstacle);
  return type === "decimal" ? graph.asDecimal(value) : value;
}

export function cast(cycle: Cycle, value: Value, type: Type): Value {
  if (type.kind === "object") return value;
  return cycle.over(value, (plain) => asType(cycle, castPlain(cycle, plain, type), type));
}

const THING_TYPES = { pieces: "list", struct: "class", period: "timePeriod" } as const;

function castPlain(cycle: Cycle, value: Plain, type: Type): Value {
  const { graph } = cycle;
  if (!isFormula(value)) {
    const kind = (THING_TYPES as Record<string, string>)[value.kind] ?? value.kind;
    if (kind !== type.kind) return cycle.fail();
    if (value.kind === "struct" && type.kind === "class" && value.type.index !== type.index)
      return cycle.fail();
    if (type.kind !== "list" || type.element.kind === "object") return value;
    const items = value.kind === "list" ? listed(cycle.read(value.items)) : [];
    const fits = (item: Value): boolean =>
      isFormula(item) && (isNull(item) || isOfType(item, type.element));
    const isTyped = value.kind === "list" || type.element.kind === "string";
    return isTyped && items.every((item) => fits(item.value)) ? value : cycle.refuseValue(value);
  }
  if (isNull(value) || isOfType(value, type)) return value;
  if (isNode(value) && value.obstacle) return cycle.refuseValue(value);
  const has = typeOf(value);
  if (has === "decimal" && type.kind === "double") return graph.call("decimalNumber", value);
  if (type.kind === "integer" && (has === "decimal" || has === "number")) {
    if (has === "decimal") return compute(cycle, "decimalInteger", value);
    return asInteger(cycle, compute(cycle, "whole", value));
  }
  if (has === "text" && (type.kind === "date" || type.kind === "decimal"))
    return readText(cycle, value, type.kind);
  return cycle.fail(graph.isKnown(value));
}

/** Whether every value of the formula has the type. */
function isOfType(formula: Formula, { kind }: Type): boolean {
  const has = typeOf(formula);
  if (kind === "integer") return Number.isSafeInteger(formula);
  return isSimple(kind) && (has === COLUMN_TYPES[kind] || (has === "number" && kind === "decimal"));
}

/** Tables hold as text their dates, and the numerals that a number would not keep. Other text is an error. */
function readText(cycle: Cycle, text: Formula, kind: "date" | "decimal"): Formula {
  const { graph } = cycle;
  const read = compute(cycle, kind === "date" ? "parseDate" : "parseDecimal", text);
  if (kind === "decimal") {
    const nearest = graph.asDecimal(graph.call("decimalNumber", read));
    cycle.fail(graph.holds(graph.call("eq", read, nearest)));
    return read;
  }
  const texts = new Set([text]);
  for (const each of texts) {
    const constant = constantOf(each);
    if (constant === undefined && isNode(each) && each.isChoice)
      for (const side of each.call!.args.slice(1)) texts.add(side);
    else if (constant === undefined) return cycle.refuse("This takes any text for a date.");
    else if (typeof constant === "string" && !/^\d{4}-/.test(constant))
      cycle.fail(graph.call("isIn", text, each));
  }
  return read;
}

/** A whole number, which is an error beyond 2^53. */
export function asInteger(cycle: Cycle, number: Formula): Formula {
  const { graph } = cycle;
  if (!isNode(number) || number.bound > 2 ** 53)
    cycle.fail(graph.holds(graph.call("gt", graph.call("abs", number), 2 ** 53)));
  return number;
}

/** A value as `toString` writes it: unknown if the value is. */
export function textOf(cycle: Cycle, value: Value): Formula {
  const { graph } = cycle;
  return cycle.over(value, (plain) => {
    if (isFormula(plain)) return computeAll(cycle, asText(plain));
    const message = "This writes a list or an object as text.";
    return graph.opaque("text", { line: graph.line, message });
  }) as Formula;
}

/** A value as `+` writes it. */
export const wordOf = (cycle: Cycle, value: Value): Formula =>
  cycle.graph.call("coalesce", textOf(cycle, value), { text: "null" });

/** Whether a value is among some others, where unknown equals unknown. Never unknown. */
export function sameValues(cycle: Cycle, value: Value, others: readonly Value[]): Formula {
  const { graph } = cycle;
  const isAlike = (other: Value): other is Formula =>
    isFormula(value) && !isNull(value) && isFormula(other) && areAlike(value, other);
  if (others.length > 0 && others.every(isAlike))
    return graph.call("isIn", value as Formula, ...others);
  const same = (a: Plain, b: Plain): Formula => {
    if (!isFormula(a) || !isFormula(b)) return a === b ? TRUE : FALSE;
    if (areAlike(a, b)) return graph.call("isIn", a, b);
    return graph.and(graph.isUnknown(a), graph.isUnknown(b));
  };
  const theirs = others.flatMap((other) => choicesIn(graph, other));
  const ways = choicesIn(graph, value).flatMap((own) =>
    theirs.map((other) => graph.and(own.when, other.when, same(own.value, other.value))),
  );
  return graph.chain("or", ways);
}

export function unknownness(cycle: Cycle, value: Value): Formula {
  return cycle.over(value, (plain) =>
    isFormula(plain) ? cycle.graph.isUnknown(plain) : FALSE,
  ) as Formula;
}

/** `Cycle.over` for several values. */
export function overAll(
  cycle: Cycle,
  values: readonly Value[],
  work: (plain: Plain[]) => Value,
): Value {
  const at = values.findIndex((value) => !isFormula(value) && value.kind === "pick");
  if (at < 0) return work(values as Plain[]);
  return cycle.over(values[at], (plain) => overAll(cycle, values.with(at, plain), work));
}
