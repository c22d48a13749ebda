import { needCount, needInteger, needList, raise, refuse } from "../machine/errors";
import type { Attempts, Builtin } from "../machine/instructions";
import { add, subtract } from "../machine/numbers";
import type { Search } from "../machine/search";
import {
  Compound,
  compoundOf,
  CONS,
  Float,
  isCompound,
  isInteger,
  isNumeric,
  makeList,
  measureList,
  NIL,
  type Numeric,
  resolve,
  type Term,
  Text,
  Variable,
} from "../machine/terms";
import { compareTerms, variablesOf, WalkGuard } from "../machine/walk";

const isAtomic = (term: Term): boolean => !(term instanceof Variable || term instanceof Compound);
const isAtom = (term: Term): boolean => typeof term === "string" && term !== NIL;

function areVariants([a, b]: Term[], { bindings }: Search): boolean {
  const [ours, theirs] = [variablesOf(a), variablesOf(b)];
  if (ours.length !== theirs.length) return false;
  const renamed = new Map(ours.map((variable, at) => [variable, theirs[at]]));
  return compareTerms(bindings.copy(a, renamed), b) === 0;
}

function unifyWithOccursCheck([left, right]: Term[], search: Search): boolean {
  const guard = new WalkGuard();
  const pending = [left, right];
  while (pending.length > 0) {
    const [a, b] = pending.splice(-2).map(resolve);
    if (a === b) continue;
    if (a instanceof Compound && b instanceof Compound) {
      if (a.name !== b.name || a.args.length !== b.args.length) return false;
      a.args.forEach((argument, at) => pending.push(argument, b.args[at]));
      guard.visit(a);
    } else {
      const [inner, outer] = a instanceof Variable ? [a, b] : [b, a];
      if (inner instanceof Variable && variablesOf(outer).includes(inner)) return false;
      if (!search.unify(a, b)) return false;
    }
  }
  return true;
}

function construct(name: Term, args: Term[]): Term {
  if (!isAtomic(name)) return refuse("atomic", name);
  if (args.length === 0) return name;
  return typeof name === "string" ? compoundOf(name, args) : refuse("callable", name);
}

function freshVariables(count: number, search: Search): Term[] {
  search.spend(count);
  return Array.from({ length: count }, () => search.bindings.fresh());
}

function functor([term, name, arity]: Term[], search: Search): boolean {
  if (term instanceof Variable) {
    return search.unify(term, construct(name, freshVariables(needCount(arity), search)));
  }
  if (!(term instanceof Compound)) return search.unify(name, term) && search.unify(arity, 0);
  return search.unify(name, term.name) && search.unify(arity, term.arity);
}

function* eachArgument(position: Term, args: Term[], value: Term, search: Search): Attempts {
  for (const [at, argument] of args.entries()) {
    yield search.unify(position, at + 1) && search.unify(value, argument);
  }
  return false;
}

function arg([position, term, value]: Term[], search: Search): boolean | Attempts {
  if (!(term instanceof Compound)) return refuse("compound", term);
  if (position instanceof Variable) return eachArgument(position, term.args, value, search);
  const at = needInteger(position) - 1;
  return at >= 0 && at < term.arity && search.unify(value, term.argument(at));
}

function univ([term, list]: Term[], search: Search): boolean {
  if (!(term instanceof Variable)) {
    const parts = term instanceof Compound ? [term.name, ...term.args] : [term];
    return search.unify(list, makeList(parts));
  }
  const parts = needList(list);
  if (parts.length === 0) raise("domain_error", "non_empty_list", NIL);
  return search.unify(term, construct(parts[0], parts.slice(1)));
}

export const TERM_BUILTINS: Record<string, Builtin> = {
  "\\=/2": ([a, b], search) => !search.bindings.tentatively(() => search.unify(a, b)),
  "==/2": ([a, b]) => compareTerms(a, b) === 0,
  "\\==/2": ([a, b]) => compareTerms(a, b) !== 0,
  "@</2": ([a, b]) => compareTerms(a, b) < 0,
  "@>/2": ([a, b]) => compareTerms(a, b) > 0,
  "@=</2": ([a, b]) => compareTerms(a, b) <= 0,
  "@>=/2": ([a, b]) => compareTerms(a, b) >= 0,
  "=@=/2": areVariants,
  "\\=@=/2": (args, search) => !areVariants(args, search),
  "compare/3": ([order, a, b], search) =>
    search.unify(order, "<=>"[1 + Math.sign(compareTerms(a, b))]),
  "unify_with_occurs_check/2": unifyWithOccursCheck,
  "var/1": ([term]) => term instanceof Variable,
  "nonvar/1": ([term]) => !(term instanceof Variable),
  "atom/1": ([term]) => isAtom(term),
  "number/1": ([term]) => isNumeric(term),
  "integer/1": ([term]) => isInteger(term),
  "float/1": ([term]) => term instanceof Float,
  "string/1": ([term]) => term instanceof Text,
  "atomic/1": ([term]) => isAtomic(term),
  "compound/1": ([term]) => term instanceof Compound,
  "callable/1": ([term]) => isAtom(term) || term instanceof Compound,
  "is_list/1": ([term]) => measureList(term).tail === NIL,
  "ground/1": ([term]) => variablesOf(term).length === 0,
  "functor/3": functor,
  "arg/3": arg,
  "=../2": univ,
  "copy_term/2": ([term, copy], search) => search.unify(copy, search.bindings.copy(term)),
  "term_variables/2": ([term, list], search) => search.unify(list, makeList(variablesOf(term))),
};

