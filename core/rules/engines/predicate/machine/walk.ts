/** Walks over whole terms. None recurses far, so terms may be of any depth. */
import { checkSize, Overload } from "./errors";
import {
  Compound,
  Float,
  isVariable,
  NIL,
  type Numeric,
  resolve,
  type Term,
  Text,
  Variable,
} from "./terms";

function refuseCycle(root: Compound): void {
  const finished = new Map<Compound, boolean>();
  const pending = [root];
  for (let term = pending.at(-1); term; term = pending.at(-1)) {
    if (finished.has(term)) {
      finished.set(term, true);
      pending.pop();
      continue;
    }
    checkSize(finished.set(term, false).size);
    for (const argument of term.args) {
      const part = resolve(argument);
      if (!(part instanceof Compound)) continue;
      const state = finished.get(part);
      if (state === false) throw new Overload("A term contains itself, as after X = f(X).");
      if (state === undefined) pending.push(part);
    }
  }
}

/** Ends a walk that would never finish. A part that comes round again prompts the exact check. */
export class WalkGuard {
  /** The compounds visited so far. */
  count = 0;
  private marked: Compound | undefined;
  private nextMark = 256;

  visit(term: Compound): void {
    if (term === this.marked) {
      refuseCycle(term);
      this.marked = undefined;
    }
    if (++this.count < this.nextMark) return;
    checkSize(this.count);
    this.marked = term;
    this.nextMark = Math.ceil(this.nextMark * 1.5);
  }
}

/** State that survives backtracking. Only the library holds one, and only as an opaque term. */
export class Bag extends Compound {
  readonly items: Term[] = [];
  /** Or a sum. */
  count: Numeric = 0;
  /** Shared by the items, so that together they keep to the size of one term. */
  readonly guard = new WalkGuard();
  keys: Set<string> | undefined;

  constructor() {
    super("bag", [], 0, 0);
  }
}

/** Visits the resolved parts of a term, depth first and from left to right. */
export function walkTerm(root: Term, visit: (part: Term) => void): void {
  const guard = new WalkGuard();
  const pending = [root];
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    const term = resolve(next);
    visit(term);
    if (!(term instanceof Compound)) continue;
    guard.visit(term);
    for (let at = term.arity - 1; at >= 0; at--) pending.push(term.argument(at));
  }
}

export function variablesOf(term: Term): Variable[] {
  const found = new Set<Variable>();
  walkTerm(term, (part) => part instanceof Variable && found.add(part));
  return [...found];
}

/** A copy without bound variables, in which each free one is replaced. */
export function mapVariables(
  root: Term,
  replace: (variable: Variable) => Term,
  guard = new WalkGuard(),
): Term {
  const result = copyTop(root, replace, guard, undefined);
  if (!(resolve(root) instanceof Compound)) return result;
  const pending: Compound[] = [];
  for (let copy = result as Compound | undefined; copy; copy = pending.pop()) {
    const { extra } = copy;
    if (Array.isArray(extra)) {
      const args = (copy.extra = extra.slice());
      for (let at = 0; at < args.length; at++)
        args[at] = copyTop(args[at], replace, guard, pending);
      continue;
    }
    copy.left = copyTop(copy.left, replace, guard, pending);
    copy.right = copyTop(copy.right, replace, guard, pending);
    if (extra !== undefined && extra !== null) copy.extra = copyTop(extra, replace, guard, pending);
  }
  return result;
}

/** The copy of a compound still has the arguments of the original. */
function copyTop(
  given: Term,
  replace: (variable: Variable) => Term,
  guard: WalkGuard,
  pending: Compound[] | undefined,
): Term {
  const term = resolve(given);
  if (typeof term === "string" || typeof term === "number") return term;
  if (!(term instanceof Compound)) return isVariable(term) ? replace(term) : term;
  guard.visit(term);
  const copy = new Compound(term.name, term.extra, term.left, term.right);
  pending?.push(copy);
  return copy;
}

/** Negative, zero or positive. */
export function compareNumbers(a: Numeric, b: Numeric): number {
  const x = a instanceof Float ? a.value : a;
  const y = b instanceof Float ? b.value : b;
  return x < y ? -1 : x > y ? 1 : 0;
}

/** By code point, which is not the order of UTF-16 units. */
function compareNames(a: string, b: string): number {
  if (a === b) return 0;
  let at = 0;
  while (a.charCodeAt(at) === b.charCodeAt(at)) at++;
  return (a.codePointAt(at) ?? -1) - (b.codePointAt(at) ?? -1);
}

function rankOf(term: Term): number {
  if (typeof term === "string") return term === NIL ? 3 : 4;
  if (term instanceof Compound) return 5;
  return term instanceof Variable ? 0 : term instanceof Text ? 2 : 1;
}

function compareTops(a: Term, b: Term): number {
  if (typeof a === "number" && typeof b === "number") return a - b;
  const ranks = rankOf(a) - rankOf(b);
  if (ranks !== 0) return ranks;
  if (typeof a === "string") return compareNames(a, b as string);
  if (a instanceof Variable) return a.age - (b as Variable).age;
  if (a instanceof Text) return compareNames(a.value, (b as Text).value);
  if (a instanceof Compound) {
    const { name, arity } = b as Compound;
    return a.arity - arity || compareNames(a.name, name);
  }
  const tieBreak = (term: Term): number =>
    term instanceof Float ? (Object.is(term.value, -0) ? 0 : 1) : 2;
  return compareNumbers(a, b as Numeric) || tieBreak(a) - tieBreak(b);
}

/** The most compounds that are compared by recursion, and how many of those are left. */
const SMALL = 200;
let fuel = 0;

/** The standard order of terms: variables, numbers, strings, atoms, compounds. */
export function compareTerms(left: Term, right: Term): number {
  if (typeof left === "number" && typeof right === "number") return left - right;
  fuel = SMALL;
  const order = compareSmall(left, right);
  return fuel < 0 ? compareLarge(left, right) : order;
}

function compareSmall(left: Term, right: Term): number {
  const a = resolve(left);
  const b = resolve(right);
  if (typeof a === "number" && typeof b === "number") return a - b;
  if (!(a instanceof Compound && b instanceof Compound)) return compareTops(a, b);
  if (a === b) return 0;
  const { arity } = a;
  let order = arity - b.arity || compareNames(a.name, b.name) || Number(--fuel < 0);
  for (let at = 0; order === 0 && at < arity; at++)
    order = compareSmall(a.argument(at), b.argument(at));
  return order;
}

function compareLarge(left: Term, right: Term): number {
  const guard = new WalkGuard();
  const pending = [right, left];
  while (pending.length > 0) {
    const a = resolve(pending.pop() as Term);
    const b = resolve(pending.pop() as Term);
    if (a === b) continue;
    const order = compareTops(a, b);
    if (order !== 0) return order;
    if (!(a instanceof Compound)) continue;
    guard.visit(a);
    for (let at = a.arity - 1; at >= 0; at--) {
      pending.push((b as Compound).argument(at), a.argument(at));
    }
  }
  return 0;
}
