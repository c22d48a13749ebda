/**
 * Tabling, by suspension as in SWI-Prolog. The first call of each variant runs the clauses and
 * collects the answers. A call that meets an unfinished table leaves a copy of what it had still to
 * do, which is run for each answer. Tables that wait for each other are completed together.
 */
import type { AnswerProof } from "../../../runtime/probe";
import { attempt, postpone } from "./calls";
import { indicator, MOST_CELLS, Overload, raise } from "./errors";
import { type Attempts, prunes, running } from "./instructions";
import type { Slots } from "./patterns";
import type { Procedure } from "./procedure";
import type { Search } from "./search";
import { branch, checkDepth, type Choice, cutTo, Frame } from "./stacks";
import { Compound, compoundOf, resolve, type Term, type Variable } from "./terms";
import { type Origin, traceAnswer } from "./tracing";
import { Variant, VariantSet } from "./variants";
import { Bag, WalkGuard } from "./walk";

/** What a table and a waiting call count for, against the limit on parts. */
const OVERHEAD = 8;
const COMPLETE = -1;

/** The answers to one variant of a goal. */
export class Table {
  /** The values of the goal's variables, answer after answer. */
  readonly values: Term[] = [];
  count = 0;
  /** Whether any answer has a variable, so that each use needs a copy. */
  isOpen = false;
  /** Until it is complete: its place among the unfinished tables, its answers and its readers. */
  position = COMPLETE;
  seen: VariantSet | undefined;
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
  /** Made on demand, since most blocks have no tables. */
  private calls: { variant: Variant; numbers: VariantSet; tables: Table[] } | undefined;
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
    const { variant, numbers, tables } = this.currentCalls();
    const number = numbers.numberOf(variant.read([procedure.name, args.length, ...args], 0));
    const variables = variant.variables ? [...variant.variables.keys()] : [];
    const known = tables.at(number);
    if (known && !known.isAbandoned) return this.read(known, variables, args, caller);

    const table = (tables[number] = new Table(procedure));
    this.hold(OVERHEAD + variant.compounds);
    table.position = this.unfinished.push(table) - 1;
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

  private currentCalls(): NonNullable<Tables["calls"]> {
    const { database } = this.search;
    if (database.outdatesTables && !this.isFilling) {
      database.outdatesTables = false;
      this.calls = undefined;
      this.parts = 0;
    }
    return (this.calls ??= { variant: new Variant(), numbers: new VariantSet(), tables: [] });
  }

  private hold(parts: number): void {
    if ((this.parts += parts) > MOST_CELLS)
      throw new Overload("The tables have more than 10,000,000 parts.");
  }

  addAnswer(slots: Slots): void {
    const table = slots[0] as unknown as Table;
    const { values } = table;
    const { variant } = this.calls!;
    // Most tables that remember a function's value never get a second answer.
    if (table.count > 0 && !table.seen)
      (table.seen = new VariantSet()).add(variant.read(values, 0));
    variant.read(slots, 1);
    if (table.seen?.add(variant) === false) return;
    const start = values.length;
    for (let at = 1; at < slots.length; at++) values.push(resolve(slots[at]));
    if (variant.compounds > 0 || variant.variables) {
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
    if (frames.some((frame) => prunes(frame.code) || termsOf(frame).some(isBag)))
      raise("incomplete_table", indicator(table.procedure.name, table.procedure.arity));

    const renamed = new Map<Variable, Term>();
    const guard = new WalkGuard();
    const copy = (terms: Term[]): Term[] =>
      (bindings.copy(compoundOf("", terms), renamed, guard) as Compound).args;
    reader.variables = copy(reader.variables);
    if (host.probe) reader.args = copy(reader.args);
    let resume: Frame | undefined;
    for (const frame of frames.toReversed()) {
      const [first, second, third, ...slots] = copy(termsOf(frame));
      resume = new Frame(frame.code, slots, undefined, resume, frame.depth, first, second, third);
    }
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

const termsOf = ({ first, second = 0, third = 0, slots }: Frame): Term[] => [
  first,
  second,
  third,
  ...slots,
];
