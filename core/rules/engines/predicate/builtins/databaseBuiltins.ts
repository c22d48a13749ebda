import { type Clause, keyOf, type Link, nextCandidate } from "../machine/clause";
import { bodyPattern } from "../machine/compileBody";
import { splitClause } from "../machine/database";
import { needCallable, needCount, refuse } from "../machine/errors";
import type { Attempts, Builtin } from "../machine/instructions";
import { match, type Pattern, slotsWith } from "../machine/patterns";
import type { Search } from "../machine/search";
import { CONS, isCompound, NIL, resolve, type Term } from "../machine/terms";
import { mapVariables, WalkGuard } from "../machine/walk";

function assertClause(term: Term, { database, bindings }: Search, atFront: boolean): boolean {
  const guard = new WalkGuard();
  const clause = database.prepare(bindings.copy(term, undefined, guard));
  clause.cells = guard.count;
  database.insert(clause, atFront);
  return true;
}

/** Of the clauses that have been read as terms. */
const BODIES = new WeakMap<Clause, Pattern>();

function matchClause(clause: Clause, args: Term[], body: Term, search: Search): boolean {
  const slots = slotsWith(args, clause.width);
  if (!search.matchHead(clause, slots)) return false;
  if (clause.body === "true") return search.unify(body, "true");
  let pattern = BODIES.get(clause);
  if (!pattern) BODIES.set(clause, (pattern = bodyPattern(clause)));
  return match(pattern, body, slots, search.bindings);
}

/** Tries each clause that might have this head, as the database stands now. */
function eachClause(
  head: Term,
  search: Search,
  attempt: (clause: Clause, args: Term[]) => boolean,
): boolean | Attempts {
  const { database } = search;
  const { name, args } = needCallable(head);
  const key = keyOf(args[0]);
  const now = database.generation;
  let link = nextCandidate(database.changeable(name, args.length)?.start(args), key, now);
  if (link && nextCandidate(link.next, key, now)) {
    return {
      next() {
        const { clause, next } = link as Link;
        link = nextCandidate(next, key, now);
        return { value: attempt(clause, args), done: link === undefined };
      },
    };
  }
  search.step();
  return link !== undefined && attempt(link.clause, args);
}

function readClauses([head, body]: Term[], search: Search): boolean | Attempts {
  if (search.tables.isFilling) {
    const { name, args } = needCallable(head);
    const procedure = search.database.changeable(name, args.length);
    if (procedure) procedure.isUnderTable = true;
  }
  return eachClause(head, search, (clause, args) => matchClause(clause, args, body, search));
}

function retract([term]: Term[], search: Search): boolean | Attempts {
  const [head, body] = splitClause(term);
  return eachClause(head, search, (clause, args) => {
    if (!matchClause(clause, args, body, search)) return false;
    search.database.remove(clause);
    return true;
  });
}

function retractAll([head]: Term[], search: Search): boolean {
  const { database, bindings } = search;
  const { name, args } = needCallable(head);
  const key = keyOf(args[0]);
  const now = database.generation;
  let link = nextCandidate(database.declare(name, args.length).start(args), key, now);
  for (; link; link = nextCandidate(link.next, key, now)) {
    const { clause } = link;
    if (bindings.tentatively(() => search.matchHead(clause, slotsWith(args, clause.width))))
      database.remove(clause);
  }
  return true;
}

function declareDynamic([indicators]: Term[], { database }: Search): boolean {
  const pending = [mapVariables(indicators, (variable) => refuse("nonvar", variable))];
  for (let term = pending.pop(); term !== undefined; term = pending.pop()) {
    if (isCompound(term, ",", 2) || isCompound(term, CONS, 2)) pending.push(...term.args);
    else if (isCompound(term, "/", 2) && typeof term.args[0] === "string") {
      database.declare(term.args[0], needCount(resolve(term.args[1])));
    } else if (term !== NIL) refuse("predicate_indicator", term);
  }
  return true;
}

export const DATABASE_BUILTINS: Record<string, Builtin> = {
  "assert/1": ([term], search) => assertClause(term, search, false),
  "assertz/1": ([term], search) => assertClause(term, search, false),
  "asserta/1": ([term], search) => assertClause(term, search, true),
  "retract/1": retract,
  "retractall/1": retractAll,
  "clause/2": readClauses,
  "dynamic/1": declareDynamic,
};
