// What holds of a model's answer, given the values of its inputs.
import { clamp } from "../../../base";
import type {
  Estimate,
  ModelOutline,
  Scalar,
  SmtTerm,
  SmtWriter,
  WeightedPiece,
} from "../../../formula";
import { allOf, anyOf, implication, lastWhere, numeral, sumOf } from "../../../formula";

export type Range = [low: number, high: number];

/** What turning outputs into a score may be off by, as a share. */
const WOBBLE = 1e-12;

/** Without `score`, of the prediction. */
export function answerForm(
  smt: SmtWriter,
  outline: ModelOutline,
  score: string | undefined,
  values: SmtTerm[],
): Estimate {
  const { classes, sums, scoreNames } = outline;
  if (classes && score === undefined) return classForm(smt, outline, values);
  const range = classes ? { low: 0, high: 1 } : {};
  if (!sums || (classes && classes.length !== 2)) return range;
  const name = score ?? scoreNames[0];
  const place = scoreNames.indexOf(name);
  const scoreAt = (output: number): number =>
    outline.decode(sums.map((_, at) => (at === place ? output : 0))).scores[name];

  if (!classes) {
    // A value is a line of its output, whose slope a wide step tells best.
    const [base, slope] = [scoreAt(0), (scoreAt(2 ** 60) - scoreAt(0)) / 2 ** 60];
    const pieces = [...times(slope, sums[place]), { weight: 1, piece: base, rounding: WOBBLE }];
    const { term, error, isStated } = sumOf(smt, pieces, values);
    const bounds = { low: term.low, high: term.high };
    return isStated ? { ...bounds, ideal: term.value, error: numeral(error) } : bounds;
  }
  const { term, error, isStated } = leadOf(smt, sums, values);
  const direction = place === 1 ? 1 : -1;
  const at = (lead: number, side: number): number => {
    const near = scoreAt(direction * lead + side * error);
    return clamp(near * (1 + side * WOBBLE) + side * 1e-300, 0, 1);
  };
  const [worst, best] = direction > 0 ? [term.low, term.high] : [term.high, term.low];
  const curve = { of: term, direction, at, isLinear: false, depth: 1 };
  return { low: at(worst, -1), high: at(best, 1), curve: isStated ? curve : undefined };
}

function classForm(smt: SmtWriter, outline: ModelOutline, values: SmtTerm[]): Estimate {
  const { sums, largestWins } = outline;
  const classes = outline.classes!;
  const type = typeof classes[0] === "number" ? "number" : "text";
  const is = (result: string, answer: unknown): string =>
    `(= ${result} ${smt.constant(answer as Scalar, type).value})`;
  if (sums && classes.length === 2) {
    const { term, error, isStated } = leadOf(smt, sums, values);
    const classAt = (lead: number): unknown => outline.decode([0, lead]).prediction;
    const [first, last] = [classAt(term.low), classAt(term.high)];
    if (first === last) return { values: [first as Scalar] };
    const edge = lastWhere(term.low, term.high, (lead) => classAt(lead) === first)!;
    if (!isStated) return { values: classes };
    const isBelow = `(< ${term.value} ${numeral(edge - error)})`;
    const isAbove = `(> ${term.value} ${numeral(edge + error)})`;
    const facts = (result: string): string =>
      allOf([implication(isBelow, is(result, first)), implication(isAbove, is(result, last))]);
    return { values: classes, facts, aims: () => anyOf([isBelow, isAbove]) };
  }
  const outputs = largestWins ? sums?.map((pieces) => sumOf(smt, pieces, values)) : undefined;
  if (!outputs?.every(({ isStated }) => isStated)) return { values: classes };
  const slack = 2 * Math.max(...outputs.map(({ error }) => error));
  const leadsBy = (least: number) => (result: string) =>
    allOf(
      outputs.map(({ term }, at) => {
        const leads = outputs
          .filter((_, other) => other !== at)
          .map((other) => `(>= (- ${term.value} ${other.term.value}) ${numeral(least)})`);
        return implication(is(result, classes[at]), allOf(leads));
      }),
    );
  return { values: classes, facts: leadsBy(-slack), aims: leadsBy(slack) };
}

const times = (factor: number, pieces: WeightedPiece[]): WeightedPiece[] =>
  pieces.map((each) => ({ ...each, weight: factor * each.weight }));

/** How far the second of two outputs is above the first. */
const leadOf = (
  smt: SmtWriter,
  sums: WeightedPiece[][],
  values: SmtTerm[],
): ReturnType<typeof sumOf> => sumOf(smt, [...sums[1], ...times(-1, sums[0])], values);
