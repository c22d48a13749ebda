import type { Block, Expression, Ruleset } from "../../language/checked";
import { conditionsOf, containsPart, hasEffect, testsOf } from "../../language/walk";
import { LimitError } from "../../runtime/errors";
import type { AnswerProof, GoalText, GoalView, Probe } from "../../runtime/probe";
import type { Struct, Value } from "../../runtime/values";
import type { Explainer } from "../explain/explainer";
import { type EngineEvent, Journal, Reports } from "./journal";
import * as Kind from "./kinds";
import { ContainerHistory, ListPatch } from "./patches";

/** What is kept of a Predicate goal in the part of a run that is recorded in detail. */
export interface GoalDetail extends GoalText {
  candidates: number[];
  /** Set if the step is no call, but an answer from a table to the call before it on its path. */
  proof?: AnswerProof;
}

const NO_DETAIL: GoalDetail = { text: "", name: "", parts: [], candidates: [] };

/** About 1.5 GB. */
const MOST_RECORDS = 40_000_000;
const DETAILED_GOALS = 5_000;
const PRELUDE = Kind.kinds(Kind.CYCLE, Kind.RESET, Kind.PERIOD, Kind.INPUT);

/** Writes what a run reports into a journal. */
export class Recorder implements Probe {
  site = -1;
  path = -1;
  detailed: boolean;
  readonly journal = new Journal();
  readonly reports = new Reports(this.journal);
  /** The steps at which cycles start, and at which lines are printed. */
  readonly cycles: number[] = [];
  readonly prints: number[] = [];
  /** Set while the debugger changes a value, so that the change counts as an input. */
  isUserChange = false;
  private depth = 0;
  /** For each running block: its index, its depth and the site that called it. */
  private readonly calls: number[] = [];
  private clock: number | null = null;
  private readonly periods = new Map<number, boolean>();
  private readonly volatile: Uint8Array;
  /** By rule. */
  private readonly needsTests: boolean[];
  private readonly priorities: number[] = [];
  private readonly histories = new Map<object, ContainerHistory>();
  private unsealed: ListPatch | undefined;
  private readonly views = new Map<number, GoalView>();
  private readonly scheduled: { step: number; run: () => void }[] = [];
  /** The first step at which there is anything to do but record. */
  private nextCheck = MOST_RECORDS;
  private finished = false;

  /** Predicate goals are recorded in detail from step `detailFrom` on. */
  constructor(
    readonly ruleset: Ruleset,
    readonly explainerOf: (block: Block) => Explainer,
    private readonly detailFrom = 0,
  ) {
    this.volatile = volatileTests(ruleset);
    this.needsTests = ruleset.blocks.flatMap((block) =>
      block.rules.map(() => explainerOf(block).needsTests === true),
    );
    this.detailed = detailFrom === 0;
    this.note(Kind.START, 0, 0);
  }

  /** Runs some work in the midst of the run: just after a step, or after its row's inputs. */
  after(step: number, run: () => void): void {
    this.scheduled.push({ step, run });
    this.scheduled.sort((a, b) => a.step - b.step);
    this.nextCheck = Math.min(MOST_RECORDS, this.scheduled[0].step);
  }

  /** Ends the journal. */
  finish(failed: boolean): void {
    this.sealList();
    for (const history of this.histories.values()) history.seal();
    this.views.clear();
    this.finished = true;
    this.detailed = false;
    this.nextCheck = Infinity;
    if (!failed) this.site = -1;
    this.note(Kind.END, 0, 0);
  }

  cycle(now: number): void {
    this.unwind();
    this.cycles.push(this.journal.length);
    this.change(Kind.CYCLE, this.cycles.length - 1, 0, this.clock, now);
    this.clock = now;
  }

  reset(variable: number, before: unknown, after: unknown): void {
    if (before !== after) this.change(Kind.RESET, variable, 0, before, after);
  }

  input(variable: number, before: unknown, after: unknown): void {
    this.change(Kind.INPUT, variable, 0, before, after);
  }

  assign(variable: number, before: unknown, after: unknown): void {
    if (this.isUserChange) this.change(Kind.INPUT, variable, 0, before, after);
    else this.change(Kind.ASSIGN, variable, 0, before, after);
  }

  field(object: object, field: number, before: unknown, after: unknown): void {
    const { site } = this;
    if (this.isUserChange) this.site = Kind.BY_USER;
    this.change(Kind.FIELD, field, this.journal.keep(object), before, after);
    this.site = site;
  }

  local(local: number, value: unknown): void {
    this.journal.give(1, value);
    this.note(Kind.LOCAL, local, 0);
  }

