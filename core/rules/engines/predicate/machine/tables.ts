/**
 * Tabling, by suspension as in SWI-Prolog. The first call of each variant runs the clauses and
 * collects the answers. A call that meets an unfinished table leaves a copy of what it had still to
 * do, which is run for each answer. Tables that wait for each other are completed together.
 */
import type { AnswerProof } from "../../../runtime/probe";
import { attempt, postpone } from "./calls";
import { encodeTerm } from "./encoding";
import { indicator, MOST_CELLS, Overload, raise } from "./errors";
import { type Attempts, prunes, running } from "./instructions";
import type { Slots } from "./patterns";
import type { Procedure } from "./procedure";
import type { Search } from "./search";
import { branch, checkDepth, type Choice, cutTo, Frame } from "./stacks";
import { Compound, compoundOf, isVariable, resolve, type Term, type Variable } from "./terms";
import { type Origin, traceAnswer } from "./tracing";
import { Bag, variablesOf, WalkGuard, walkTerm } from "./walk";

/** What a table and a waiting call count for, against the limit on parts. */
const OVERHEAD = 8;
const COMPLETE = -1;

/** Values by lists of terms of one length, which are the same if they differ only in their variables. */
class VariantMap<Value> {
  private readonly root = new Map<unknown, unknown>();

  /** Returns the value that the terms have already, or else gives them this one. */
  keep(terms: readonly Term[], from: number, value: Value): Value | undefined {
    let variables: Map<Variable, number> | undefined;
    let level = this.root;
    let key: unknown;
    for (let at = from; at < terms.length; at++) {
      if (at > from) {
        let next = level.get(key) as typeof level | undefined;
        if (next === undefined) level.set(key, (next = new Map()));
        level = next;
      }
      const term = resolve(terms[at]);
      const isOwnKey = typeof term === "string" ? term[0] !== "[" : typeof term !== "object";
      key = isOwnKey ? term : JSON.stringify(encodeTerm(term, (variables ??= new Map())));
    }
    const known = level.get(key) as Value | undefined;
    if (known === undefined) level.set(key, value);
    return known;
  }
}

/** The answers to one variant of a goal. */
export class Table {
  /** The values of the goal's variables, answer after answer. */
  readonly values: Term[] = [];
  count = 0;
  /** Whether any answer has a variable, so that each use needs a copy. */
  isOpen = false;
  /** Until it is complete: its place among the unfinished tables, its answers and its readers. */
  position = COMPLETE;
  seen: VariantMap<true> | undefined;
  readers: Reader[] = [];
  /** The parts that are held only until then. */
  held = 0;
  /** The length of the queue when its filling began. */
  queued = 0;
  /** An exception ended its filling. */
  isAbandoned = false;
  /** In a debugged run: the step that called it, and the proof of each answer. */
  goal = -1;
  proofs: AnswerProof[] | undefined;

  constructor(readonly procedure: Procedure) {}
}

/** A call that takes the answers of a table in turn. */
interface Reader {
  table: Table;
  variables: Term[];
  /** In a debugged run, the goal. */
  args: Term[];
  next: number;
  isQueued: boolean;
  /** If it has to wait: what follows it, and the table for which that makes answers. */
  waiting?: { resume: Frame; owner: Table; path: number; origin: Origin };
}

/** Ends the clauses of a tabled call. Its slots are the table, and then the goal's variables. */
const ANSWER = running(({ slots }, { tables }) => void tables.addAnswer(slots));

/** The tables of one call of a block. */
export class Tables {
  isFilling = false;
  private readonly calls = new Map<Procedure, VariantMap<{ table?: Table }>>();
  private readonly unfinished: Table[] = [];
  /** The oldest of each group of unfinished tables that wait for each other. */
  private readonly leaders: Table[] = [];
  /** Readers that have answers to take. */
  private readonly queue: Reader[] = [];
  private parts = 0;

  constructor(private readonly search: Search) {}

  call(procedure: Procedure, slots: Slots, caller: Frame): Frame | undefined {
    const { search } = this;
    const args = slots.slice(0, procedure.arity);
    const entry = this.entryOf(procedure, args);
    const variables = variablesOf(compoundOf("", args));
    if (entry.table && !entry.table.isAbandoned)
      return this.read(entry.table, variables, args, caller);

    const table = (entry.table = new Table(procedure));
    this.hold(OVERHEAD + sizeOf(args));
    table.position = this.unfinished.push(table) - 1;
    table.seen = new VariantMap();
    table.queued = this.queue.length;
    table.goal = search.origin.goal;
    this.leaders.push(table);
    this.isFilling = true;
    const afterwards = running(() => this.read(table, variables, args, caller));
    branch(new Frame(afterwards, [], undefined, caller, 0, 0), search, { table });
    const answer = [table as unknown as Term, ...variables];
    const depth = checkDepth(caller.depth + 1);
    return postpone(procedure, args, new Frame(ANSWER, answer, undefined, undefined, depth, 0));
  }

  private entryOf(procedure: Procedure, args: Term[]): { table?: Table } {
    const { database } = this.search;
    if (database.outdatesTables && !this.isFilling) {
      database.outdatesTables = false;
      this.calls.clear();
      this.parts = 0;
    }
    let calls = this.calls.get(procedure);
    if (!calls) this.calls.set(procedure, (calls = new VariantMap()));
    const entry = {};
    return calls.keep(args, 0, entry) ?? entry;
  }

