import { toNotice } from "../../../base/errors";
import { describeNotice } from "../../../base/notices";
import { checkRow } from "../../../data/rows";
import { agendaAt } from "./agenda";
import type { DebugSession } from "../debugSession";
import { isVisible, stepView } from "../describe/steps";
import { explanationPage, type Provenance } from "../explain/page";
import { why } from "../explain/why";
import { whyNot } from "../explain/whyNot";
import * as Kind from "../journal/kinds";
import { countUpTo } from "../journal/stepIndex";
import { pictureAt } from "../pictures/picture";
import type { Recording } from "../recording/recording";
import { Scene } from "../recording/recordedRun";
import { caseAt } from "../testing/caseAt";
import type { Breakpoint, Change, Position } from "../views/state";
import { type Trap, trapFor } from "./breakpoints";
import { differenceOf } from "./difference";
import { marksAt, overviewOf, timelineOf } from "./overview";
import { boundsOf, factsPanel, pageOf, stackPanel, variablesPanel, watchesPanel } from "./panels";
import { onLine, type Stop, targetOf, travel, visibleAtOrBefore } from "./stepping";

/** What may differ between two recordings of one request. */
export interface Take {
  source?: string;
  changes: Change[];
  /** A row that must be in the recording. */
  row?: number;
  /** The step from which Predicate goals are recorded in detail. */
  detailFrom?: number;
}

/** What a session needs of whoever started the run. */
export interface Studio extends Provenance {
  record(take: Take): Recording;
}

const GOALS_SHOWN_BEFORE = 4_000;
/** A jump must be quick, so it has a run repeated for its detail only below this many steps. */
const QUICKLY_RERUN = 100_000;

export function openSession(studio: Studio, row?: number): DebugSession {
  let take: Take = { changes: [], row };
  let scene = new Scene(studio.record(take)).prepare();
  let stop: Stop = { step: 0, stopped: "start" };
  let previous = 0;
  let breakpoints: Breakpoint[] = [];
  let traps: (Trap | undefined)[] = [];

  function setTraps(): (string | null)[] {
    traps = breakpoints.map(() => undefined);
    return breakpoints.map((breakpoint, at) => {
      try {
        const trap = trapFor(scene, breakpoint);
        if (!breakpoint.disabled) traps[at] = trap;
        return null;
      } catch (error) {
        return describeNotice(toNotice(error));
      }
    });
  }

  function retake(wanted: Take): void {
    scene = new Scene(studio.record(wanted)).prepare();
    take = wanted;
    setTraps();
  }

  const position = (): Position => ({ ...stepView(scene, stop.step), ...stop });

  function arrive(next: Stop, wantsDetail = true): Position {
    [previous, stop] = [Math.min(stop.step, scene.history.lastStep), next];
    const goal = Kind.isIn(Kind.IN_PROOF, scene.journal.kind(stop.step))
      ? latestGoal(scene, stop.step)
      : -1;
    // A long proof is recorded in detail only in part, and the same run gives the same steps.
    if (wantsDetail && goal >= 0 && !scene.journal.after(goal))
      retake({ ...take, detailFrom: Math.max(0, goal - GOALS_SHOWN_BEFORE) });
    return position();
  }

  function jump(step: number): Position {
    const at = visibleAtOrBefore(scene, step);
    const { lastStep } = scene.history;
    const stopped = at === 0 ? "start" : at === lastStep ? "end" : "step";
    return arrive({ step: at, stopped }, lastStep < QUICKLY_RERUN);
  }

  function jumpToRow(wanted: number): Position {
    checkRow(wanted, scene.recording.rowCount);
    if (scene.history.rowStart(wanted) === undefined && take.row !== wanted)
      retake({ ...take, row: wanted });
    const start = scene.history.rowStart(wanted) ?? scene.history.lastStep;
    const isReady = (step: number): boolean =>
      [Kind.ENTER, Kind.CYCLE].includes(scene.journal.kind(step));
    return arrive(travel(scene, start, "forwards", [], isReady));
  }

  if (scene.recording.error) jump(Infinity);
  else if (row !== undefined) jumpToRow(row);
  previous = stop.step;

  return {
    overview: () => overviewOf(scene, take.changes),
    position,
    move: (move, direction) =>
      arrive(
        travel(scene, stop.step, direction, traps, targetOf(scene, stop.step, move, direction)),
      ),
    jump,
    jumpToRow,
    runToLine: (line, direction) =>
      arrive(travel(scene, stop.step, direction, traps, onLine(scene, line))),
    setBreakpoints(wanted) {
      breakpoints = wanted;
      return setTraps();
    },
    steps({ step = stop.step, before = 0, after = 0 }) {
      const middle = visibleAtOrBefore(scene, step);
      const around = (stride: number, limit: number): number[] => {
        const [found, most] = [[] as number[], boundsOf({ limit })[1]];
        for (
          let at = middle + stride;
          at >= 0 && at <= scene.history.lastStep && found.length < most;
          at += stride
        ) {
          if (isVisible(scene, at)) found.push(at);
        }
        return found;
      };
      return [...around(-1, before).reverse(), middle, ...around(1, after)].map((at) =>
        stepView(scene, at),
      );
    },
    timeline: (buckets) => timelineOf(scene, buckets),
    marks: () => marksAt(scene, stop.step),
    variables: (page) => variablesPanel(scene, { step: stop.step, previous }, page),
    watch: (expressions) => watchesPanel(scene, stop.step, expressions),
    stack: () => stackPanel(scene, stop.step),
    factCounts: () =>
      scene.ruleset.classes.map(({ name, index }) => ({
        class: name,
        count: scene.ledger.countAt(stop.step, index),
      })),
    facts: (request) => factsPanel(scene, { step: stop.step, previous }, request),
    printed(page) {
      const { prints } = scene.recording.recorder;
      const view = (step: number): { step: number; line: string } => ({
        step,
        line: scene.journal.after(step) as string,
      });
      return pageOf(prints.slice(0, countUpTo(prints, stop.step)), page, view);
    },
    agenda: (page) => agendaAt(scene, stop.step, ...boundsOf(page)),
    picture: (block) => pictureAt(scene, stop.step, block),
    why: (subject, depth) => why(scene, subject, stop.step, depth),
    whyNot: (rule) => whyNot(scene, scene.places.rule(rule), stop.step),
    explanationPage(question) {
      const answer =
        "rule" in question
          ? whyNot(scene, scene.places.rule(question.rule), stop.step)
          : why(scene, question, stop.step);
      return explanationPage(
        scene,
        stop.step,
        answer,
        { ...studio, source: take.source ?? studio.source },
        take.changes,
      );
    },
    replay({ changes = [], source = take.source }) {
      const earlier = scene;
      retake({ ...take, source, changes: changes.map((change) => inTime(earlier, change)) });
      const difference = differenceOf(earlier, scene);
      jump(scene.recording.error ? Infinity : pastChanges(scene, stop.step, changes));
      return difference;
    },
    asCase: (name) => caseAt(scene, stop.step, name),
  };
}

function latestGoal({ journal }: Scene, step: number): number {
  let goal = step;
  while (goal >= 0 && journal.kind(goal) !== Kind.GOAL) goal--;
  return goal;
}

/** To disable a rule at its own firing means that this firing should not happen. */
function inTime({ journal, ruleset, places, history }: Scene, change: Change): Change {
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
function pastChanges({ journal, history }: Scene, step: number, changes: Change[]): number {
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
