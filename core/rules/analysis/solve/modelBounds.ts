// What holds of a model's answer on each stretch of one input, when all its others are fixed. The
// stretches are short near a false example and grow away from it, so a few examples cover the line.
import { clamp } from "../../../base";
import type { Estimate, ModelOutline, Scalar, SmtTerm, SmtWriter } from "../../../formula";
import { allOf, anyOf, between, implication } from "../../../formula";
import type { Range } from "./modelForms";

/** Distances from the example, in the input's spreads. No model tells the last from infinity. */
const DISTANCES = [
  ...Array.from({ length: 28 }, (_, at) => 2 ** (at - 20)),
  ...Array.from({ length: 12 }, (_, at) => 2 ** (8 + 6 * at)),
  Infinity,
];
/** A stretch is bounded in so many parts, which is tighter. */
const PARTS = 3;
/** What turning outputs into a score may be off by, as a share. */
const WOBBLE = 1e-9;

/** `values` are those of the model's inputs. Without `score`, of the prediction. */
export function boundsAround(
  smt: SmtWriter,
  outline: ModelOutline,
  score: string | undefined,
  values: SmtTerm[],
): Estimate["around"] {
  const { bounds, inputs, classes } = outline;
  const [moving, ...others] = values.filter(({ constant }) => constant === undefined);
  const input = values.indexOf(moving);
  const spread = others.length === 0 ? inputs[input]?.spread : undefined;
  const isClass = classes && score === undefined;
  if (!bounds || !spread || (isClass && classes.length > 2 && !outline.largestWins))
    return undefined;
  const factOf = isClass ? classFact(smt, outline) : scoreFact(outline, score);
  let line: ReturnType<typeof bounds> | undefined;

  return (point, result) => {
    const center = Number(point[point.length - values.length + input]);
    if (!Number.isFinite(center)) return "true";
    line ??= bounds(
      values.map(({ constant }) => Number(constant)),
      input,
    );
    // A tree may jump just where the question ends, which is at a round number.
    const round = Array.from({ length: 9 }, (_, at) => Number(center.toPrecision(at + 1)));
    const ends = DISTANCES.flatMap((distance) => [
      center - distance * spread,
      center + distance * spread,
    ])
      .concat(round, 0)
      .map((end) => clamp(end, moving.low, moving.high))
      .sort((a, b) => a - b || 0);
    const stretches: { low: number; high: number; fact: string }[] = [];
    ends.slice(1).forEach((high, at) => {
      const low = ends[at];
      if (!(low < high)) return;
      const boxes = partsOf(low, high).map((part) => line!(...part));
      const fact = boxes.flat(2).every(Number.isFinite) ? factOf(boxes, result) : "true";
      const last = stretches.at(-1);
      if (last?.fact === fact) last.high = high;
      else stretches.push({ low, high, fact });
    });
    // No value is beyond the term's own bounds, which may have hundreds of digits.
    const facts = stretches.map(({ low, high, fact }) =>
      implication(
        between(
          moving.value,
          low > moving.low ? low : -Infinity,
          high < moving.high ? high : Infinity,
        ),
        fact,
      ),
    );
    return implication(moving.known, allOf(facts));
  };
}

function partsOf(low: number, high: number): Range[] {
  const width = (high - low) / PARTS;
  if (!(width < 1e300)) return [[low, high]];
  const cut = (at: number): number => (at === PARTS ? high : Math.min(low + at * width, high));
  return Array.from({ length: PARTS }, (_, at) => [cut(at), cut(at + 1)]);
}

/** Each box has a range for each output. */
type Fact = (boxes: Range[][], result: string) => string;

/** The outputs that favour one of them least, and those that favour it most. */
const cornersOf = (box: Range[], place: number): number[][] =>
  [0, 1].map((side) => box.map((range, at) => range[at === place ? side : 1 - side]));

function classFact(smt: SmtWriter, outline: ModelOutline): Fact {
  const classes = outline.classes!;
  const type = typeof classes[0] === "number" ? "number" : "text";
  return (boxes, result) => {
    const mayWin = (answer: Scalar, place: number): boolean =>
      boxes.some((box) =>
        cornersOf(box, place).some((corner) => outline.decode(corner).prediction === answer),
      );
    const possible = classes.filter(mayWin);
    return anyOf(possible.map((answer) => `(= ${result} ${smt.constant(answer, type).value})`));
  };
}

function scoreFact(outline: ModelOutline, name = outline.scoreNames[0]): Fact {
  const place = outline.scoreNames.indexOf(name);
  const base = outline.classes
    ? 0
    : Math.abs(outline.decode(outline.scoreNames.map(() => 0)).scores[name]);
  return (boxes, result) => {
    const scores = boxes.flatMap((box) =>
      cornersOf(box, place).map((corner) => outline.decode(corner).scores[name]),
    );
    if (!scores.every(Number.isFinite)) return "true";
    // Z3 is faster with short numbers.
    const widened = (end: number, side: number): number =>
      Number((end + side * (WOBBLE * (Math.abs(end) + base) + 1e-30)).toPrecision(11));
    return between(result, widened(Math.min(...scores), -1), widened(Math.max(...scores), 1));
  };
}
