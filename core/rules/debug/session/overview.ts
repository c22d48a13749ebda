import { ruleAt } from "../describe/steps";
import { conditionsFor, firedVerdict } from "../explain/whyNot";
import * as Kind from "../journal/kinds";
import { CALLS_AND_FIRINGS } from "../recording/bindings";
import type { RecordedRun } from "../recording/recordedRun";
import type { SourceMarks } from "../views/explanations";
import type { Change, RunOverview, TimelineBucket } from "../views/state";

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
  { ruleset, history, places, rowCount, error, result }: RecordedRun,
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
  const fired = ruleset.rules.map(({ index }) => history.firedCount(index, 0, step));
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
