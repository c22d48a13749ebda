import { countUpTo, describeNotice, ReckonError, toNotice } from "../../../base";
import { checkRow } from "../../../data";
import { explanationPage } from "../explain/page";
import { answerTo, why } from "../explain/why";
import { whyNot } from "../explain/whyNot";
import * as Kind from "../journal/kinds";
import { isVisible, stepView } from "../recording/describe";
import type { RecordedRun } from "../recording/recordedRun";
import { caseAt } from "../testing/caseAt";
import type { TestCase } from "../testing/views";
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
  Picture,
  Position,
  RunOverview,
  SourceMarks,
  StepView,
  Subject,
  TimelineBucket,
  VariableView,
  Watch,
  Why,
  WhyNot,
} from "../views";
import { agendaAt, marksAt, overviewOf, pictureAt, timelineOf } from "./overview";
import { boundsOf, factsPanel, pageOf, stackPanel, variablesPanel, watchesPanel } from "./panels";
import { differenceOf, type RepeatableRun, type Variation } from "./replay";
import {
  activate,
  type ActiveBreakpoint,
  onLine,
  type Stop,
  targetOf,
  travel,
  visibleAtOrBefore,
} from "./stepping";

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
  /** The cursor's row as a test case that expects what it gave. Throws if no case could pass. */
  asCase(name: string): TestCase;
}

const GOALS_SHOWN_BEFORE = 4_000;
/** A jump must be quick, so it has a run repeated for its detail only below this many steps. */
const QUICKLY_RERUN = 100_000;

