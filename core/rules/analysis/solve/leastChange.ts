import { allOf, ite, negation, numeral, type SmtWriter } from "../../../formula";
import type { Goal, Row } from "./goal";
import { changedIn, distance, finestStep, isMeasured, polish, type Units } from "./polish";
import type { Seeker } from "./seeker";

const MOST_ROUNDS = 40;

/**
 * From any example to the one that changes the fewest inputs of `start`, and those by the least. It
 * makes no more inputs unknown than that example does.
 */
export async function leastChange(
  { goal, seeker, smt }: { goal: Goal; seeker: Seeker; smt: SmtWriter },
  example: Row,
  start: Row,
  units: Units,
): Promise<{ row: Row; isLeast: boolean }> {
  const changes = goal.inputs.map((input) => {
    const [term, from] = [seeker.termOf(input), start.get(input)!];
    const isChanged = smt.symbols.name("Bool", negation(smt.is(term, from)));
    if (!isMeasured(input, from)) return { isChanged, size: ite(isChanged, "1", "0") };
    const apart = `(- ${term.value} ${numeral(from)})`;
    const size = `(/ (ite (>= ${apart} 0) ${apart} (- ${apart})) ${numeral(units(input))})`;
    return { isChanged, size: ite(term.known, size, "1") };
  });
  const staysKnown = allOf(
    goal.inputs
      .filter((input) => !Number.isNaN(example.get(input)) && !Number.isNaN(start.get(input)))
      .map((input) => seeker.termOf(input).known),
  );
  const atMost = (count: number): string =>
    `((_ at-most ${count}) ${changes.map(({ isChanged }) => isChanged).join(" ")})`;
  const countOf = (row: Row): number => changedIn(goal, row, start).length;
  let best = polish(goal, example, start, units);
  let isLeast = true;

  for (let count = 1; count < countOf(best); count++) {
    const found = await seeker.seek([staysKnown, atMost(count)]);
    const row = typeof found === "object" ? polish(goal, found, start, units) : best;
    if (countOf(row) < countOf(best)) best = row;
    if (found !== "impossible" && countOf(best) > count) isLeast = false;
  }

  const total = `(+ 0 ${changes.map(({ size }) => size).join(" ")})`;
  // Nothing is nearer than `floor`. Asking for any gain and for half the gap in turn ends quickly.
  let floor = 0;
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const size = distance(goal, best, start, units);
    const steps = changedIn(goal, best, start)
      .filter((input) => isMeasured(input, start.get(input)!) && input.input!.type !== "integer")
      .map((input) => finestStep(input, units(input)) / units(input));
    const gain = size * (1 - 1e-9) - 1.001 * steps.reduce((sum, step) => sum + step, 0);
    if (!(gain > floor)) return { row: best, isLeast };
    if (gain === Infinity) break;
    const limit = round % 2 === 0 ? gain : (floor + gain) / 2;
    const isNearer = `(< ${total} ${numeral(limit)})`;
    const found = await seeker.seek([staysKnown, atMost(countOf(best)), isNearer]);
    const row = typeof found === "object" ? polish(goal, found, start, units) : best;
    if (countOf(row) <= countOf(best) && distance(goal, row, start, units) < size) best = row;
    else {
      floor = limit;
      isLeast &&= found !== undefined;
    }
  }
  return { row: best, isLeast: false };
}
