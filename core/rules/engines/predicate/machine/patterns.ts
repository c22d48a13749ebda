/** The terms of a clause, prepared so that a call can match and build them without copying. */
import type { Bindings } from "./bindings";
import { evaluate, findOperation } from "./evaluate";
import type { Operation } from "./numbers";
import {
  Compound,
  compoundOf,
  isVariable,
  NIL,
  type Numeric,
  resolve,
  type Term,
  Variable,
} from "./terms";
import { variablesOf } from "./walk";

/** The values of a clause's variables in one call, after the call's arguments. */
export type Slots = Term[];

/** Literals are the quickest arrays to make, and have no holes to test for when they are read. */
export function newSlots(width: number, blank: Term = NIL): Slots {
  if (width === 1) return [blank];
  if (width === 2) return [blank, blank];
  if (width === 3) return [blank, blank, blank];
  if (width === 4) return [blank, blank, blank, blank];
  if (width === 5) return [blank, blank, blank, blank, blank];
  if (width === 6) return [blank, blank, blank, blank, blank, blank];
  if (width === 7) return [blank, blank, blank, blank, blank, blank, blank];
  if (width === 8) return [blank, blank, blank, blank, blank, blank, blank, blank];
  return new Array<Term>(width).fill(blank);
}

/** New slots that start with these arguments. */
export function slotsWith(args: readonly Term[], width: number): Slots {
  const slots = newSlots(Math.max(width, args.length));
  for (let at = 0; at < args.length; at++) slots[at] = args[at];
  return slots;
}

export const enum Shape {
  /** A variable that has a value in its slot. */
  Seen,
  /** A variable's first mention, which fills its slot. */
  First,
  Constant,
  Structure,
  /** A term too deep to recurse over; `parts` stand for its variables, in order. */
  Deep,
}

const DEEPEST = 48;
const NO_PARTS: Pattern[] = [];

/** One class for every shape keeps the code that reads patterns monomorphic. */
export class Pattern {
  name = "";
  parts = NO_PARTS;
  operation: Operation | undefined = undefined;
  /** 1 for `+` and −1 for `-`, which small integers do without a call. */
  sign = 0;
  /** In a head, the argument that it matches. */
  position = 0;

  constructor(
    readonly shape: Shape,
    readonly slot: number,
    readonly term: Term,
  ) {}
}

/** Gives the variables of one clause their slots, in the order in which the clause runs. */
export class SlotMap {
  private slots: Map<Variable, number> | undefined;

  /** The terms of a `live` goal belong to its caller: each is put in one of these slots as it is. */
  constructor(
    public width: number,
    readonly live?: Slots,
  ) {}

  has(variable: Variable): boolean {
    return this.slots?.has(variable) ?? false;
  }

  place(variable: Variable, slot = this.width++): number {
    (this.slots ??= new Map()).set(variable, slot);
    return slot;
  }

  patternOf(term: Term, depth = 0): Pattern {
    if (this.live) {
      while (this.live.length < this.width) this.live.push(NIL);
      this.live.push(term);
      return new Pattern(Shape.Seen, this.width++, term);
    }
    if (term instanceof Variable) {
      const slot = this.slots?.get(term);
      if (slot !== undefined) return new Pattern(Shape.Seen, slot, term);
      return new Pattern(Shape.First, this.place(term), term);
    }
    if (!(term instanceof Compound)) return new Pattern(Shape.Constant, 0, term);
    const isDeep = depth > DEEPEST;
    const inner = isDeep ? variablesOf(term) : term.args;
    const parts = inner.map((part) => this.patternOf(part, depth + 1));
    const isGround = parts.every(({ shape }) => shape === Shape.Constant);
    if (isGround) return new Pattern(Shape.Constant, 0, term);
    const pattern = new Pattern(isDeep ? Shape.Deep : Shape.Structure, 0, term);
    pattern.name = term.name;
    pattern.parts = parts;
    if (!isDeep) pattern.operation = findOperation(term.name, parts.length);
    if (!isDeep && parts.length === 2)
      pattern.sign = term.name === "+" ? 1 : term.name === "-" ? -1 : 0;
    return pattern;
  }
}

export function build(pattern: Pattern, slots: Slots, bindings: Bindings): Term {
  switch (pattern.shape) {
    case Shape.Seen:
      return slots[pattern.slot];
    case Shape.First:
      return (slots[pattern.slot] = bindings.fresh());
    case Shape.Constant:
      return pattern.term;
    default:
      return buildCompound(pattern, slots, bindings);
  }
}

function buildCompound(pattern: Pattern, slots: Slots, bindings: Bindings): Term {
  const { name, parts } = pattern;
  if (pattern.shape === Shape.Deep) return buildDeep(pattern, slots, bindings);
  if (parts.length !== 2) return compoundOf(name, buildAll(parts, parts.length, slots, bindings));
  return new Compound(
    name,
    undefined,
    build(parts[0], slots, bindings),
    build(parts[1], slots, bindings),
  );
}

function buildDeep({ term, parts }: Pattern, slots: Slots, bindings: Bindings): Term {
  const values = parts.map(
    (part) => [part.term as Variable, build(part, slots, bindings)] as const,
  );
  return bindings.copy(term, new Map(values));
}

/** The terms of the patterns, at the front of an array of `width`. */
export function buildAll(
  parts: Pattern[],
  width: number,
  slots: Slots,
  bindings: Bindings,
): Term[] {
  const terms = newSlots(width);
  for (let at = 0; at < parts.length; at++) {
    const part = parts[at];
    terms[at] = part.shape === Shape.Seen ? slots[part.slot] : build(part, slots, bindings);
  }
  return terms;
}

/** Unifies, and builds only those parts of the pattern that meet a free variable. */
export function match(pattern: Pattern, given: Term, slots: Slots, bindings: Bindings): boolean {
  const { shape, parts } = pattern;
  if (shape !== Shape.Structure) {
    const own = build(pattern, slots, bindings);
    return bindings.unify(own, given);
  }
  const term = resolve(given);
  if (isVariable(term)) {
    bindings.bind(term, buildCompound(pattern, slots, bindings));
    return true;
  }
  if (!(term instanceof Compound) || term.name !== pattern.name) return false;
  if (term.arity !== parts.length) return false;
  for (let at = 0; at < parts.length; at++) {
    const part = parts[at];
    if (part.shape === Shape.First) slots[part.slot] = term.argument(at);
    else if (!match(part, term.argument(at), slots, bindings)) return false;
  }
  return true;
}

/** The value of a pattern as an arithmetic expression. */
export function compute(pattern: Pattern, slots: Slots, bindings: Bindings): Numeric {
  const { operation, parts } = pattern;
  if (operation === undefined) {
    const term = resolve(build(pattern, slots, bindings));
    return typeof term === "number" ? term : evaluate(term);
  }
  const a = compute(parts[0], slots, bindings);
  const b = parts.length === 2 ? compute(parts[1], slots, bindings) : 0;
  if (pattern.sign !== 0 && typeof a === "number" && typeof b === "number") {
    const sum = pattern.sign > 0 ? a + b : a - b;
    if (Number.isSafeInteger(sum)) return sum;
  }
  return operation(a, b);
}
