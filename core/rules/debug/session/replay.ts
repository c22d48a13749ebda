import { describeNotice, exactJson, ReckonError } from "../../../base";
import { holdsDecimals } from "../../language/check/typing";
import type { Type } from "../../language/types";
import { compileEvaluator } from "../../compiler/generate";
import { ruleName, type Ruleset } from "../../language/checked";
import type { RuleRun } from "../../run/ruleRun";
import { named } from "../../runtime/errors";
import { readAs, toJson } from "../../runtime/outside";
import type { Probe } from "../../runtime/probe";
import type { Runtime } from "../../runtime/runtime";
import type { SlotInfo, Struct, Value } from "../../runtime/values";
import type { Provenance } from "../explain/page";
import * as Kind from "../journal/kinds";
import { Recorder } from "../journal/recorder";
import { stepView, textOfValue } from "../recording/describe";
import { FactLedger } from "../recording/factLedger";
import { Places } from "../recording/places";
import { RecordedRun } from "../recording/recordedRun";
import type { TestCase } from "../testing/views";
import type { Change, Difference } from "../views";
import { readExpression } from "./expressions";

/** What may differ between two recordings of one request. */
export interface Variation {
  source?: string;
  changes: Change[];
  /** A row that must be in the recording. */
  row?: number;
  /** The row at which it must start, so that steps keep their numbers. */
  firstRow?: number;
  /** The step from which Predicate goals are recorded in detail. */
  detailFrom?: number;
}

/** A request that can be recorded again and again, with the same results. */
export interface RepeatableRun extends Provenance {
  record(variation: Variation): RecordedRun;
  /** Opens plain runs of test cases, which share only the request's models, tables and plug-ins. */
  caseOpener(ruleset: Ruleset): (testCase: TestCase) => RuleRun;
}

/** Records the rows of the run that `open` makes, with each change made as the run comes to its step. */
export function record(
  ruleset: Ruleset,
  explainerOf: Recorder["explainerOf"],
  { changes, detailFrom }: Variation,
  open: (probe: Probe) => {
    run: RuleRun;
    firstRow: number;
    lastRow?: number;
    firedEarlier?: Float64Array;
  },
): RecordedRun {
  const recorder = new Recorder(ruleset, explainerOf, detailFrom);
  const { run, firstRow, lastRow, firedEarlier } = open(recorder);
  // An error thrown in the midst of the run would be taken for the ruleset's own.
  const faults: unknown[] = [];
  for (const change of changes) {
    const make = prepare(recorder, run.instance.runtime, change);
    recorder.after(change.step, () => {
      recorder.isUserChange = true;
      try {
        make();
      } catch (error) {
        faults.push(error);
      }
      recorder.isUserChange = false;
    });
  }
  const recorded = new RecordedRun(recorder, run, firstRow, lastRow, firedEarlier);
  if (faults.length > 0) throw faults[0];
  return recorded;
}

function prepare({ ruleset, journal }: Recorder, runtime: Runtime, change: Change): () => void {
  if (change.kind === "rule") {
    const { index } = new Places(ruleset).rule(change.rule);
    return () => runtime.setEnabled(runtime.rules[index], change.enabled);
  }
  const evaluate = compileEvaluator(runtime, ruleset, readExpression(ruleset, change.value, []));
  const valueFor = (slot: SlotInfo): Value => readAs(evaluate(), slot, runtime);
  if (change.kind === "variable") {
    const variable = named(ruleset.variables, change.variable, "variable");
    return () => runtime.assign(variable.index, valueFor(variable));
  }
  return () => {
    const fact = new FactLedger(journal, ruleset.classes.length).withId(change.fact);
    if (!fact) throw new ReckonError(`There is no fact ${change.fact} at step ${change.step}.`);
    const field = named(ruleset.classes[fact.$class].fields, change.field, "field");
    runtime.setField(fact, field.index, valueFor(field));
  };
}

const MOST_LISTED = 200;

/** A value's whole content, to compare, and its short form, to show. */
type Shown = [whole: string, text: string];
const shown = (value: Value, type: Type): Shown => [
  exactJson(toJson(value)),
  textOfValue(value, holdsDecimals(type)),
];

/** How two runs differ, going by names, so that their rulesets need not be the same. */
export function differenceOf(before: RecordedRun, after: RecordedRun): Difference {
  const diverges = divergence(before, after);
  const [ours, theirs] = [before, after].map(outcomeOf);
  const namesIn = <Item>(a: Map<string, Item>, b: Map<string, Item>): string[] => [
    ...new Set([...a.keys(), ...b.keys()]),
  ];
  const variables = namesIn(ours.variables, theirs.variables).flatMap((name) => {
    const [a, b] = [ours, theirs].map((each) => each.variables.get(name) ?? ["", "absent"]);
    return a[0] === b[0] ? [] : [{ name, before: a[1], after: b[1] }];
  });
  const fired = namesIn(ours.fired, theirs.fired)
    .map((rule) => ({
      rule,
      before: ours.fired.get(rule) ?? 0,
      after: theirs.fired.get(rule) ?? 0,
    }))
    .filter((counts) => counts.before !== counts.after);
  const [lost, gained] = differingFacts(ours.facts, theirs.facts);
  const contentOf = (fact: Struct): string => fact.type.name + exactJson(toJson(fact));
  const facts = exchanged(lost, gained, contentOf, (fact) => textOfValue(fact));
  const printed = exchanged(ours.printed, theirs.printed, String, String);
  const outputs = differingOutputs(before, after);
  const lists = [
    outputs,
    variables,
    fired,
    facts.added,
    facts.removed,
    printed.added,
    printed.removed,
  ];
  return {
    same: !diverges && ours.error === theirs.error && lists.every((list) => list.length === 0),
    diverges,
    outputs,
    variables: variables.slice(0, MOST_LISTED),
    fired: fired.slice(0, MOST_LISTED),
    facts,
    printed,
    error: { before: ours.error, after: theirs.error },
  };
}

