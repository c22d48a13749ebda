/** Typed pieces of the rule language, which keep FEEL's meaning when they are put together. */
import { printString } from "../../language/print/expressions";
import { isPlainName, quoteName, quoteTypeName } from "../../language/syntax/names";
import { BINARY_LEVELS, LEVEL } from "../../language/syntax/operators";
import type { Refuse } from "./feel";

/** A duration is a count of `seconds` or `months`, which only expressions can hold. */
type Simple = "number" | "string" | "boolean" | "date" | "seconds" | "months" | "any" | "null";

export type FeelType = { kind: Simple } | { kind: "list"; item: FeelType } | Structure;

export interface Structure {
  kind: "structure";
  name: string;
  fields: Map<string, FeelType>;
}

export const NUMBER: FeelType = { kind: "number" };
export const STRING: FeelType = { kind: "string" };
export const BOOLEAN: FeelType = { kind: "boolean" };
export const DATE: FeelType = { kind: "date" };
export const SECONDS: FeelType = { kind: "seconds" };
export const MONTHS: FeelType = { kind: "months" };
export const ANY: FeelType = { kind: "any" };
export const listOf = (item: FeelType): FeelType => ({ kind: "list", item });

export interface Code {
  text: string;
  type: FeelType;
  /** How tightly it binds, if it is more than a name or a call. */
  level?: number;
  /** A number that is an Integer or a Double, and has to meet a Decimal to be exact. */
  inexact?: boolean;
  /** Never null. */
  known?: boolean;
  /** It may fail where FEEL gives null. */
  fallible?: boolean;
  /** Of a literal: its digits, text, truth or ISO date. */
  literal?: string;
  /** The variables that hold its fields. */
  parts?: Map<string, Code>;
}

export const NULL: Code = { text: "null", type: { kind: "null" } };

const TYPE_NAMES: Partial<Record<FeelType["kind"], string>> = {
  number: "Decimal",
  string: "String",
  boolean: "Boolean",
  date: "Date",
  any: "Object",
  null: "Object",
};

export const isDuration = ({ kind }: FeelType): boolean => kind === "seconds" || kind === "months";
export const isVague = ({ kind }: FeelType): boolean => kind === "any" || kind === "null";

export function typeText(type: FeelType, refuse: Refuse): string {
  if (type.kind === "list") return `${typeText(type.item, refuse)}[]`;
  if (type.kind === "structure") return quoteTypeName(type.name);
  return (
    TYPE_NAMES[type.kind] ??
    refuse("A duration cannot be stored.", "Take its .days or .years, which are numbers.")
  );
}

export function describeType(type: FeelType): string {
  if (type.kind === "structure") return `a ${type.name}`;
  return isDuration(type) ? "a duration" : isVague(type) ? "a value" : `a ${type.kind}`;
}

/** The type that holds values of both. */
export function common(a: FeelType, b: FeelType): FeelType {
  if (a.kind === "null" || b.kind === "null") return a.kind === "null" ? b : a;
  if (a.kind === "list" && b.kind === "list") return listOf(common(a.item, b.item));
  return a.kind === b.kind && (a.kind !== "structure" || a === b) ? a : ANY;
}

export const variable = (name: string, type: FeelType): Code => ({ text: quoteName(name), type });

export function numberCode(digits: string): Code {
  const literal = digits.replace(/^(-?)\./, "$10.");
  const plain = { type: NUMBER, known: true, literal };
  if (literal.length > 15) return { ...plain, text: `toDecimal("${literal}")` };
  const level = literal.startsWith("-") ? LEVEL.sign : LEVEL.is;
  return { ...plain, text: literal, inexact: true, level };
}

export const stringCode = (literal: string): Code => ({
  text: printString(literal),
  type: STRING,
  known: true,
  literal,
});

export const truthCode = (truth: boolean): Code => ({
  text: String(truth),
  type: BOOLEAN,
  known: true,
  literal: String(truth),
});

/** It gives null where it would have failed. */
export function settled(code: Code): Code {
  if (!code.fallible) return code;
  return { text: `orNull(${code.text})`, type: code.type, inexact: code.inexact };
}

export function bracketed({ text, level = LEVEL.primary }: Code, lowest: number): string {
  return level < lowest ? `(${text})` : text;
}

/** A call that is null if an argument is. */
export function call(name: string, type: FeelType, ...values: Code[]): Code {
  const text = `${name}(${values.map(({ text }) => text).join(", ")})`;
  return { text, type, fallible: values.some(({ fallible }) => fallible) };
}

