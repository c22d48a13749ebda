import { describeFault } from "../../../base/errors";
import { stepView } from "../describe/steps";
import { textOfValue } from "../describe/values";
import * as Kind from "../journal/kinds";
import { ruleName } from "../scene/places";
import type { Scene } from "../scene/scene";
import type { Difference } from "../views/state";
import { toJson } from "../../runtime/outside";
import type { Value } from "../../runtime/values";

const MOST_LISTED = 200;

/** A value's whole content, to compare, and its short form, to show. */
type Shown = [whole: string, text: string];
const shown = (value: Value): Shown => [JSON.stringify(toJson(value)), textOfValue(value)];

/** How two runs differ, going by names, so that their rulesets need not be the same. */
export function differenceOf(before: Scene, after: Scene): Difference {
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
  const [facts, printed] = (["facts", "printed"] as const).map((part) => ({
    removed: surplus(ours[part], theirs[part]),
    added: surplus(theirs[part], ours[part]),
  }));
  const lists = [variables, fired, facts.added, facts.removed, printed.added, printed.removed];
  return {
    same: !diverges && ours.error === theirs.error && lists.every((list) => list.length === 0),
    diverges,
    variables: variables.slice(0, MOST_LISTED),
    fired: fired.slice(0, MOST_LISTED),
    facts,
    printed,
    error: { before: ours.error, after: theirs.error },
  };
}

interface Outcome {
  variables: Map<string, Shown>;
  fired: Map<string, number>;
  facts: Shown[];
  printed: Shown[];
  error: string | null;
}

function outcomeOf(scene: Scene): Outcome {
  const { ruleset, history, recording } = scene;
  const { lastStep } = history;
  scene.goTo(lastStep);
  const labelled = ruleset.rules.filter(({ label }) => label !== undefined);
  return {
    variables: new Map(
      ruleset.variables.map(({ name, index }) => [name, shown(scene.variableAt(index, lastStep))]),
    ),
    fired: new Map(
      labelled.map((rule) => [ruleName(rule), history.firedCount(rule.index, 0, lastStep)]),
    ),
    facts: scene.ledger
      .allAt(lastStep)
      .map((fact) => [fact.type.name + shown(fact)[0], textOfValue(fact)]),
    printed: recording.result.printed.map((line) => [line, line]),
    error: recording.error && describeFault(recording.error),
  };
}

/** The items of `own` that `others` has no counterpart for. */
function surplus(own: Shown[], others: Shown[]): string[] {
  const left = new Map<string, number>();
  for (const [whole] of others) left.set(whole, (left.get(whole) ?? 0) + 1);
  const unmatched = own.filter(
    ([whole]) => left.set(whole, (left.get(whole) ?? 0) - 1).get(whole)! < 0,
  );
  return unmatched.slice(0, MOST_LISTED).map(([, text]) => text);
}

function divergence(before: Scene, after: Scene): Difference["diverges"] {
  const next = ({ journal }: Scene, from: number): number => {
    for (let step = from + 1; step < journal.length; step++)
      if (Kind.isIn(Kind.FIRINGS, journal.kind(step))) return step;
    return -1;
  };
  const identity = ({ journal, ruleset, history, ledger }: Scene, step: number): string => {
    const rule = ruleset.rules[journal.subject(step)];
    if (journal.kind(step) !== Kind.FIRE) return rule?.label ?? "";
    return `${rule.label} ${journal.after(step) === true} ${history
      .factsOf(step)
      .map((fact) => ledger.idOf(fact))
      .join()}`;
  };
  for (
    let [a, b] = [next(before, 0), next(after, 0)];
    a >= 0 || b >= 0;
    [a, b] = [next(before, a), next(after, b)]
  ) {
    if (a >= 0 && b >= 0 && identity(before, a) === identity(after, b)) continue;
    return { before: a < 0 ? null : stepView(before, a), after: b < 0 ? null : stepView(after, b) };
  }
  return null;
}
