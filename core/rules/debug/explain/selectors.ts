/** The tests of a pattern rule, with what happened inside its negations, `exists` and aggregates. */
import { ruleName, type Selector } from "../../language/checked";
import type { Struct, Value } from "../../runtime/values";
import { aggregateOf } from "../../engines/patterns/aggregate";
import type { AggregateCode } from "../../engines/patterns/plan";
import * as Kind from "../journal/kinds";
import type { Level } from "../matching/levels";
import type { Matcher } from "../matching/matcher";
import { factRef, ruleAt } from "../recording/describe";
import type { Bindings, RecordedRun } from "../recording/recordedRun";
import type { Blocker, FilterView, TestView } from "../views";
import { dropSentence, filterSentence } from "./sentence";
import { fails, testViews, valuesIn } from "./tests";

const MOST_NEAREST = 5;
const MOST_NAMED = 3;

const withFact = (bindings: Bindings, { pattern }: Level, value: Value): Bindings =>
  new Map(bindings).set(pattern.local, { value, step: -1 });

/** The tests of a pattern rule for one tuple, which has null where a class has no facts. */
export function tupleViews(
  run: RecordedRun,
  matcher: Matcher,
  tuple: readonly (Struct | null)[],
  outer: Bindings,
): TestView[] {
  const { classes, locals } = run.ruleset;
  const bindings = new Map(outer);
  const facts = [...tuple];
  const at = matcher.step;
  const aggregates: Level[] = [];
  const bind = (local: number, slot: number, value: Value): void => {
    matcher.slots[slot] = value;
    bindings.set(local, { value, step: -1 });
  };
  const whole = (selector: Selector, result: boolean): TestView => ({
    text: run.places.text(selector),
    ...run.places.of(selector),
    result,
    values: {},
    reads: [],
  });
  const isWhole = !tuple.includes(null);

  /** A failing test leads on into the aggregates that it reads. */
  function lookInside(view: TestView): TestView {
    const isRead = ({ selector }: Level): boolean =>
      Object.hasOwn(view.values, locals[selector.local].name);
    const read = isWhole && fails(view) ? aggregates.filter(isRead) : [];
    if (read.length === 0) return view;
    const forbidding = read.find((level) => wantsNone(matcher, level, view));
    if (forbidding) return { ...view, blocker: blockerOf(run, matcher, forbidding, bindings) };
    return { ...view, filters: read.map((level) => filterView(run, matcher, level, bindings)) };
  }

  return matcher.plan.levels.flatMap((level: Level): TestView[] => {
    const { selector, pattern } = level;
    const { name } = classes[pattern.class];
    run.goTo(at);
    if (selector.kind === "fact") {
      const fact = facts.shift() ?? null;
      bind(selector.local, level.slot, fact);
      if (!fact) return [{ ...whole(selector, false), lacks: name }];
    } else if (selector.kind === "aggregate") {
      matcher.failures(level);
      bind(selector.local, level.resultSlot, matcher.slots[level.resultSlot]);
      aggregates.push(level);
    } else {
      const witness = matcher.witness(level);
      bind(selector.local, level.slot, witness ?? null);
      const view = whole(selector, (witness !== undefined) === (selector.kind === "exists"));
      const own = `${locals[selector.local].name}.`;
      const all = selector.test ? valuesIn(run, selector.test, at, bindings).reads : [];
      view.reads = all.filter((read) => witness || !read.name.startsWith(own));
      view.values = Object.fromEntries(view.reads.map((read) => [read.name, read.value]));
      if (view.result) return [view];
      if (witness) return [{ ...view, blocker: blockerOf(run, matcher, level, bindings) }];
      const filters = isWhole && [filterView(run, matcher, level, bindings)];
      return [{ ...view, lacks: name, ...(filters && { filters }) }];
    }
    return selector.test ? testViews(run, selector.test, at, bindings).map(lookInside) : [];
  });
}

/** Whether a test of a count or a list is a negation in other words, such as `n == 0`. */
function wantsNone(matcher: Matcher, level: Level, { from }: TestView): boolean {
  const { selector, resultSlot, afterwards } = level;
  const test = afterwards.find(({ expression }) => expression.from <= from && from < expression.to);
  if (!test || selector.kind !== "aggregate" || !["count", "collect"].includes(selector.aggregate))
    return false;
  const members = matcher.members(level).slice(0, 1);
  const holdsFor = (values: Value[]): boolean => {
    const result = aggregateOf({ kind: selector.aggregate } as AggregateCode, values);
    return test.run(matcher.slots.with(resultSlot, result)) === true;
  };
  return !selector.value && holdsFor([]) && !holdsFor(members);
}

/** The oldest fact that a selector finds, with the rules that put it in the way. */
function blockerOf(run: RecordedRun, matcher: Matcher, level: Level, bindings: Bindings): Blocker {
  const { history, journal } = run;
  const { step: at } = matcher;
  const { test } = level.pattern;
  const [fact, ...others] = matcher.members(level);
  const step = history.assertion(fact, at);
  const reads = test ? valuesIn(run, test, at, withFact(bindings, level, fact)).reads : [];
  const isChange = (write: number): boolean =>
    write > step && journal.kind(write) === Kind.FIELD && journal.object(write) === fact;
  const change = Math.max(-1, ...reads.map((read) => read.step ?? -1).filter(isChange));
  const changer = change >= 0 && journal.site(change) !== Kind.BY_USER && ruleAt(run, change);
  const asserter = ruleAt(run, step);
  return {
    ...factRef(run, fact),
    step,
    rule: asserter ? ruleName(asserter) : null,
    ...(changer && { changedBy: ruleName(changer) }),
    ...(others.length > 0 && { others: others.length }),
  };
}

/** What became of the facts of an aggregate or an `exists`, given the slots of the selectors before it. */
export function filterView(
  run: RecordedRun,
  matcher: Matcher,
  level: Level,
  bindings: Bindings,
): FilterView {
  const { selector, pattern } = level;
  const { classes, locals } = run.ruleset;
  run.goTo(matcher.step);
  const members = matcher.members(level);
  const titles = (facts: Struct[]): string[] =>
    facts.slice(0, MOST_NAMED).map((fact) => factRef(run, fact).title);
  const value = selector.kind === "aggregate" ? selector.value : undefined;
  const blanks = members.filter((fact) => matcher.valueOf(level, fact) === null);
  const counts = {
    ...(selector.kind === "aggregate" && { name: locals[selector.local].name }),
    class: classes[pattern.class].name,
    facts: matcher.factsOf(level).length,
    passed: members.length,
  };
  const sentence = filterSentence(
    counts,
    titles(members),
    value && { text: run.places.text(value), count: blanks.length, titles: titles(blanks) },
  );
  const nearest = matcher
    .dropped(level, members.length === 0)
    .slice(0, MOST_NEAREST)
    .map((dropped) => {
      const bound = withFact(bindings, level, dropped);
      const conditions = testViews(run, pattern.test!, matcher.step, bound);
      const fact = { ...factRef(run, dropped), name: locals[pattern.local].name };
      return { fact, conditions, sentence: dropSentence(fact, conditions) };
    });
  return { ...counts, sentence, nearest };
}
