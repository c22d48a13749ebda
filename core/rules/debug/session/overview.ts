import { ruleAt } from "../describe/steps";
import { clauseViews } from "../../engines/predicate/explain/explainer";
import { conditionsFor, firedVerdict } from "../explain/whyNot";
import * as Kind from "../journal/kinds";
import { CALLS_AND_FIRINGS } from "../recording/bindings";
import type { Scene } from "../recording/recordedRun";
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
  { ruleset, recording, history, places }: Scene,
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
    rows: recording.rowCount,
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
    error: recording.error,
    warnings: recording.result.warnings,
    changes,
  };
}

export function timelineOf({ journal }: Scene, wanted: number): TimelineBucket[] {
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

export function marksAt(scene: Scene, step: number): SourceMarks {
  const { history, journal, ruleset, places } = scene;
  const fired = ruleset.rules.map(({ index }) => history.firedCount(index, 0, step));
  const rule = ruleAt(scene, step);
  if (!rule) return { rule: null, tests: [], fired };
  const marks = { rule: places.ref(rule), fired };
  const kind = journal.kind(step);
  if (kind === Kind.SKIP || kind === Kind.DEGREE) {
    return { ...marks, tests: conditionsFor(scene, rule, { reason: "false", step }) };
  }
  if (rule.body.kind === "clause")
    return { ...marks, tests: clauseViews(scene, rule.body.head, rule.body.body, step) };
  const firing = history.frameOf(step, CALLS_AND_FIRINGS);
  return { ...marks, tests: conditionsFor(scene, rule, firedVerdict(scene, rule, firing)) };
}
