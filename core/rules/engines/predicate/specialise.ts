/**
 * A call such as `member(h(red, _), L)` hands one term down a list, to be unified with each item. A copy
 * of the predicate with that term in its heads matches it by code, and builds it only where it must.
 */
import { Clause } from "./machine/clause";
import { compileClause } from "./machine/compileBody";
import type { Database } from "./machine/database";
import { encodeTerm } from "./machine/encoding";
import { Op, PROCEED } from "./machine/instructions";
import { type Pattern, Shape } from "./machine/patterns";
import { Procedure } from "./machine/procedure";
import { compoundOf, type Term, Variable } from "./machine/terms";
import { mapVariables, walkTerm } from "./machine/walk";
import { slotsIn } from "./termCode";

function countIn(terms: readonly Term[], variable: Term): number {
  let count = 0;
  for (const term of terms) walkTerm(term, (part) => (count += Number(part === variable)));
  return count;
}

/** Whether each clause at most unifies an argument in its head, or else passes it on to the like. */
function onlyMatches(
  procedure: Procedure,
  position: number,
  suits: (procedure: Procedure) => boolean,
  callers: Procedure[] = [],
): boolean {
  if (callers.includes(procedure) || !suits(procedure)) return false;
  return procedure.all.living().every(({ head, body, code, inputs }) => {
    const variable = head[position];
    if (!(variable instanceof Variable) || inputs) return false;
    if (countIn([...head, body], variable) > 2) return false;
    if (countIn([body], variable) === 0) return true;
    for (let step = code; step !== PROCEED; step = step.next) {
      const at = step.op === Op.Call ? step.args.findIndex(({ term }) => term === variable) : -1;
      if (at < 0) continue;
      if (step.procedure === procedure) return at === position;
      return onlyMatches(step.procedure!, at, suits, [...callers, procedure]);
    }
    return false;
  });
}

export interface Specialised {
  /** The terms that are put into the clauses, by position. */
  terms: Map<number, Term>;
  /** What to call the copy with, in the order in which it is built. */
  args: Pattern[];
  /** For each of those: the position of a whole argument, or a variable of the terms. */
  parameters: (number | Variable)[];
}

/** `later` has the slots that are needed after the call. */
export function specialiseCall(
  procedure: Procedure,
  args: Pattern[],
  later: number[],
  suits: (procedure: Procedure) => boolean,
): Specialised | undefined {
  const needed = [...later, ...args.flatMap((it) => slotsIn(it, Shape.Seen))];
  const special: Specialised = { terms: new Map(), parameters: [], args: [] };
  const termOf = (pattern: Pattern): Term => {
    const { shape, name, parts, term, slot } = pattern;
    if (shape === Shape.Constant) return term;
    if (shape === Shape.Structure) return compoundOf(name, parts.map(termOf));
    const variable = new Variable(0);
    if (shape === Shape.First && !needed.includes(slot)) return variable;
    special.parameters.push(variable);
    special.args.push(pattern);
    return variable;
  };
  for (const [position, pattern] of args.entries()) {
    if (pattern.shape === Shape.Structure && onlyMatches(procedure, position, suits))
      special.terms.set(position, termOf(pattern));
    else {
      special.parameters.push(position);
      special.args.push(pattern);
    }
  }
  // Two of the terms would have to be unified with each other.
  const isApart = ({ head }: Clause): boolean =>
    new Set([...special.terms.keys()].map((at) => head[at])).size === special.terms.size;
  return special.terms.size > 0 && procedure.all.living().every(isApart) ? special : undefined;
}

/** The same for calls that can share a copy. */
export function shapeOf({ terms, parameters }: Specialised): string {
  return JSON.stringify(
    encodeTerm(compoundOf("", [...parameters, ...terms.values(), ...terms.keys()])),
  );
}

/** Only for generating code: no database holds it. */
export function specialCopy(
  original: Procedure,
  { terms, parameters, args }: Specialised,
  database: Database,
): Procedure {
  const procedure = new Procedure(original.name, args.length, original.isLibrary);
  for (const { head, body, rule, code } of original.all.living()) {
    const given = new Map([...terms].map(([position, term]) => [head[position], term]));
    const fill = (term: Term): Term => mapVariables(term, (it) => given.get(it) ?? it);
    const own = parameters.map((it) => (typeof it === "number" ? fill(head[it]) : it));
    const clause = new Clause(procedure, own, fill(body), rule);
    compileClause(clause, database, { counted: code.op === Op.Expect });
    procedure.add(clause, false);
  }
  return procedure;
}
