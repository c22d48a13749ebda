import { type Clause, keyOf, nextCandidate } from "../machine/clause";
import { splitClause } from "../machine/database";
import { needCallable, needCount, refuse } from "../machine/errors";
import type { Attempts, Builtin } from "../machine/instructions";
import type { Search } from "../machine/search";
import { compoundOf, CONS, isCompound, NIL, resolve, type Term } from "../machine/terms";
import { mapVariables, WalkGuard } from "../machine/walk";

function assertClause(term: Term, { database, bindings }: Search, atFront: boolean): boolean {
  const guard = new WalkGuard();
  const clause = database.prepare(bindings.copy(term, undefined, guard));
  clause.cells = guard.count;
  database.insert(clause, atFront);
  return true;
}

function matchClause(clause: Clause, args: Term[], body: Term, search: Search): boolean {
  if (clause.body === "true")
    return search.matchHead(clause, [...args]) && search.unify(body, "true");
  const inputs = clause.inputs?.map(
    ({ variable, index }) => [variable, search.inputs[index]] as const,
  );
  const own = search.bindings.copy(compoundOf("", [clause.body, ...clause.head]), new Map(inputs));
  return search.unify(own, compoundOf("", [body, ...args]));
}

/** Tries each clause that might have this head, as the database stands at the first attempt. */
function* eachClause(
  head: Term,
  search: Search,
  attempt: (clause: Clause, args: Term[]) => boolean,
): Generator<boolean, boolean> {
  const { database } = search;
  const { name, args } = needCallable(head);
  const key = keyOf(args[0]);
  const now = database.generation;
  let link = nextCandidate(database.changeable(name, args.length)?.start(args), key, now);
  while (link) {
    const { clause } = link;
    link = nextCandidate(link.next, key, now);
    if (!link) return attempt(clause, args);
    yield attempt(clause, args);
  }
  return false;
}

function readClauses([head, body]: Term[], search: Search): Attempts {
  const { name, args } = needCallable(head);
  const procedure = search.database.changeable(name, args.length);
  if (procedure && search.tables.isFilling) procedure.isUnderTable = true;
  return eachClause(head, search, (clause) => matchClause(clause, args, body, search));
}

function retract([term]: Term[], search: Search): Attempts {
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
  database.declare(name, args.length);
  const removals = eachClause(head, search, (clause) => {
    if (bindings.tentatively(() => search.matchHead(clause, [...args]))) database.remove(clause);
    return true;
  });
  while (!removals.next().done);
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
