// Makes an example as a person would write it. Only the formulas are asked, never the solver.
import { DAY } from "../../../data";
import { nextDouble, type Scalar } from "../../../formula";
import { type Goal, type Row, withValue } from "./goal";
import type { Node } from "./graph";
import { accepts, boundsOf } from "./inputs";

/** The size of an ordinary change in each input. */
export type Units = (input: Node) => number;

const DATE_STEPS = [DAY, 3_600_000, 60_000, 1000, 1];

const isQuantity = ({ type }: Node): boolean => type !== "text" && type !== "flag";

export const changedIn = (goal: Goal, row: Row, start: Row): Node[] =>
  goal.inputs.filter((input) => !Object.is(row.get(input), start.get(input)));

/** Whether a change from this value has a size. Any other counts as one unit. */
export const isMeasured = (input: Node, from: Scalar): boolean =>
  isQuantity(input) && !Number.isNaN(from);

export function distance(goal: Goal, row: Row, start: Row, units: Units): number {
  return changedIn(goal, row, start).reduce((total, input) => {
    const apart = Math.abs(Number(row.get(input)) - Number(start.get(input))) / units(input);
    return total + (isQuantity(input) && !Number.isNaN(apart) ? apart : 1);
  }, 0);
}

/** The least change is sought to this step: a hundredth, or less for an input that is small. */
export function finestStep(input: Node, unit: number): number {
  if (input.type === "date") return DAY;
  if (input.input!.type === "integer") return 1;
  return Number(`1e${Math.min(-2, Math.floor(Math.log10(unit)) - 2)}`);
}

/** The multiples of a step on either side of a value. */
function around(value: number, step: number): number[] {
  const count = Math.floor(value / step);
  const multiple = (times: number): number =>
    (step < 1 ? Number((times * step).toPrecision(15)) : times * step) + 0;
  return [count, count + 1, count - 1, count + 2].map(multiple);
}

/**
 * Takes each input of an example back to `start` if it can, and otherwise to a round value on the
 * way there. With `units` that value is as near as can be.
 */
export function polish(goal: Goal, example: Row, start: Row, units?: Units): Row {
  let row = example;
  const tries = (input: Node, value: Scalar): boolean => {
    const next = withValue(row, input, value);
    const holds = accepts(input.input!, value) && goal.holds(next);
    if (holds) row = next;
    return holds;
  };

  function approach(input: Node, from: number): void {
    const { isWhole, values } = boundsOf(input.input!);
    const isListed = input.input!.domain?.kind === "discrete";
    const byNearness = (a: Scalar, b: Scalar): number => Math.abs(+a - from) - Math.abs(+b - from);
    if (isListed) return void [...values!].sort(byNearness).some((value) => tries(input, value));
    const found = Number(row.get(input));
    const finest = units ? finestStep(input, units(input)) : undefined;
    const resolution = input.type === "date" || isWhole ? 1 : Math.min(finest ?? 1, 1e-3) / 4;
    let [good, bad] = [found, from];
    for (let round = 0; round < 80 && Math.abs(good - bad) > resolution; round++) {
      const middle = isWhole ? Math.round(good / 2 + bad / 2) : good / 2 + bad / 2;
      if (middle === good || middle === bad) break;
      if (tries(input, middle)) good = middle;
      else bad = middle;
    }
    const size =
      Math.abs(good) > 4 * resolution ? Math.abs(good) : Math.min(Math.abs(from) || 1, 1);
    const power = finest
      ? Math.round(Math.log10(finest))
      : Math.floor(Math.log10(size)) - (size < 10 && from % 1 === 0 ? 0 : 1);
    const steps =
      input.type === "date"
        ? DATE_STEPS
        : Array.from({ length: 18 }, (_, less) =>
            Number(`1e${Math.max(power, isWhole ? 0 : -300) - less}`),
          );
    for (const step of steps.filter((each) => each >= 1 || !isWhole)) {
      if (
        around(good, step)
          .sort(byNearness)
          .some((value) => tries(input, value))
      )
        return;
    }
    tries(input, found);
  }

  for (let pass = 0; pass < 2; pass++)
    for (const input of changedIn(goal, row, start)) tries(input, start.get(input)!);
  for (const input of changedIn(goal, row, start)) {
    const [from, to] = [start.get(input)!, row.get(input)!];
    if (!isQuantity(input) || Number.isNaN(to)) continue;
    approach(input, Number(Number.isNaN(from) ? to : from));
  }
  return row;
}

/** A row on which the goal holds, near one that just misses it because of rounding. */
export function nudge(goal: Goal, row: Row, isLate: () => boolean): Row | undefined {
  if (goal.holds(row)) return row;
  for (const input of goal.inputs) {
    const value = row.get(input);
    if (typeof value !== "number" || !isQuantity(input) || Number.isNaN(value)) continue;
    const step = input.type === "date" ? DAY : 1;
    const near = [
      Number(value.toPrecision(12)),
      ...[1, -1, 2, -2].map((steps) => nextDouble(value, steps)),
      ...[1e-6 * (Math.abs(value) || 1), step, 7 * step].flatMap((by) => [value + by, value - by]),
      ...[2, 0.5, 1024].map((times) => value * times),
    ];
    for (const each of near) {
      const next = withValue(row, input, each);
      if (isLate()) return undefined;
      if (accepts(input.input!, each) && goal.holds(next)) return next;
    }
  }
  return undefined;
}
