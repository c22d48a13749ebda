// To the arithmetic, a loan over -1 months is an answer. This looks for one that a person could use.
import type { Formula } from "../../formula";
import { constantFor, type Example, type FlatInput, type Json } from "../../rules";
import { and, columnOfInput, type Goal, isKnown, not, or } from "./goals";
import type { Inquiry, Outcome, SeekOptions } from "./inquiry";
import { type Axis, numberOf, type Scale, valueAt } from "./search/axes";

/** The values that an input may take, besides unknown. */
type Fence = { axis: Axis } & ({ limits: [low: number, high: number] } | { words: Json[] });

/** Each takes in the value that the input starts from. */
type Fencing = (axis: Axis, start: Json) => Fence[];

const unsigned: Fencing = (axis, start) =>
  axis.scale?.seemsUnsigned && !(numberOf(axis, start) < 0)
    ? [{ axis, limits: [0, Infinity] }]
    : [];

const likeRealRows: Fencing = (axis, start) => {
  if (axis.likely) return [{ axis, words: [...axis.likely, start] }];
  if (!axis.scale?.likely) return unsigned(axis, start);
  const ends = [...axis.scale.likely, numberOf(axis, start)].filter(Number.isFinite);
  return [{ axis, limits: [Math.min(...ends), Math.max(...ends)] }];
};

/** For each further attempt. */
const MOST_SECONDS = { change: 4, example: 1 };

/** As `inquiry.seek`. A far-fetched answer is given only if a second look finds no other. */
export async function seekPlausible(
  inquiry: Inquiry,
  goal: Goal,
  options: SeekOptions = {},
): Promise<Outcome> {
  const first = await inquiry.seek(goal, options);
  if (first.kind !== "found") return first;
  const { change, near, seconds: allowed = inquiry.seconds } = options;
  const start = { ...inquiry.typical, ...near };
  const seconds = Math.min(allowed / 2, MOST_SECONDS[change ? "change" : "example"]);
  const blanks = (row: Example): number =>
    Object.values(row).filter((each) => each === null).length;
  // An example has been brought within the range of real rows already, if it can be.
  const fencings = change ? [likeRealRows, unsigned] : [unsigned];
  const sought = inquiry.axes.filter(({ name }) => change?.includes(name) ?? true);
  let tried = "";
  for (const fencing of fencings) {
    const fences = sought.flatMap((axis) => fencing(axis, start[axis.name]));
    if (isWithin(fences, first.inputs)) break;
    const key = JSON.stringify(fences.map((fence) => ({ ...fence, axis: fence.axis.name })));
    if (key === tried) break;
    tried = key;
    const axes = inquiry.axes.map((axis) => narrowed(axis, fences));
    const second = await inquiry.seek(fenced(goal, fences), { ...options, seconds, axes });
    if (second.kind === "found" && blanks(second.inputs) <= blanks(first.inputs)) return second;
  }
  return first;
}

function admits(fence: Fence, value: Json): boolean {
  if ("words" in fence) return value === null || fence.words.includes(value);
  const place = numberOf(fence.axis, value);
  return !(place < fence.limits[0] || place > fence.limits[1]);
}

const isWithin = (fences: Fence[], row: Example): boolean =>
  fences.every((fence) => admits(fence, row[fence.axis.name]));

function narrowed(axis: Axis, fences: Fence[]): Axis {
  const fence = fences.find((each) => each.axis === axis);
  if (!fence) return axis;
  const values = axis.values.filter((value) => admits(fence, value));
  if ("words" in fence) return { ...axis, values };
  const [low, high] = axis.scale!.limits;
  const scale: Scale = {
    ...axis.scale!,
    limits: [Math.max(low, fence.limits[0]), Math.min(high, fence.limits[1])],
  };
  return { ...axis, values, scale };
}

function fenced(goal: Goal, fences: Fence[]): Goal {
  return {
    ...goal,
    holds: (trials) => isWithin(fences, trials[0].inputs) && goal.holds(trials),
    formula(flats) {
      const formula = goal.formula?.(flats);
      const tests = flats[0].inputs.flatMap((input) =>
        fences.filter(({ axis }) => axis.name === input.name).map((fence) => testOf(fence, input)),
      );
      return formula === undefined ? undefined : and(formula, ...tests);
    },
  };
}

function testOf(fence: Fence, input: FlatInput): Formula {
  const column = columnOfInput(input);
  const is = (op: "eq" | "ge" | "le", value: Json): Formula => ({
    op,
    args: [column, constantFor(input, value)],
  });
  const bound = (end: number, at: number): Formula[] =>
    Number.isFinite(end) ? [is(at === 0 ? "ge" : "le", valueAt(fence.axis, end))] : [];
  const test =
    "words" in fence
      ? or(...fence.words.filter((word) => word !== null).map((word) => is("eq", word)))
      : and(...fence.limits.flatMap(bound));
  return or(not(isKnown(column)), test);
}
