import { blockNamed } from "../../language/engines";
import type { Ready, Visit } from "../explain/explainer";
import { conditionsFor, firedVerdict } from "../explain/whyNot";
import * as Kind from "../journal/kinds";
import { CALLS, CALLS_AND_FIRINGS } from "../recording/bindings";
import { BlockCall } from "../recording/blockCall";
import { factRef, ruleAt } from "../recording/describe";
import type { RecordedRun } from "../recording/recordedRun";
import type {
  Agenda,
  AgendaEntry,
  Change,
  Picture,
  RunOverview,
  SourceMarks,
  TimelineBucket,
} from "../views";

const MOST_BUCKETS = 2_000;
const CHANGES = Kind.kinds(
  Kind.ASSIGN,
  Kind.FIELD,
  Kind.ITEM,
  Kind.APPEND,
  Kind.TOUCH,
  Kind.ASSERT,
  Kind.RETRACT,
);

export function overviewOf(
  { ruleset, history, places, rowCount, error, result, firstRow, firedEarlier }: RecordedRun,
  changes: Change[],
): RunOverview {
  const { blocks, rules } = ruleset;
  return {
    source: ruleset.source,
    lastStep: history.lastStep,
    firings: rules.reduce(
      (sum, { index }) => sum + history.firedCount(index, 0, history.lastStep),
      0,
    ),
    rows: rowCount,
    ...(firedEarlier && { firstRow }),
    rules: rules.map((rule) => {
      const { name, engine } = blocks[rule.block];
      return { ...places.ref(rule), label: rule.label ?? null, block: name, engine };
    }),
    blocks: blocks.map((block) => ({
      name: block.name,
      engine: block.engine,
      place: places.of(block),
    })),
    classes: ruleset.classes.map(({ name, fields }) => ({
      name,
      fields: fields.map((field) => field.name),
    })),
    variables: ruleset.variables.map(({ name }) => name),
    hasSolutions: blocks.some(({ goal }) => goal),
    error,
    notices: result.notices,
    changes,
  };
}

export function timelineOf({ journal }: RecordedRun, wanted: number): TimelineBucket[] {
  const length = Math.max(1, Math.min(Math.floor(wanted) || 1, MOST_BUCKETS, journal.length));
  const edge = (bucket: number): number => Math.floor((bucket * journal.length) / length);
  return Array.from({ length }, (_, at) => {
    const bucket = { from: edge(at), to: edge(at + 1) - 1, firings: 0, changes: 0, cycle: false };
    for (let step = bucket.from; step <= bucket.to; step++) {
      const kind = journal.kind(step);
      if (Kind.isIn(Kind.FIRINGS, kind)) bucket.firings++;
      else if (Kind.isIn(CHANGES, kind)) bucket.changes++;
      else if (kind === Kind.CYCLE) bucket.cycle = true;
    }
    return bucket;
  });
}

export function marksAt(run: RecordedRun, step: number): SourceMarks {
  const { history, journal, ruleset, places } = run;
  const fired = ruleset.rules.map(({ index }) => run.firedBy(index, step));
  const rule = ruleAt(run, step);
  if (!rule) return { rule: null, tests: [], fired };
  const marks = { rule: places.ref(rule), fired };
  const kind = journal.kind(step);
  if (kind === Kind.SKIP || kind === Kind.DEGREE) {
    return { ...marks, tests: conditionsFor(run, rule, { reason: "false", step }) };
  }
  const tests = run.explainerOf(rule.block).testsAt?.(run, rule, step);
  if (tests) return { ...marks, tests };
  const firing = history.frameOf(step, CALLS_AND_FIRINGS);
  return { ...marks, tests: conditionsFor(run, rule, firedVerdict(run, rule, firing)) };
}

const CANDIDATES_TRIED = 1_000_000;

export function agendaAt(run: RecordedRun, step: number, offset: number, limit: number): Agenda {
  const start = run.history.frameOf(step, CALLS);
  if (start < 0) return { block: null, items: [], total: 0, cutShort: false };
  const call = new BlockCall(run, start, step);
  const shown: Ready[] = [];
  let total = 0;
  const visit: Visit = (ready) => {
    if (total >= offset && total <= offset + limit) shown.push(ready);
    total++;
    return true;
  };
  const isWhole = !call.isRunning || call.explainer.agenda(call, visit, { left: CANDIDATES_TRIED });
  run.goTo(step);
  const items = shown.slice(0, limit).map((ready, at): AgendaEntry => {
    const { rule } = ready;
    const facts = ready.facts.map((fact) => factRef(run, fact));
    const reason = shown[at + 1] ? call.explainer.precedence(call, ready, shown[at + 1]) : "";
    return {
      rule: run.places.ref(rule),
      facts,
      priority: call.priorityOf(rule),
      specificity: rule.specificity,
      reason,
    };
  });
  return { block: call.block.name, items, total, cutShort: !isWhole };
}

export function pictureAt(run: RecordedRun, step: number, name?: string): Picture | null {
  const { history, journal, ruleset, places } = run;
  const running = history.frameOf(step, CALLS);
  const usual =
    running >= 0 ? ruleset.blocks[journal.subject(running)] : blockNamed(ruleset, "process");
  const block = name === undefined ? usual : places.block(name);
  if (!block) return null;
  const start = history.calls.latest(block.index, step);
  const isRecent = start >= (block.name === "init" ? 0 : history.cycleStart(step));
  const call = isRecent ? new BlockCall(run, start, step) : undefined;
  return { block: block.name, ...run.explainerOf(block.index).picture({ run, block, step, call }) };
}