  private hold(parts: number): void {
    if ((this.parts += parts) > MOST_CELLS)
      throw new Overload("The tables have more than 10,000,000 parts.");
  }

  addAnswer(slots: Slots): void {
    const table = slots[0] as unknown as Table;
    if (table.seen?.keep(slots, 1, true)) return;
    const { values } = table;
    const start = values.length;
    let isFlat = true;
    for (let at = 1; at < slots.length; at++) {
      const value = resolve(slots[at]);
      isFlat &&= !(value instanceof Compound || isVariable(value));
      values.push(value);
    }
    if (!isFlat) {
      const renamed = new Map<Variable, Term>();
      const guard = new WalkGuard();
      for (let at = start; at < values.length; at++)
        values[at] = this.search.bindings.copy(values[at], renamed, guard);
      table.isOpen ||= renamed.size > 0;
      this.hold(guard.count);
    }
    this.hold(1);
    table.count++;
    const { probe } = this.search.host;
    if (probe) (table.proofs ??= []).push({ after: table.goal, end: probe.path });
    for (const reader of table.readers) this.enqueue(reader);
  }

  private enqueue(reader: Reader): void {
    if (!reader.isQueued) this.queue.push(reader);
    reader.isQueued = true;
  }

  /** The clauses of a table have failed back to its choice point, or one of its readers has. */
  advance(table: Table, choice: Choice): Frame | undefined {
    const { search, queue, leaders } = this;
    if (leaders.at(-1) === table) {
      while (queue.length > table.queued) {
        const reader = queue.pop() as Reader;
        const { resume, owner, path, origin } = reader.waiting!;
        if (owner.isAbandoned) continue;
        search.origin = origin;
        search.host.probe?.backtrack(path);
        return attempt(this.answers(reader), resume, search);
      }
      leaders.pop();
      this.finish(table);
    }
    cutTo(choice.previous, search);
    return choice.resume;
  }

  /** An exception is leaving the call that fills a table. */
  abandon(table: Table): void {
    for (const other of this.finish(table)) other.isAbandoned = true;
    while ((this.leaders.at(-1)?.position ?? 0) === COMPLETE) this.leaders.pop();
  }

  /** Ends the filling of a table, and of all that began after it. */
  private finish({ position }: Table): Table[] {
    const tables = this.unfinished.splice(position);
    for (const table of tables) {
      table.position = COMPLETE;
      table.seen = undefined;
      table.readers = [];
      this.parts -= table.held;
    }
    this.isFilling = position > 0;
    return tables;
  }

  private read(table: Table, variables: Term[], args: Term[], caller: Frame): Frame | undefined {
    const { search, leaders } = this;
    const reader: Reader = { table, variables, args, next: 0, isQueued: false, waiting: undefined };
    if (table.position === COMPLETE) return attempt(this.answers(reader), caller, search);
    this.suspend(reader, caller);
    while ((leaders.at(-1) as Table).position > table.position) leaders.pop();
    table.readers.push(reader);
    if (table.count > 0) this.enqueue(reader);
    return undefined;
  }

  /** Gives a reader its own copy of the frames between it and the answer that they lead to. */
  private suspend(reader: Reader, caller: Frame): void {
    const { bindings, host, origin } = this.search;
    const { table } = reader;
    const frames = [caller];
    for (let frame = caller; frame.code !== ANSWER;) frames.push((frame = frame.caller as Frame));
    // A negation, a cut or a list of all solutions would be decided on some of the answers.
    const isBag = (slot: Term): boolean => resolve(slot) instanceof Bag;
    if (frames.some(({ code, slots }) => prunes(code) || slots.some(isBag)))
      raise("incomplete_table", indicator(table.procedure.name, table.procedure.arity));

    const renamed = new Map<Variable, Term>();
    const guard = new WalkGuard();
    const copy = (terms: Term[]): Term[] =>
      (bindings.copy(compoundOf("", terms), renamed, guard) as Compound).args;
    reader.variables = copy(reader.variables);
    if (host.probe) reader.args = copy(reader.args);
    let resume: Frame | undefined;
    for (const { code, slots, depth, repeats } of frames.toReversed())
      resume = new Frame(code, copy(slots), undefined, resume, depth, repeats);
    const owner = (frames.at(-1) as Frame).slots[0] as unknown as Table;
    reader.waiting = { resume: resume as Frame, owner, path: host.probe?.path ?? -1, origin };
    table.held += OVERHEAD + guard.count;
    this.hold(OVERHEAD + guard.count);
  }

  /** Those of an unfinished table may grow in number meanwhile. */
  private *answers(reader: Reader): Attempts {
    const { search } = this;
    const { bindings, host } = search;
    const { table, variables } = reader;
    const width = variables.length;
    while (reader.next < table.count) {
      const index = reader.next++;
      let { values } = table;
      let from = index * width;
      if (table.isOpen) {
        const own = bindings.copy(compoundOf("", values.slice(from, from + width)));
        [values, from] = [(own as Compound).args, 0];
      }
      for (let at = 0; at < width; at++)
        bindings.bind(variables[at] as Variable, values[from + at]);
      if (host.probe) traceAnswer(table, index, reader.args, search);
      if (reader.next === table.count && table.position === COMPLETE) return true;
      yield true;
    }
    return (reader.isQueued = false);
  }
}

/** The number of compounds in some terms. */
function sizeOf(terms: Term[]): number {
  let size = 0;
  for (const term of terms) walkTerm(term, (part) => (size += part instanceof Compound ? 1 : 0));
  return size;
}
