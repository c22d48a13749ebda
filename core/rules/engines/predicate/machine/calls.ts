/** Calls and retries. Each returns the frame to go on with, or nothing if it fails. */
import { keyOf, type Link, nextCandidate } from "./clause";
import { compileGoal } from "./compileBody";
import { indicator, needCallable, raise } from "./errors";
import { type Attempts, PROCEED, running } from "./instructions";
import { newSlots, type Slots, slotsWith } from "./patterns";
import type { Procedure } from "./procedure";
import type { Search } from "./search";
import { branch, Choice, cutTo, Frame, mark, reportBacktrack } from "./stacks";
import { Compound, compoundOf, resolve, type Term } from "./terms";

type Next = Frame | undefined;

/** `depth` counts the calls on the host's stack, which compiled code keeps short. */
export function call(
  procedure: Procedure,
  args: Slots,
  caller: Frame,
  search: Search,
  depth: number,
): Next {
  if (procedure.isTabled) return search.tables.call(procedure, args, caller);
  const { compiled } = procedure;
  if (compiled === undefined) return lookUp(procedure, args, caller, search);
  // Spreading is slow.
  const { length } = args;
  if (length === 1) return compiled(search, caller, depth, 0, args[0]);
  if (length === 2) return compiled(search, caller, depth, 0, args[0], args[1]);
  if (length === 3) return compiled(search, caller, depth, 0, args[0], args[1], args[2]);
  return compiled(search, caller, depth, 0, ...args);
}

const POSTPONED = running(({ slots, caller }, search) => {
  const procedure = slots[0] as unknown as Procedure;
  const { compiled } = procedure;
  const args = slots.slice(1);
  if (compiled) return compiled(search, caller as Frame, 0, 0, ...args);
  return lookUp(procedure, args, caller as Frame, search);
});

/** A frame that tries a predicate's clauses once the host's stack is empty. */
export function postpone(procedure: Procedure, args: Slots, caller: Frame): Frame {
  return new Frame(POSTPONED, [procedure as unknown as Term, ...args], undefined, caller, 0, 0);
}

/** Finds the clauses by an index, for the interpreter. */
export function lookUp(procedure: Procedure, args: Slots, caller: Frame, search: Search): Next {
  if (search.tables.isFilling) procedure.isUnderTable = true;
  const link = procedure.narrow(args);
  if (typeof link === "number")
    return search.matchFact(procedure.rows, link, args, procedure.arity) ? caller : undefined;
  if (link === undefined) {
    if (procedure.declared) return undefined;
    raise("existence_error", "procedure", indicator(procedure.name, procedure.arity));
  }
  const slots = args.length < procedure.width ? slotsWith(args, procedure.width) : args;
  return tryClauses(link, slots, caller, search.database.generation, search);
}

function tryClauses(from: Link, slots: Slots, caller: Frame, now: number, search: Search): Next {
  const { bindings, choice } = search;
  const key = from.clause.procedure.arity === 0 ? undefined : keyOf(slots[0]);
  for (let link = nextCandidate(from, key, now); link !== undefined;) {
    const { clause } = link;
    link = nextCandidate(link.next, key, now);
    const { top, age } = bindings;
    if (link !== undefined) bindings.boundary = age;
    if (search.matchHead(clause, slots)) {
      clause.uses++;
      if (link !== undefined) mark(new Choice(choice, top, age, caller, link, slots, now), search);
      return clause.code === PROCEED ? caller : new Frame(clause.code, slots, choice, caller, 0, 0);
    }
    bindings.undo(top);
  }
  return undefined;
}

export function enterGoal(goal: Term, caller: Frame, search: Search): Frame {
  const { code, slots } = compileGoal(goal, search.database);
  return new Frame(code, slots, search.choice, caller, 0, 0);
}

/** The predicate that an atom names, if it has clauses that can be called directly. */
export function procedureNamed(
  goal: Term,
  arity: number,
  { database }: Search,
): Procedure | undefined {
  const name = resolve(goal);
  if (typeof name !== "string" || name === "call" || database.debug) return undefined;
  const target = database.find(name, arity);
  return typeof target === "object" && target.declared ? target : undefined;
}

/** `call/N`. A plain call of a predicate needs no code of its own. */
export function callGoal(
  goal: Term,
  added: Term[],
  caller: Frame,
  search: Search,
  depth: number,
): Next {
  const term = resolve(goal);
  const name = typeof term === "string" ? term : needCallable(term).name;
  let all = added;
  if (term instanceof Compound) {
    const { arity } = term;
    all = newSlots(arity + added.length);
    for (let at = 0; at < arity; at++) all[at] = term.argument(at);
    for (let at = 0; at < added.length; at++) all[arity + at] = added[at];
  }
  const target = procedureNamed(name, all.length, search);
  if (target === undefined) {
    const isPlain = !search.database.debug && name !== "call";
    const builtin = isPlain && search.database.find(name, all.length);
    if (typeof builtin === "function") {
      search.beware();
      const attempts = builtin(all.map(resolve), search);
      return attempts === true ? caller : attempts ? attempt(attempts, caller, search) : undefined;
    }
    return enterGoal(added.length === 0 ? term : compoundOf(name, all), caller, search);
  }
  search.step();
  return call(target, all, caller, search, depth);
}

/** Makes the first of several attempts, each of which goes on at `resume`. */
export function attempt(attempts: Attempts, resume: Frame, search: Search): Next {
  return nextAttempt(branch(resume, search, { attempts }), attempts, search);
}

function nextAttempt(choice: Choice, attempts: Attempts, search: Search): Next {
  search.step();
  const { done, value } = attempts.next();
  if (done) cutTo(choice.previous, search);
  return value ? choice.resume : undefined;
}

/** Resumes the newest choice point. */
export function backtrack(choice: Choice, search: Search): Next {
  const { resume, extras, link } = choice;
  search.bindings.undo(choice.trail);
  if (resume !== undefined && !extras?.catcher) reportBacktrack(choice, search);
  if (extras?.attempts) {
    search.bindings.boundary = choice.boundary;
    return nextAttempt(choice, extras.attempts, search);
  }
  if (extras?.table) return search.tables.advance(extras.table, choice);
  cutTo(choice.previous, search);
  if (link === undefined) return extras?.catcher ? undefined : resume;
  search.step();
  return typeof link === "function"
    ? link(search, choice)
    : tryClauses(link, choice.args, resume as Frame, choice.generation, search);
}