  item(list: unknown[], index: number, before: unknown, after: unknown): void {
    if (this.unsealed) {
      list[index] = before;
      this.sealList();
      list[index] = after;
    }
    this.change(Kind.ITEM, index, this.journal.keep(list), before, after);
  }

  append(list: unknown[]): void {
    if (this.unsealed) {
      const added = list.pop();
      this.sealList();
      list.push(added);
    }
    this.journal.give(1, list[list.length - 1]);
    this.note(Kind.APPEND, 0, this.journal.keep(list));
  }

  touch(container: object, again?: () => void): void {
    this.sealList();
    if (Array.isArray(container)) this.journal.give(1, (this.unsealed = new ListPatch(container)));
    else {
      const history = this.histories.get(container) ?? new ContainerHistory(container);
      this.histories.set(container, history);
      history.add(again);
      this.journal.give(1, history);
    }
    this.note(Kind.TOUCH, 0, this.journal.keep(container));
  }

  assert(fact: object): void {
    this.note(Kind.ASSERT, (fact as Struct).$class, this.journal.keep(fact));
  }

  retract(fact: object): void {
    this.note(Kind.RETRACT, (fact as Struct).$class, this.journal.keep(fact));
  }

  print(line: string): void {
    this.prints.push(this.journal.length);
    this.journal.give(1, line);
    this.note(Kind.PRINT, 0, 0);
  }

  enable(rule: number, before: boolean, after: boolean): void {
    this.change(Kind.ENABLE, rule, 0, before, after);
  }

  period(rule: number, active: boolean): void {
    const before = this.periods.get(rule) ?? true;
    this.periods.set(rule, active);
    if (before !== active) this.change(Kind.PERIOD, rule, 0, before, active);
  }

  halt(): void {
    this.note(Kind.HALT, 0, 0);
  }

  enter(block: number): void {
    this.calls.push(block, this.depth, this.site);
    this.open(Kind.ENTER, block, 0);
  }

  leave(block: number): void {
    const { calls } = this;
    // A block that failed inside a selector's test was never left.
    while (calls.length > 3 && calls[calls.length - 3] !== block) calls.length -= 3;
    const site = calls.pop()!;
    const depth = calls.pop()!;
    calls.pop();
    this.depth = depth + 1;
    this.note(Kind.LEAVE, block, 0);
    this.depth = depth;
    this.site = site;
  }

  caught(): void {
    this.note(Kind.CAUGHT, 0, 0);
    this.unwind();
  }

  fire(rule: number, isElse?: boolean, facts?: readonly unknown[]): void {
    if (isElse) this.journal.give(1, true);
    this.open(Kind.FIRE, rule, facts ? this.keepFacts(facts) : 0);
  }

  done(): void {
    this.depth--;
  }

  skip(rule: number, result: false | null): void {
    this.journal.give(1, result);
    this.note(Kind.SKIP, rule, 0);
  }

  tested(rule: number, truth: boolean | null): void {
    if (this.needsTests[rule]) this.report("tested", rule, truth);
  }

  ranked(rule: number, priority: number): void {
    if (this.priorities[rule] === priority) return;
    this.priorities[rule] = priority;
    this.report("ranked", rule, priority);
  }

  lastAllowed(rule: number): void {
    this.report("lastAllowed", rule, true);
  }

  explained(rule: number, reason: string): void {
    this.report("explained", rule, reason);
  }

  test<Result>(site: number, result: Result): Result {
    if (this.volatile[site] === 1) {
      this.journal.give(1, result);
      this.note(Kind.TEST, site, 0);
    }
    return result;
  }

  seek(variable: number): void {
    this.open(Kind.SEEK, variable, 0);
  }

  sought(): void {
    this.depth--;
  }

  rearm(rule: number, facts: readonly unknown[]): void {
    this.note(Kind.REARM, rule, this.keepFacts(facts));
  }

  degree(rule: number, truth: number): void {
    this.journal.give(1, Number.isNaN(truth) ? null : truth);
    this.note(Kind.DEGREE, rule, 0);
  }

  goal(site: number, parent: number, view?: GoalView): number {
    if (view) {
      this.views.set(this.journal.length, view);
      this.journal.give(1, { ...view.text(), candidates: view.candidates() });
    }
    this.site = site;
    return this.onPath(Kind.GOAL, parent, parent, this.path);
  }

  clause(rule: number, goal: number): number {
    return this.onPath(Kind.CLAUSE, goal, rule, goal);
  }