export function openSession(repeatable: RepeatableRun, row?: number): DebugSession {
  let variation: Variation = { changes: [], row };
  let run = repeatable.record(variation).prepare();
  let stop: Stop = { step: 0, stopped: "start" };
  let previous = 0;
  let breakpoints: Breakpoint[] = [];
  let active: (ActiveBreakpoint | undefined)[] = [];

  function activateAll(): (string | null)[] {
    active = breakpoints.map(() => undefined);
    return breakpoints.map((breakpoint, at) => {
      try {
        const checked = activate(run, breakpoint);
        if (!breakpoint.disabled) active[at] = checked;
        return null;
      } catch (error) {
        return describeNotice(toNotice(error));
      }
    });
  }

  function recordAgain(wanted: Variation): void {
    run = repeatable.record(wanted).prepare();
    variation = wanted;
    activateAll();
  }

  const position = (): Position => ({ ...stepView(run, stop.step), ...stop });

  function arrive(next: Stop, wantsDetail = true): Position {
    previous = Math.min(stop.step, run.history.lastStep);
    stop = next;
    const goal = run.journal.isIn(Kind.IN_PROOF, stop.step) ? latestGoal(run, stop.step) : -1;
    // A long proof is recorded in detail only in part, and the same run gives the same steps.
    if (wantsDetail && goal >= 0 && !run.journal.after(goal))
      recordAgain({ ...variation, detailFrom: Math.max(0, goal - GOALS_SHOWN_BEFORE) });
    return position();
  }

  function jump(step: number): Position {
    const at = visibleAtOrBefore(run, step);
    const { lastStep } = run.history;
    const stopped = at === 0 ? "start" : at === lastStep ? "end" : "step";
    return arrive({ step: at, stopped }, lastStep < QUICKLY_RERUN);
  }

  function jumpToRow(wanted: number): Position {
    checkRow(wanted, run.rowCount);
    if (run.history.rowStart(wanted) === undefined && variation.row !== wanted) {
      // Changes are tied to their steps.
      const firstRow = variation.changes.length > 0 ? variation.firstRow : undefined;
      if (run.firedEarlier && wanted < (firstRow ?? 0)) {
        throw new ReckonError(`Row ${wanted} lies before the recording that has your changes.`, {
          hint: "Take them back, or restart the debugger.",
        });
      }
      recordAgain({ ...variation, row: wanted, firstRow });
    }
    const start = run.history.rowStart(wanted) ?? run.history.lastStep;
    const isReady = (step: number): boolean =>
      [Kind.ENTER, Kind.CYCLE].includes(run.journal.kind(step));
    return arrive(travel(run, start, "forwards", [], isReady));
  }

  if (run.error) jump(Infinity);
  else if (row !== undefined) jumpToRow(row);
  previous = stop.step;

  return {
    overview: () => overviewOf(run, variation.changes),
    position,
    move: (move, direction) =>
      arrive(travel(run, stop.step, direction, active, targetOf(run, stop.step, move, direction))),
    jump,
    jumpToRow,
    runToLine: (line, direction) =>
      arrive(travel(run, stop.step, direction, active, onLine(run, line))),
    setBreakpoints(wanted) {
      breakpoints = wanted;
      return activateAll();
    },
    steps({ step = stop.step, before = 0, after = 0 }) {
      const middle = visibleAtOrBefore(run, step);
      const around = (stride: number, limit: number): number[] => {
        const found: number[] = [];
        const [, most] = boundsOf({ limit });
        for (
          let at = middle + stride;
          at >= 0 && at <= run.history.lastStep && found.length < most;
          at += stride
        ) {
          if (isVisible(run, at)) found.push(at);
        }
        return found;
      };
      return [...around(-1, before).reverse(), middle, ...around(1, after)].map((at) =>
        stepView(run, at),
      );
    },
    timeline: (buckets) => timelineOf(run, buckets),
    marks: () => marksAt(run, stop.step),
    variables: (page) => variablesPanel(run, { step: stop.step, previous }, page),
    watch: (expressions) => watchesPanel(run, stop.step, expressions),
    stack: () => stackPanel(run, stop.step),
    factCounts: () =>
      run.ruleset.classes.map(({ name, index }) => ({
        class: name,
        count: run.ledger.countAt(stop.step, index),
      })),
    facts: (request) => factsPanel(run, { step: stop.step, previous }, request),
    printed(page) {
      const { prints } = run.recorder;
      const view = (step: number): { step: number; line: string } => ({
        step,
        line: run.journal.after(step) as string,
      });
      return pageOf(prints.slice(0, countUpTo(prints, stop.step)), page, view);
    },
    agenda: (page) => agendaAt(run, stop.step, ...boundsOf(page)),
    picture: (block) => pictureAt(run, stop.step, block),
    why: (subject, depth) => why(run, subject, stop.step, depth),
    whyNot: (rule) => whyNot(run, run.places.rule(rule), stop.step),
    explanationPage(question) {
      const from = { ...repeatable, source: variation.source ?? repeatable.source };
      return explanationPage(
        run,
        stop.step,
        answerTo(run, question, stop.step),
        from,
        variation.changes,
      );
    },
    replay({ changes = [], source = variation.source }) {
      const earlier = run;
      recordAgain({
        ...variation,
        source,
        firstRow: earlier.firstRow,
        changes: changes.map((change) => inTime(earlier, change)),
      });
      const difference = differenceOf(earlier, run);
      jump(run.error ? Infinity : pastChanges(run, stop.step, changes));
      return difference;
    },
    asCase: (name) =>
      caseAt(
        run,
        stop.step,
        name,
        repeatable.caseOpener(run.ruleset),
        variation.changes.length > 0,
      ),
  };
}

function latestGoal({ journal }: RecordedRun, step: number): number {
  let goal = step;
  while (goal >= 0 && journal.kind(goal) !== Kind.GOAL) goal--;
  return goal;
}

/** To disable a rule at its own firing means that this firing should not happen. */
function inTime({ journal, ruleset, places, history }: RecordedRun, change: Change): Change {
  if (
    change.kind !== "rule" ||
    !(change.step <= history.lastStep) ||
    journal.kind(change.step) !== Kind.FIRE
  )
    return change;
  const isOwn = places.ref(ruleset.rules[journal.subject(change.step)]).name === change.rule;
  return isOwn ? { ...change, step: change.step - 1 } : change;
}

/** A change is a step of its own, so the cursor moves on to show the value that was just given. */
function pastChanges({ journal, history }: RecordedRun, step: number, changes: Change[]): number {
  const isChange = (at: number): boolean =>
    [Kind.INPUT, Kind.ENABLE].includes(journal.kind(at)) || journal.site(at) === Kind.BY_USER;
  if (!changes.some((change) => change.step === step)) return step;
  let at = step;
  while (
    at < history.lastStep &&
    (journal.depth(at + 1) === 0 || isChange(at + 1)) &&
    journal.kind(at + 1) !== Kind.CYCLE
  )
    at++;
  return at;
}