export function method(receiver: Code, name: string, type: FeelType, ...values: Code[]): Code {
  if (receiver === NULL) return NULL;
  const code = call(`${bracketed(receiver, LEVEL.primary)}.${name}`, type, ...values);
  return { ...code, fallible: code.fallible === true || receiver.fallible };
}

export function field(object: Code, name: string, type: FeelType): Code {
  const spelt = isPlainName(name) ? name : quoteName(name);
  return { text: `${bracketed(settled(object), LEVEL.primary)}.${spelt}`, type };
}

export const inexact = (code: Code): Code => (code === NULL ? code : { ...code, inexact: true });
export const fallible = (code: Code): Code =>
  code === NULL ? code : { ...code, fallible: true, known: false };

/** As a Decimal. */
export function exact(code: Code): Code {
  if (code.type.kind === "number" && !code.inexact) return code;
  return { ...call("toDecimal", NUMBER, code), known: code.known };
}

/** As an Integer. */
export const whole = (code: Code): Code =>
  /^-?\d{1,15}$/.test(code.text) ? code : inexact(call("trunc", NUMBER, exact(code)));

export function infix(left: Code, operator: string, right: Code, type: FeelType): Code {
  const level = BINARY_LEVELS.get(operator)!;
  const isChain = level >= LEVEL.sum;
  const [a, b] = isChain ? [left, right] : [settled(left), settled(right)];
  return {
    text: `${bracketed(a, isChain ? level : LEVEL.sum)} ${operator} ${bracketed(b, isChain ? level + 1 : LEVEL.sum)}`,
    type,
    level,
    known: a.known && b.known,
    fallible: a.fallible === true || b.fallible,
  };
}

/** Exact arithmetic, in which a division by zero is null. */
export function arithmetic(left: Code, operator: string, right: Code): Code {
  if (left === NULL || right === NULL) return NULL;
  const isExact = [left, right].some((each) => each.type.kind === "number" && !each.inexact);
  const result = infix(isExact ? left : exact(left), operator, right, NUMBER);
  return operator === "/" && !Number(right.literal) ? fallible(result) : result;
}

export function logic(operator: "and" | "or", operands: Code[]): Code {
  if (operands.length < 2) return operands[0] ?? truthCode(operator === "and");
  const level = LEVEL[operator];
  const text = operands.map((each) => bracketed(settled(each), level)).join(` ${operator} `);
  return { text, type: BOOLEAN, level, known: operands.every(({ known }) => known) };
}

export function negation(code: Code): Code {
  const text = `not ${bracketed(settled(code), LEVEL.sign)}`;
  return { text, type: BOOLEAN, level: LEVEL.not, known: code.known };
}

export function orElse(code: Code, fallback: Code): Code {
  if (code.known) return code;
  const both = call("coalesce", common(code.type, fallback.type), settled(code), settled(fallback));
  return { ...both, known: fallback.known, inexact: code.inexact && fallback.inexact };
}

export const isNull = (code: Code): Code => ({ ...infix(code, "==", NULL, BOOLEAN), known: true });

/** In FEEL, null equals null and differs from all else. */
export function equality(left: Code, right: Code, refuse: Refuse): Code {
  if (left === NULL || right === NULL) return isNull(left === NULL ? right : left);
  if ([left, right].some(({ type }) => type.kind === "structure"))
    refuse("Structures cannot be compared whole.", "Compare their fields.");
  const same =
    left.type.kind === "list"
      ? method(left, "equals", BOOLEAN, right)
      : comparison(left, "==", right);
  const isOneKnown = left.known === true || right.known;
  return orElse(same, isOneKnown ? truthCode(false) : logic("and", [left, right].map(isNull)));
}

export function comparison(left: Code, operator: string, right: Code): Code {
  return left === NULL || right === NULL ? NULL : infix(left, operator, right, BOOLEAN);
}

/** An unknown condition chooses `whenFalse`. */
export function choice(condition: Code, whenTrue: Code, whenFalse: Code): Code {
  const [a, b] = [settled(whenTrue), settled(whenFalse)];
  const test = bracketed(orElse(condition, truthCode(false)), LEVEL.or);
  return {
    text: `${test} ? ${bracketed(a, LEVEL.or)} : ${b.text}`,
    type: common(a.type, b.type),
    level: LEVEL.choice,
    inexact: [a, b].every((each) => each.inexact === true || each === NULL),
    known: a.known && b.known,
  };
}