  answer(goal: number, proof: AnswerProof, view: GoalView): void {
    const { journal } = this;
    if (this.detailed) this.views.set(journal.length, view);
    journal.give(1, { ...NO_DETAIL, ...(this.detailed && view.text()), proof });
    this.site = journal.site(goal);
    this.onPath(Kind.GOAL, journal.subject(goal), journal.subject(goal), goal);
  }

  proved(rule: number, clause: number, given?: GoalView): void {
    const { journal } = this;
    const view = this.detailed ? (given ?? this.views.get(journal.link(clause))) : undefined;
    if (view) journal.give(1, view.text());
    this.inTree(Kind.PROVED, clause, rule, clause);
  }

  cut(site: number, parent: number): void {
    this.site = site;
    this.inTree(Kind.CUT, parent, parent, 0);
  }

  backtrack(path: number): void {
    this.path = path;
    this.inTree(Kind.BACKTRACK, path, path, 0);
  }

  solution(bindings: unknown): void {
    this.journal.give(1, bindings);
    this.note(Kind.SOLUTION, 0, this.path);
  }

  private onPath(kind: number, parent: number, subject: number, link: number): number {
    this.inTree(kind, parent, subject, link);
    return (this.path = this.journal.length - 1);
  }

  /** A proof is no stack, so a record's depth comes from the one that it belongs to. */
  private inTree(kind: number, parent: number, subject: number, link: number): void {
    const { journal } = this;
    journal.add(
      kind,
      parent < 0 ? this.depth : journal.depth(parent) + 1,
      subject,
      link,
      this.site,
    );
    if (journal.length > MOST_RECORDS) this.check();
    if (journal.length > this.detailFrom) this.detailed = this.views.size < DETAILED_GOALS;
  }

  private report(event: EngineEvent, rule: number, value: Value): void {
    if (this.reports.add(event, rule, value) + this.journal.length > MOST_RECORDS) this.check();
  }

  private keepFacts(facts: readonly unknown[]): number {
    const { journal } = this;
    let last = -1;
    for (let at = 0; at < facts.length; at++) last = journal.keep(facts[at]);
    journal.give(0, facts.length);
    return last + 1 - facts.length;
  }

  private change(
    kind: number,
    subject: number,
    link: number,
    before: unknown,
    after: unknown,
  ): void {
    this.journal.give(0, before);
    this.journal.give(1, after);
    this.note(kind, subject, link);
  }

  private note(kind: number, subject: number, link: number): void {
    this.journal.add(kind, this.depth, subject, link, this.site);
    if (this.journal.length > this.nextCheck) this.check();
  }

  private open(kind: number, subject: number, link: number): void {
    this.journal.add(kind, this.depth++, subject, link, this.site);
    if (this.journal.length > this.nextCheck) this.check();
  }

  private check(): void {
    const { journal, scheduled } = this;
    if (this.finished) return;
    if (journal.length + this.reports.length > MOST_RECORDS) {
      this.finished = true;
      throw new LimitError("The run is too long to record: it has passed 40 million steps.", {
        remedies: [
          { text: "Debug fewer rows, or lower the step limit.", options: { maxSteps: null } },
        ],
      });
    }
    // The prelude of a cycle would overwrite a change, and a touch has not yet happened.
    const kind = journal.kind(journal.length - 1);
    if (kind === Kind.TOUCH || (this.depth === 0 && Kind.isIn(PRELUDE, kind))) return;
    const due = scheduled.splice(
      0,
      scheduled.findLastIndex(({ step }) => step < journal.length) + 1,
    );
    this.nextCheck = Math.min(MOST_RECORDS, scheduled[0]?.step ?? Infinity);
    for (const { run } of due) run();
  }

  private unwind(): void {
    this.depth = this.calls.length = 0;
    this.site = -1;
  }

  private sealList(): void {
    this.unsealed?.seal();
    this.unsealed = undefined;
  }
}

/** Whether evaluating an expression again might give another value, or change something. */
export function isVolatile(ruleset: Ruleset, expression: Expression): boolean {
  return containsPart(expression, (part) => hasEffect(part, ruleset));
}

const known = new WeakMap<Ruleset, Uint8Array>();

/** 1 at the start of each volatile test of a rule's condition. Their results have to be recorded. */
function volatileTests(ruleset: Ruleset): Uint8Array {
  if (known.has(ruleset)) return known.get(ruleset)!;
  const marks = new Uint8Array(ruleset.source.length);
  known.set(ruleset, marks);
  for (const rule of ruleset.rules) {
    for (const test of conditionsOf(rule.body).flatMap(testsOf)) {
      if (isVolatile(ruleset, test)) marks[test.from] = 1;
    }
  }
  return marks;
}
