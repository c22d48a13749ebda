import { LongDecimal } from "../../../base";
import type { Expression, Pattern, Selector } from "../../language/checked";
import { conjunctsOf, equalSides, localsIn, patternOf } from "../../language/walk";
import type { Struct, Value } from "../../runtime/values";
import type { RecordedRun } from "../recording/recordedRun";
import { textTestOf } from "./slips";

/** The values of a rule's locals during a search, by slot. */
export type Slots = Value[];
type Compiled = (slots: Slots) => Value;

/** One operand of a selector's `and`. `place` counts through all the tests of the rule. */
export interface Test {
  expression: Expression;
  place: number;
  run: Compiled;
  /** For a test of texts: whether they differ only in capitals or spaces. */
  isClose?: (slots: Slots) => boolean;
}

/** A selector, compiled for searching. */
export interface Level {
  selector: Selector;
  pattern: Pattern;
  /** Where the candidate fact goes, and where an aggregate's result does. */
  slot: number;
  resultSlot: number;
  /** The tests that look at the candidate alone, and the others. */
  filters: Test[];
  joins: Test[];
  /** A join of the form `own == other`, by which candidates can be looked up. */
  key?: { test: Test; own: Compiled; other: Compiled };
  value?: Compiled;
  /** The tests of an aggregate's result. */
  afterwards: Test[];
  /** The place of its first test. A negation, or a class with no facts, counts as one test. */
  place: number;
  size: number;
}

export interface Plan {
  levels: Level[];
  /** The local in each slot. */
  locals: number[];
}

const plans = new WeakMap<RecordedRun, Map<Selector[], Plan>>();

export function planOf(run: RecordedRun, selectors: Selector[]): Plan {
  const known = plans.get(run) ?? new Map<Selector[], Plan>();
  plans.set(run, known);
  if (!known.has(selectors)) known.set(selectors, makePlan(run, selectors));
  return known.get(selectors)!;
}

function makePlan(run: RecordedRun, selectors: Selector[]): Plan {
  const locals: number[] = [];
  const slotOf = (local: number): number =>
    locals.includes(local) ? locals.indexOf(local) : locals.push(local) - 1;
  const bound = new Set(selectors.flatMap((each) => [each.local, patternOf(each).local]));
  const boundIn = (expression: Expression): number[] =>
    localsIn(expression).filter((local) => bound.has(local));
  const compile = (expression: Expression): Compiled => {
    const used = localsIn(expression);
    return guarded(run.compile(expression, used), used.map(slotOf));
  };
  let place = 0;
  const levels = selectors.map((selector): Level => {
    const pattern = patternOf(selector);
    const testsOf = (condition: Expression | undefined): Test[] =>
      conjunctsOf(condition).map((expression, at) => ({
        expression,
        place: place + at,
        run: compile(expression),
        isClose: closeness(expression, compile),
      }));
    const isOwn = (expression: Expression): boolean =>
      boundIn(expression).every((local) => local === pattern.local);
    const tests = testsOf(pattern.test);
    const joins = tests.filter(({ expression }) => !isOwn(expression));
    const afterwards = selector.kind === "aggregate" ? testsOf(selector.test) : [];
    const keys = joins.flatMap((test) =>
      equalSides(test.expression)
        .filter(([own, other]) => isOwn(own) && !boundIn(other).includes(pattern.local))
        .map(([own, other]) => ({ test, own, other })),
    );
    const size = Math.max(1, selector.kind === "fact" ? tests.length : afterwards.length);
    place += size;
    return {
      selector,
      pattern,
      slot: slotOf(pattern.local),
      resultSlot: slotOf(selector.local),
      filters: tests.filter((test) => !joins.includes(test)),
      joins,
      key: keys[0] && {
        test: keys[0].test,
        own: compile(keys[0].own),
        other: compile(keys[0].other),
      },
      value: selector.kind === "aggregate" && selector.value ? compile(selector.value) : undefined,
      afterwards,
      place: place - size,
      size,
    };
  });
  return { levels, locals };
}

/** An error in a test makes it unknown. */
function guarded(run: (...values: Value[]) => Value, slots: number[]): Compiled {
  const [a, b] = slots;
  return (values) => {
    try {
      return slots.length <= 2
        ? run(values[a ?? 0], values[b ?? 0])
        : run(...slots.map((slot) => values[slot]));
    } catch {
      return null;
    }
  };
}

/** Texts that are close have one key, so that a lookup finds the near misses too. */
function keyOf(value: Value): Value {
  if (typeof value === "string") return value.toLowerCase().replace(/\s/g, "");
  return value instanceof Date || value instanceof LongDecimal ? Number(value) : value;
}

function closeness(
  test: Expression,
  compile: (expression: Expression) => Compiled,
): Test["isClose"] {
  if (test.kind === "or") {
    const parts = test.operands.flatMap((operand) => closeness(operand, compile) ?? []);
    return parts.length > 0 ? (slots) => parts.some((isClose) => isClose(slots)) : undefined;
  }
  const textTest = textTestOf(test);
  if (!textTest) return undefined;
  const [left, right] = textTest.sides.map(compile);
  return (slots) => textTest.slipOf(left(slots), right(slots)) !== undefined;
}

/** Candidates by their side of a level's key, each list in the order given. */
export function indexBy<Item>(
  level: Level,
  slots: Slots,
  items: readonly Item[],
  factOf: (item: Item) => Struct,
): (slots: Slots) => readonly Item[] {
  const { key } = level;
  if (!key) return () => items;
  const index = new Map<Value, Item[]>();
  for (const item of items) {
    slots[level.slot] = factOf(item);
    const own = keyOf(key.own(slots));
    if (own !== null && !index.get(own)?.push(item)) index.set(own, [item]);
  }
  return (values) => index.get(keyOf(key.other(values))) ?? [];
}
