import { needCount, needInteger, needList, raise, refuse } from "../machine/errors";
import type { Attempts, Builtin } from "../machine/instructions";
import { add, subtract } from "../machine/numbers";
import type { Search } from "../machine/search";
import {
  Compound,
  isCompound,
  isInteger,
  makeList,
  NIL,
  type Numeric,
  splitList,
  type Term,
  Variable,
} from "../machine/terms";
import { compareTerms } from "../machine/walk";
import { freshVariables } from "./termBuiltins";

const needWhole = (term: Term): number | bigint =>
  isInteger(term) ? term : refuse("integer", term);

function* longerLists(tail: Term, known: number, count: Term, search: Search): Attempts {
  for (let added = 0; ; added++) {
    const rest = makeList(freshVariables(added, search));
    yield search.unify(tail, rest) && search.unify(count, known + added);
  }
}

function length([list, count]: Term[], search: Search): boolean | Attempts {
  const { items, tail } = splitList(list);
  const wanted = count instanceof Variable ? undefined : needInteger(count);
  if (wanted !== undefined && wanted < 0) raise("domain_error", "not_less_than_zero", count);
  if (tail === NIL) return search.unify(count, items.length);
  if (!(tail instanceof Variable)) return refuse("list", list);
  if (wanted === undefined) return longerLists(tail, items.length, count, search);
  if (wanted < items.length) return false;
  return search.unify(tail, makeList(freshVariables(wanted - items.length, search)));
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
  return search.unify(list, makeList(Array.from({ length: count }, (_, at) => add(low, at))));
}

/** Stable. `order` is one of `@<`, `@=<`, `@>` and `@>=`; the strict ones drop equal keys. */
function sorted(items: Term[], order: string, keyOf = (item: Term): Term => item): Term {
  const sign = order.includes("<") ? 1 : -1;
  items.forEach(keyOf);
  const compare = (a: Term, b: Term): number => sign * compareTerms(keyOf(a), keyOf(b));
  items.sort(compare);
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

const pairKey = (item: Term): Term =>
  isCompound(item, "-", 2) ? item.args[0] : refuse("pair", item);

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
