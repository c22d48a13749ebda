import { needCount, needInteger, needList, raise, refuse } from "../machine/errors";
import type { Attempts, Builtin } from "../machine/instructions";
import type { Search } from "../machine/search";
import {
  Compound,
  Float,
  isInteger,
  isNumeric,
  makeList,
  NIL,
  resolve,
  splitList,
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
  return typeof name === "string" ? new Compound(name, args) : refuse("callable", name);
}

export function freshVariables(count: number, search: Search): Term[] {
  search.spend(count);
  return Array.from({ length: count }, () => search.bindings.fresh());
}

function functor([term, name, arity]: Term[], search: Search): boolean {
  if (term instanceof Variable) {
    return search.unify(term, construct(name, freshVariables(needCount(arity), search)));
  }
  if (!(term instanceof Compound)) return search.unify(name, term) && search.unify(arity, 0);
  return search.unify(name, term.name) && search.unify(arity, term.args.length);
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
  const argument = term.args[needInteger(position) - 1] as Term | undefined;
  return argument !== undefined && search.unify(value, argument);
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
  "is_list/1": ([term]) => splitList(term).tail === NIL,
  "ground/1": ([term]) => variablesOf(term).length === 0,
  "functor/3": functor,
  "arg/3": arg,
  "=../2": univ,
  "copy_term/2": ([term, copy], search) => search.unify(copy, search.bindings.copy(term)),
  "term_variables/2": ([term, list], search) => search.unify(list, makeList(variablesOf(term))),
};
