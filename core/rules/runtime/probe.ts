/**
 * What a debugged run reports. A plain build contains no probe call at all.
 *
 * A `rule`, `block`, `variable` or `local` is its index in the checked ruleset, a `field` is its index in
 * its class, and a `site` is an offset in the source. A change is reported just after it is made,
 * except by `touch`. Values are the run's own: the debugger later undoes and redoes the changes
 * on those very objects, so that compiled expressions can be evaluated at any step.
 */
export interface Probe {
  /** Generated code stores each statement's start here before running it. */
  site: number;

  /** A cycle starts: called before variables are reset. `now` is the clock, in milliseconds. */
  cycle(now: number): void;
  /** A variable got its initial value, or was reset to it. */
  reset(variable: number, before: unknown, after: unknown): void;
  /** A variable was set from outside: a flag, a row or the answer to a question. */
  input(variable: number, before: unknown, after: unknown): void;
  /** A rule assigned a variable, even to the value that it had. */
  assign(variable: number, before: unknown, after: unknown): void;
  /** A rule assigned a field of an object, whether or not that is a fact. */
  field(object: object, field: number, before: unknown, after: unknown): void;
  /** A local was declared or assigned. Parameters are reported after `enter`, aggregates after `fire`. */
  local(local: number, value: unknown): void;
  item(list: unknown[], index: number, before: unknown, after: unknown): void;
  /** One item was pushed on the end of a list. */
  append(list: unknown[]): void;
  /**
   * Called just BEFORE any other change in place to a list, a series or a table. For the last two,
   * `again` makes the same change without a probe, which saves copying them each time.
   */
  touch(container: object, again?: () => void): void;
  /** A fact entered working memory. Not called for one that was already there. */
  assert(fact: object): void;
  /** A fact left working memory, by any means. */
  retract(fact: object): void;
  print(line: string): void;
  enable(rule: number, before: boolean, after: boolean): void;
  /** At the start of each cycle, for each rule that has time periods. */
  period(rule: number, active: boolean): void;
  halt(): void;

  enter(block: number): void;
  /** Not needed when an error unwinds the block. It also ends any firing or goal left open. */
  leave(block: number): void;
  /** An error has unwound every block, and the `catch` block is about to run. */
  caught(): void;
  /**
   * A rule's actions are about to run: once for each increase of its fired count. `facts` holds
   * the facts of its binding selectors, in order; the array may be reused afterwards.
   */
  fire(rule: number, isElse?: boolean, facts?: readonly unknown[]): void;
  /** The actions of the latest firing are over. */
  done(): void;
  /** A condition was judged and nothing ran. Not for Forward, MutEx or patterns, which retry. */
  skip(rule: number, result: false | null): void;
  /** Wraps each test (an operand of `and`, `or` or `not`, or a whole condition), for coverage. */
  test<Result>(site: number, result: Result): Result;

  /** An engine has had a rule's condition judged, whatever it then does. */
  tested(rule: number, truth: boolean | null): void;
  /** An engine has had a priority evaluated. */
  ranked(rule: number, priority: number): void;
  /** The firing that comes next uses up the block's limit of firings. */
  lastAllowed(rule: number): void;
  /** An engine says in its own words why it fires a rule, or passes it over. */
  explained(rule: number, reason: string): void;

  /** Backward starts to look for a variable. */
  seek(variable: number): void;
  /** Backward has finished with the latest variable that it sought, known or not. */
  sought(): void;

  /** A pattern rule that fired for these facts has forgotten so, and may fire for them again. */
  rearm(rule: number, facts: readonly unknown[]): void;

  /** A fuzzy rule's truth (NaN if unknown), before its `fire` and `done`, or before nothing if it is under the cut. */
  degree(rule: number, truth: number): void;

  /** Predicate: whether `goal` wants its `view`. False for most of a long run. */
  readonly detailed: boolean;
  /** Predicate: a choice point saves this, and hands it to `backtrack` when it is resumed. */
  readonly path: number;
  /**
   * A goal, built-in or not, is called. `parent` is what `clause` returned for the clause whose
   * body holds it, or −1 for the block's goal. Returns the goal's id.
   */
  goal(site: number, parent: number, view?: GoalView): number;
  /** A clause's head unified with a goal. `rule` is −1 after `assertz`. */
  clause(rule: number, goal: number): number;
  /** The body of a clause that `clause` returned is proved: this is Predicate's `fire`. */
  proved(rule: number, clause: number, view?: GoalView): void;
  /** A goal takes an answer from a table. `view` shows the goal with that answer. */
  answer(goal: number, proof: AnswerProof, view: GoalView): void;
  /** A cut ran in the body of this clause. */
  cut(site: number, parent: number): void;
  /** Something failed, and the search resumes from a choice point, or ends if `path` is −1. */
  backtrack(path: number): void;
  solution(bindings: unknown): void;
}

/** The part of a path that proved an answer: from the goal that filled its table, to `end`. */
export interface AnswerProof {
  after: number;
  end: number;
}

export interface GoalText {
  text: string;
  name: string;
  /** Each argument's part of `text`, as far as that goes. */
  parts: string[];
}

/** A live goal of the Predicate engine. */
export interface GoalView {
  /** The goal under the bindings of the moment, cut short at about 200 characters. */
  text(): GoalText;
  /** The rules whose heads unify with the goal. Asked at once, and leaves no binding behind. */
  candidates(): number[];
}

/** Stands in for the probe in generated code. Only `test` has a result: its second argument. */
export const DEAF_PROBE = new Proxy({} as Probe, {
  get: () => (_: unknown, result: unknown) => result,
});