const needWhole = (term: Term): number | bigint =>
  isInteger(term) ? term : refuse("integer", term);

function* longerLists(tail: Term, known: number, count: Term, search: Search): Attempts {
  for (let added = 0; ; added++) {
    const rest = makeList(freshVariables(added, search));
    yield search.unify(tail, rest) && search.unify(count, known + added);
  }
}

function length([list, count]: Term[], search: Search): boolean | Attempts {
  const { length: known, tail } = measureList(list);
  const wanted = count instanceof Variable ? undefined : needInteger(count);
  if (wanted !== undefined && wanted < 0) raise("domain_error", "not_less_than_zero", count);
  if (tail === NIL) return search.unify(count, known);
  if (!(tail instanceof Variable)) return refuse("list", list);
  if (wanted === undefined) return longerLists(tail, known, count, search);
  if (wanted < known) return false;
  return search.unify(tail, makeList(freshVariables(wanted - known, search)));
}

function* countUp(low: number | bigint, high: number | bigint, at: Term, search: Search): Attempts {
  let next = low;
  for (; next < high; next = add(next, 1) as number | bigint) yield search.unify(at, next);
  return search.unify(at, next);
}

function between([from, to, value]: Term[], search: Search): boolean | Attempts {
  const low = needWhole(from);
  const high = to === "inf" || to === "infinite" ? Infinity : needWhole(to);
  if (value instanceof Variable) return low <= high && countUp(low, high, value, search);
  return low <= needWhole(value) && needWhole(value) <= high;
}

function successor([before, after]: Term[], search: Search): boolean {
  for (const term of [before, after]) if (!(term instanceof Variable)) needCount(term);
  if (!(before instanceof Variable)) return search.unify(after, add(before as Numeric, 1));
  return needWhole(after) > 0 && search.unify(before, subtract(after as Numeric, 1));
}

function plus([a, b, sum]: Term[], search: Search): boolean {
  if (a instanceof Variable) return search.unify(a, subtract(needWhole(sum), needWhole(b)));
  if (b instanceof Variable) return search.unify(b, subtract(needWhole(sum), needWhole(a)));
  return search.unify(sum, add(needWhole(a), needWhole(b)));
}

function numlist([from, to, list]: Term[], search: Search): boolean {
  const low = needWhole(from);
  const count = Number(subtract(needWhole(to), low)) + 1;
  if (count < 1) return false;
  search.spend(count);
  const isSmall = typeof low === "number" && typeof to === "number";
  let items: Term = NIL;
  for (let at = count - 1; at >= 0; at--)
    items = new Compound(CONS, undefined, isSmall ? low + at : add(low, at), items);
  return search.unify(list, items);
}

const itself = (item: Term): Term => item;

/** Stable. `order` is one of `@<`, `@=<`, `@>` and `@>=`; the strict ones drop equal keys. */
function sorted(items: Term[], order: string, keyOf = itself): Term {
  const sign = order.includes("<") ? 1 : -1;
  if (keyOf !== itself) items.forEach(keyOf);
  const compare = (a: Term, b: Term): number => sign * compareTerms(keyOf(a), keyOf(b));
  if (keyOf === itself && sign > 0 && items.every((item) => typeof item === "number")) {
    const isSmall = items.every((item) => (item | 0) === item);
    const numbers = (isSmall ? new Int32Array(items) : new Float64Array(items)).sort();
    for (let at = 0; at < items.length; at++) items[at] = numbers[at];
  } else items.sort(compare);
  if (order.includes("=")) return makeList(items);
  return makeList(items.filter((item, at) => at === 0 || compare(items[at - 1], item) !== 0));
}

function sortOn([key, order, list, result]: Term[], search: Search): boolean {
  const position = needCount(key);
  if (typeof order !== "string") return refuse("atom", order);
  if (!["@<", "@=<", "@>", "@>="].includes(order)) raise("domain_error", "order", order);
  const keyOf = (item: Term): Term => {
    if (position === 0) return item;
    if (!(item instanceof Compound)) return refuse("compound", item);
    return item.args[position - 1] ?? raise("existence_error", "argument", position, item);
  };
  return search.unify(result, sorted(needList(list), order, keyOf));
}

function listToSet([list, set]: Term[], search: Search): boolean {
  const items = needList(list);
  const order = items.map((_, at) => at).sort((a, b) => compareTerms(items[a], items[b]));
  const firsts = order.filter(
    (item, at) => at === 0 || compareTerms(items[order[at - 1]], items[item]) !== 0,
  );
  return search.unify(set, makeList(firsts.sort((a, b) => a - b).map((at) => items[at])));
}

const pairKey = (item: Term): Term => (isCompound(item, "-", 2) ? item.left : refuse("pair", item));

export const LIST_BUILTINS: Record<string, Builtin> = {
  "length/2": length,
  "between/3": between,
  "succ/2": successor,
  "plus/3": plus,
  "numlist/3": numlist,
  "sort/2": ([list, result], search) => search.unify(result, sorted(needList(list), "@<")),
  "msort/2": ([list, result], search) => search.unify(result, sorted(needList(list), "@=<")),
  "keysort/2": ([list, result], search) =>
    search.unify(result, sorted(needList(list), "@=<", pairKey)),
  "sort/4": sortOn,
  "list_to_set/2": listToSet,
};
