export type SimpleKind =
  | "boolean"
  | "integer"
  | "double"
  | "decimal"
  | "string"
  | "date"
  /** Any value. It goes wherever a type is wanted, through a `cast` that the run checks. */
  | "object"
  /** The type of the literal `null`. */
  | "null"
  | "void"
  | "series"
  | "table"
  | "model"
  | "timePeriod";

/**
 * The type of a value. Arrays and `List` are one type. `Categorical` is a string, and `Discrete`,
 * `Continuous` and `Fuzzy` are doubles: their limits belong to the variable or field. `java` marks
 * an Object or a list that has methods of its own.
 */
export type Type =
  | { kind: SimpleKind; java?: "Map" | "Iterator" }
  | { kind: "list"; element: Type; java?: "Set" | "Stack" }
  | { kind: "class"; index: number; name: string };

export const BOOLEAN: Type = { kind: "boolean" };
export const INTEGER: Type = { kind: "integer" };
export const DOUBLE: Type = { kind: "double" };
export const DECIMAL: Type = { kind: "decimal" };
export const STRING: Type = { kind: "string" };
export const DATE: Type = { kind: "date" };
export const OBJECT: Type = { kind: "object" };
export const NULL: Type = { kind: "null" };
export const VOID: Type = { kind: "void" };
export const SERIES: Type = { kind: "series" };
export const TABLE: Type = { kind: "table" };
export const MODEL: Type = { kind: "model" };
export const TIME_PERIOD: Type = { kind: "timePeriod" };
export const MAP: Type = { kind: "object", java: "Map" };
export const ITERATOR: Type = { kind: "object", java: "Iterator" };
export const SET: Type = { kind: "list", element: OBJECT, java: "Set" };

export function javaName(type: Type): string | undefined {
  return type.kind === "class" ? undefined : type.java;
}

export function listOf(element: Type): Type {
  return { kind: "list", element };
}

export function isNumeric(type: Type): boolean {
  return type.kind === "integer" || type.kind === "double" || type.kind === "decimal";
}

export function sameType(a: Type, b: Type): boolean {
  if (a.kind === "list" && b.kind === "list") return sameType(a.element, b.element);
  if (a.kind === "class" && b.kind === "class") return a.index === b.index;
  return a.kind === b.kind;
}

/** The type as a ruleset spells it. */
export function typeName(type: Type): string {
  if (type.kind === "class") return type.name;
  if (type.java) return type.java;
  if (type.kind === "list") {
    return type.element.kind === "object" ? "List" : `${typeName(type.element)}[]`;
  }
  if (type.kind === "void" || type.kind === "null") return type.kind;
  return type.kind[0].toUpperCase() + type.kind.slice(1);
}
