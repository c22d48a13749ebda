import type { Expression } from "../checked";
import { quickFix } from "../problem";
import type { Name, Span, TypeSyntax } from "../syntax/tree";
import * as types from "../types";
import { isNumeric, listOf, sameType, type Type, typeName } from "../types";
import { classType } from "./boxes";
import { type Context, FAULTY, importClass } from "./context";
import { inDecimal } from "./decimals";
import { JAVA_TYPES, LEFT_OUT, refuseReflection } from "./java";

export const TYPE_NAMES = new Map<string, Type>([
  ["Boolean", types.BOOLEAN],
  ["Integer", types.INTEGER],
  ["Double", types.DOUBLE],
  ["Decimal", types.DECIMAL],
  ["String", types.STRING],
  ["Date", types.DATE],
  ["Object", types.OBJECT],
  ["List", listOf(types.OBJECT)],
  ["Categorical", types.STRING],
  ["Discrete", types.DOUBLE],
  ["Continuous", types.DOUBLE],
  ["Fuzzy", types.DOUBLE],
  ["Series", types.SERIES],
  ["Table", types.TABLE],
  ["Model", types.MODEL],
  ["TimePeriod", types.TIME_PERIOD],
  ["boolean", types.BOOLEAN],
  ["int", types.INTEGER],
  ["double", types.DOUBLE],
]);

export function knownType(name: string): Type | undefined {
  return TYPE_NAMES.get(name) ?? JAVA_TYPES.get(name);
}

export function resolveType(context: Context, syntax: TypeSyntax): Type {
  let type = namedType(context, syntax);
  if (syntax.argument) {
    if (type.kind === "list") type = { ...type, element: resolveType(context, syntax.argument) };
    else if (type !== FAULTY && !types.javaName(type))
      context.error(syntax, "bad-type", "Only List takes a type in angle brackets.");
  }
  for (let count = 0; count < syntax.dimensions; count++) type = listOf(type);
  return type;
}

function namedType(context: Context, { name }: TypeSyntax): Type {
  const own = context.classes.get(name.text);
  if (own) {
    context.refer(name, own);
    return { kind: "class", index: own.index, name: own.name };
  }
  const type = knownType(name.text) ?? refuseReflection(context, name)?.type;
  if (type) return type;
  const instead = LEFT_OUT.get(name.text);
  if (instead && !context.doubtful.has(name.text)) {
    context.doubtful.add(name.text);
    return context.error(name, "unknown-type", `Reckon leaves out ${name.text}.`, instead).type;
  }
  if (context.importsAny && !context.doubtful.has(name.text))
    return classType(importClass(context, name));
  const candidates = (): string[] => [...context.classes.keys(), ...TYPE_NAMES.keys()];
  const hint = "Use Boolean, Integer, Decimal, Double, String, Date or List, or declare a class.";
  return context.unknown(name, "unknown-type", `There is no type "${name.text}".`, candidates, hint)
    .type;
}

/** Whether a value of one type can be used as another: surely, or if the run finds that it can. */
export function fit(from: Type, to: Type): "yes" | "cast" | "no" {
  if (from.kind === "void") return "no";
  if (from.kind === "null" || to.kind === "object" || from === FAULTY) return "yes";
  if (from.kind === "object") return "cast";
  if (from.kind === "list" && to.kind === "list") return fit(from.element, to.element);
  return sameType(from, to) || (isNumeric(from) && isNumeric(to) && to.kind !== "integer")
    ? "yes"
    : "no";
}

/** The narrowest type that holds values of both, if they have anything in common. */
export function join(a: Type, b: Type): Type | undefined {
  if (a.kind === "null" || b.kind === "object") return b;
  if (b.kind === "null" || a.kind === "object" || sameType(a, b)) return a;
  if (isNumeric(a) && isNumeric(b))
    return a.kind === "decimal" || b.kind === "decimal" ? types.DECIMAL : types.DOUBLE;
  const element = a.kind === "list" && b.kind === "list" ? join(a.element, b.element) : undefined;
  return element && listOf(element);
}

export function fitOf(context: Context, value: Expression, type: Type): "yes" | "cast" | "no" {
  return type.kind === "integer" && context.loose.has(value) ? "cast" : fit(value.type, type);
}

/** The value as `type`, or an error that says that `what` needs one. */
export function coerce(
  context: Context,
  value: Expression,
  type: Type,
  what: string | Span,
): Expression {
  if (value.type === type && type.kind !== "list" && type.kind !== "decimal") return value;
  const fits = fitOf(context, value, type);
  const isEmptySet = value.kind === "builtin" && value.id === "new Set" && !value.arguments.length;
  if (isEmptySet && types.javaName(type) !== "Set") {
    const message = `As ${described(type)}, this Set would take repeated items.`;
    return context.error(value, "type-mismatch", message, "Declare it as a Set.");
  }
  if (fits === "cast" || (value.type.kind === "decimal" && type.kind === "double"))
    return { kind: "cast", operand: value, type, from: value.from, to: value.to };
  if (fits === "yes") return holdsDecimals(type) ? inDecimal(value) : value;
  const needer = typeof what === "string" ? what : context.text(what);
  const message = `${needer} needs ${described(type)}, but ${context.text(value)} is ${described(value.type)}.`;
  return mismatch(context, value, message, value.type, type);
}

export function holdsDecimals(type: Type): boolean {
  return type.kind === "list" ? holdsDecimals(type.element) : type.kind === "decimal";
}

/** A type error, with the conversion from one type to the other as its hint. */
export function mismatch(
  context: Context,
  span: Span,
  message: string,
  from: Type,
  to: Type,
): Expression {
  const converter = converterOf(from, to);
  if (!converter) return context.error(span, "type-mismatch", message);
  const edits = [
    { from: span.from, to: span.from, insert: `${converter}(` },
    { from: span.to, to: span.to, insert: ")" },
  ];
  const fix = quickFix(`Convert with ${converter}`, ...edits);
  return context.error(span, "type-mismatch", message, `Convert it with ${converter}(…).`, fix);
}

function converterOf(from: Type, to: Type): string | undefined {
  if (isNumeric(from) && to.kind === "integer") return "round";
  if (isNumeric(from) && to.kind === "string") return "toString";
  if (from.kind !== "string") return undefined;
  return to.kind === "date" ? "date" : isNumeric(to) ? `to${typeName(to)}` : undefined;
}

/** `an Integer`, `a Double`. */
export function described(type: Type): string {
  const name = typeName(type);
  return type.kind === "null" ? name : `${/^[AEIOU]/i.test(name) ? "an" : "a"} ${name}`;
}

export function literalText(value: Expression): Name | undefined {
  const { from, to } = value;
  return value.kind === "literal" && typeof value.value === "string"
    ? { text: value.value, from, to }
    : undefined;
}
