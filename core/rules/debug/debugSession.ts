import type { SourceMarks, Subject, Why, WhyNot } from "./views/explanations";
import type { Picture } from "./views/pictures";
import type {
  Agenda,
  Breakpoint,
  Change,
  Difference,
  Direction,
  FactView,
  Frame,
  Move,
  Page,
  PageRequest,
  Position,
  RunOverview,
  StepView,
  TimelineBucket,
  VariableView,
  Watch,
} from "./views/state";
import type { TestCase } from "./views/testing";

/**
 * A recorded run and a cursor over it. It lives in a worker process: every method takes and returns
 * plain data of bounded size, and answers for the step at the cursor. A rule is named by its label,
 * its `RuleRef` name or its index.
 */
export interface DebugSession {
  overview(): RunOverview;
  position(): Position;

  move(move: Move, direction: Direction): Position;
  /** Goes to the last step that is not after `step`. */
  jump(step: number): Position;
  /** Goes to the start of a row's cycle, after its inputs are set. */
  jumpToRow(row: number): Position;
  /** Continues until a step on this line, or a breakpoint. */
  runToLine(line: number, direction: Direction): Position;
  /** Replaces all breakpoints. Returns for each what is wrong with it, or null. */
  setBreakpoints(breakpoints: Breakpoint[]): (string | null)[];

  /** Up to `before` steps before `step` (the cursor's by default), that step, and `after` more. */
  steps(request: { step?: number; before?: number; after?: number }): StepView[];
  timeline(buckets: number): TimelineBucket[];

  marks(): SourceMarks;
  variables(page?: PageRequest): Page<VariableView>;
  /** Evaluates expressions, which may name the current rule's locals and facts. Changes nothing. */
  watch(expressions: string[]): Watch[];
  /** Innermost first; at most 200 frames. */
  stack(): Frame[];
  factCounts(): { class: string; count: number }[];
  /** Oldest first. `where` is a condition over a class's fields, such as `total > 100`. */
  facts(request?: PageRequest & { class?: string; where?: string }): Page<FactView>;
  printed(page?: PageRequest): Page<{ step: number; line: string }>;
  agenda(page?: PageRequest): Agenda;
  /** Of the named block; by default the one that is running, or else `process`. */
  picture(block?: string): Picture | null;

  why(subject: Subject, depth?: number): Why;
  whyNot(rule: string | number): WhyNot;
  /** One self-contained HTML page, for an auditor. */
  explanationPage(question: Subject | { rule: string | number }): string;

  /**
   * Runs again with these changes, which replace those of any earlier replay, and with `source` if
   * given. The session then shows the new run, at the same step where it can. If the source or a
   * change is at fault, it throws and the session stays as it was.
   */
  replay(request: { changes?: Change[]; source?: string }): Difference;
  /** The cursor's row as a test case that expects what it gave. */
  asCase(name: string): TestCase;
}
