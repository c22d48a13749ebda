/** Between the values of a ruleset and Prolog's terms. */
import type { Type } from "../../language/types";
import { Struct, type Value } from "../../runtime/values";
import { Overload } from "./machine/errors";
import {
  Compound,
  compound,
  Float,
  makeList,
  NIL,
  resolve,
  splitList,
  type Term,
  Text,
  Variable,
} from "./machine/terms";
import { variableNamer, writeTerm } from "./machine/write";

const DEEPEST = 64;
const MOST_VALUES = 30_000_000;

/** The atom for an unknown value. A free variable would match anything. */
export const UNKNOWN = "null";

/** Strings become atoms, an object `Class(fields…)`, and a Date its seconds since 1970. */
export function toTerm(value: Value, type?: Type, depth = 0): Term {
  if (depth > DEEPEST) throw new Overload("A value passed with $ contains itself, or is too deep.");
  if (value === null) return UNKNOWN;
  if (typeof value === "number") {
    return type?.kind !== "double" && Number.isSafeInteger(value) ? value + 0 : new Float(value);
  }
  if (typeof value !== "object") return String(value);
  const inner = (part: Value, itsType?: Type): Term => toTerm(part, itsType, depth + 1);
  if (value instanceof Date) return inner(value.getTime() / 1000);
  if (Array.isArray(value)) {
    const element = type?.kind === "list" ? type.element : undefined;
    return makeList(value.map((item: Value) => inner(item, element)));
  }
  if (value instanceof Map) {
    const entries = [...(value as Map<string, Value>)];
    return makeList(entries.map(([name, item]) => compound("-", name, inner(item))));
  }
  if (!(value instanceof Struct)) {
    throw new Overload("A series, table, model or time period cannot be passed with $.");
  }
  const { name, fields } = value.type;
  const args = fields.map((field, at) => inner(value[`f${at}`], field.type));
  return args.length > 0 ? new Compound(name, args) : name;
}

/** Converts the terms of solutions. Within one, a free variable keeps one name. */
export class SolutionReader {
  private nameOf: ((variable: Variable) => string) | undefined;
  private cells = 0;

  startSolution(): void {
    this.nameOf = undefined;
  }

  /** A free variable is unknown. What has no like among values is given as Prolog writes it. */
  toValue(given: Term, depth = 0): Value {
    const term = resolve(given);
    if (++this.cells > MOST_VALUES)
      throw new Overload("The solutions hold more than 30,000,000 values. Set ARL.MaxSolutions.");
    if (term === NIL) return [];
    if (typeof term !== "object") return typeof term === "bigint" ? String(term) : term;
    if (term instanceof Variable) return null;
    if (term instanceof Text) return term.value;
    if (term instanceof Float && Number.isFinite(term.value)) return term.value;
    const { items, tail } = splitList(term);
    if (tail === NIL && depth < DEEPEST) return items.map((item) => this.toValue(item, depth + 1));
    return writeTerm(term, { quoted: true, nameOf: (this.nameOf ??= variableNamer()) });
  }
}