/** The last row that was recorded is left out: the variables at the end stand for it. */
function differingOutputs(before: RecordedRun, after: RecordedRun): Difference["outputs"] {
  const outputsAt = (run: RecordedRun, step: number): Map<string, Shown> => {
    const { outputs, variables } = run.ruleset;
    const shownAt = (index: number): Shown => {
      const value = run.variableAt(index, step);
      if (typeof value === "object" && value !== null) run.goTo(step);
      return shown(value, variables[index].type);
    };
    return new Map(outputs.map((index) => [variables[index].name, shownAt(index)]));
  };
  const found: Difference["outputs"] = [];
  for (let row = after.firstRow; found.length < MOST_LISTED; row++) {
    const [ourNext, theirNext] = [before, after].map(({ history }) => history.rowStart(row + 1));
    if (ourNext === undefined || theirNext === undefined) break;
    const ours = outputsAt(before, ourNext - 1);
    for (const [name, [whole, text]] of outputsAt(after, theirNext - 1)) {
      const earlier = ours.get(name);
      if (earlier && earlier[0] !== whole)
        found.push({ row, name, before: earlier[1], after: text });
    }
  }
  return found;
}

interface Outcome {
  variables: Map<string, Shown>;
  fired: Map<string, number>;
  facts: Struct[];
  printed: string[];
  error: string | null;
}

function outcomeOf(run: RecordedRun): Outcome {
  const { ruleset, history } = run;
  const { lastStep } = history;
  run.goTo(lastStep);
  const labelled = ruleset.rules.filter(({ label }) => label !== undefined);
  return {
    variables: new Map(
      ruleset.variables.map(({ name, index, type }) => [
        name,
        shown(run.variableAt(index, lastStep), type),
      ]),
    ),
    fired: new Map(labelled.map((rule) => [ruleName(rule), run.firedBy(rule.index, lastStep)])),
    facts: run.ledger.allAt(lastStep),
    printed: run.result.printed,
    error: run.error && describeNotice(run.error),
  };
}

/** Leaves out the facts that are plainly alike in the same place, which is most of them. */
function differingFacts(ours: Struct[], theirs: Struct[]): Struct[][] {
  const areAlike = (a: Struct, b: Struct | undefined): boolean =>
    a.type.name === b?.type.name &&
    a.type.fields.length === b.type.fields.length &&
    a.type.fields.every((_, field) => a[`f${field}`] === b[`f${field}`]);
  const alike = ours.map((fact, at) => areAlike(fact, theirs[at]));
  return [ours, theirs].map((facts) => facts.filter((_, at) => !alike[at]));
}

/** The items on each side that have no counterpart on the other. */
function exchanged<Item>(
  before: Item[],
  after: Item[],
  keyOf: (item: Item) => string,
  show: (item: Item) => string,
): Difference["facts"] {
  const keysBefore = before.map(keyOf);
  const keysAfter = after.map(keyOf);
  const surplus = (items: Item[], own: string[], others: string[]): string[] => {
    const left = new Map<string, number>();
    for (const key of others) left.set(key, (left.get(key) ?? 0) + 1);
    const unmatched = items.filter(
      (_, at) => left.set(own[at], (left.get(own[at]) ?? 0) - 1).get(own[at])! < 0,
    );
    return unmatched.slice(0, MOST_LISTED).map(show);
  };
  return {
    removed: surplus(before, keysBefore, keysAfter),
    added: surplus(after, keysAfter, keysBefore),
  };
}

function divergence(before: RecordedRun, after: RecordedRun): Difference["diverges"] {
  const next = ({ journal }: RecordedRun, from: number): number => {
    for (let step = from + 1; step < journal.length; step++)
      if (journal.isIn(Kind.FIRINGS, step)) return step;
    return -1;
  };
  const areAlike = (a: number, b: number): boolean => {
    const [ours, theirs] = [before.journal, after.journal];
    const label = before.ruleset.rules[ours.subject(a)]?.label;
    if (label !== after.ruleset.rules[theirs.subject(b)]?.label || ours.kind(a) !== theirs.kind(b))
      return false;
    if (ours.kind(a) !== Kind.FIRE) return true;
    const count = ours.before(a) as number;
    for (let place = 0; place < count && count === theirs.before(b); place++) {
      if (before.ledger.idOf(ours.object(a, place)) !== after.ledger.idOf(theirs.object(b, place)))
        return false;
    }
    return count === theirs.before(b) && ours.after(a) === theirs.after(b);
  };
  let a = next(before, 0);
  let b = next(after, 0);
  while (a >= 0 && b >= 0 && areAlike(a, b)) {
    a = next(before, a);
    b = next(after, b);
  }
  if (a < 0 && b < 0) return null;
  return { before: a < 0 ? null : stepView(before, a), after: b < 0 ? null : stepView(after, b) };
}
