/**
 * A Prolog term. An atom is a string. An integer is a number while it is safe, and only then a
 * bigint, so equal atoms and integers are always `===`.
 */
export type Term = string | Numeric | Text | Variable | Compound;
export type Numeric = number | bigint | Float;

// These two are made by the million, and `declare` spares each the run of a field initialiser.
export class Variable {
  /** Rises with each new variable. */
  declare readonly age: number;
  declare value: Term | undefined;

  constructor(age: number) {
    this.age = age;
    this.value = undefined;
  }
}

/** Up to three arguments are fields, which halves the size of a list or a tree. */
export class Compound {
  declare readonly name: string;
  /** By the arity: `null` for one, nothing for two, the last of three, and else all the arguments. */
  declare extra: Term | Term[] | null | undefined;
  /** Where the arguments are an array, this has a bit for each of the first that is an atom. */
  declare left: Term;
  declare right: Term;

  /** Short enough for V8 to inline wherever it is called. Most callers want `compoundOf`. */
  constructor(name: string, extra: Compound["extra"], left: Term, right: Term) {
    this.name = name;
    this.extra = extra;
    this.left = left;
    this.right = right;
  }

  get arity(): number {
    const { extra } = this;
    return extra === undefined ? 2 : extra === null ? 1 : Array.isArray(extra) ? extra.length : 3;
  }

  argument(at: number): Term {
    const { extra } = this;
    if (Array.isArray(extra)) return extra[at];
    return at === 0 ? this.left : at === 1 ? this.right : (extra as Term);
  }

  get args(): Term[] {
    const { extra, left, right } = this;
    if (extra === undefined) return [left, right];
    return extra === null ? [left] : Array.isArray(extra) ? extra : [left, right, extra];
  }
}

export class Float {
  constructor(readonly value: number) {}
}

/** A string in double quotes. */
export class Text {
  constructor(readonly value: string) {}
}

export const NIL = "[]";
export const CONS = "[|]";
/** In a debugged run, `$at(Site, Goal)` is a goal with its offset in the source. */
export const AT = "$at";

/** Quicker than `instanceof`, and than a test for the type "object", which V8 does at length. */
export function isVariable(term: Term): term is Variable {
  return typeof term !== "string" && typeof term !== "number" && (term as Loose).age !== undefined;
}

/** Only a variable has an age, and only a compound has a name. */
export type Loose = Partial<Variable & Compound>;

/** Follows bound variables to their value, or to the variable that is still free. */
export function resolve(term: Term): Term {
  for (;;) {
    if (typeof term === "string" || typeof term === "number") return term;
    if ((term as Loose).age === undefined) return term;
    const { value } = term as Variable;
    if (value === undefined) return term;
    term = value;
  }
}

export function atomBits(args: readonly Term[]): number {
  let bits = 0;
  for (let at = 0; at < args.length && at < 30; at++)
    if (typeof args[at] === "string") bits |= 1 << at;
  return bits;
}

export function compoundOf(name: string, args: Term[]): Compound {
  const { length } = args;
  if (length === 1) return new Compound(name, null, args[0], 0);
  if (length === 2) return new Compound(name, undefined, args[0], args[1]);
  if (length === 3) return new Compound(name, args[2], args[0], args[1]);
  return new Compound(name, args, atomBits(args), 0);
}

export function compound(name: string, ...args: Term[]): Compound {
  return compoundOf(name, args);
}

export function isCompound(term: Term, name: string, arity: number): term is Compound & Shaped {
  return term instanceof Compound && term.name === name && term.arity === arity;
}

/** Keeps a failed `isCompound` from ruling out every other compound. */
interface Shaped {
  readonly shaped?: never;
  readonly args: [Term, ...Term[]];
}

export function isInteger(term: Term): term is number | bigint {
  return typeof term === "number" || typeof term === "bigint";
}

export function isNumeric(term: Term): term is Numeric {
  return isInteger(term) || term instanceof Float;
}

export function makeInteger(value: bigint): number | bigint {
  const near = Number(value);
  return Number.isSafeInteger(near) ? near : value;
}

export function makeList(items: readonly Term[], tail: Term = NIL): Term {
  let list = tail;
  for (let at = items.length - 1; at >= 0; at--)
    list = new Compound(CONS, undefined, items[at], list);
  return list;
}

/** The length of the front of a list, and what follows it. A cyclic list ends in a cell. */
export function measureList(list: Term, items?: Term[]): { length: number; tail: Term } {
  let length = 0;
  let tail = resolve(list);
  let marked: Term | undefined;
  while (tail instanceof Compound && tail.name === CONS && tail.extra === undefined) {
    if (tail === marked) break;
    if ((length & (length - 1)) === 0) marked = tail;
    length++;
    if (items) items[length - 1] = resolve(tail.left);
    tail = resolve(tail.right);
  }
  return { length, tail };
}

/** The same, with the resolved items. */
export function splitList(list: Term): { items: Term[]; tail: Term } {
  const items: Term[] = [];
  return { items, tail: measureList(list, items).tail };
}

/** Whether two resolved terms, one of which is atomic, are the same. */
export function sameAtomic(a: Term, b: Term): boolean {
  if (a === b) return true;
  if (typeof a !== "object") return false;
  if (a instanceof Float) return b instanceof Float && Object.is(a.value, b.value);
  return a instanceof Text && b instanceof Text && a.value === b.value;
}
