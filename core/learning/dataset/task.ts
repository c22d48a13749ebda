// Whether a target of whole numbers is classes or a value. Its name, the spacing and the shares of
// its numbers, and whether the inputs follow their order are the evidence.
import { countTo, Random, sum } from "../../base";
import { type Column, MOST_DISCRETE_VALUES, type NumericColumn } from "../../data";
import { wordsOf } from "./inputColumns";

const MOST_NAMELESS_CODES = 100;
const ROWS_A_CODE = 4;
/** With fewer numbers than this, their order and their shares say little. */
const LEAST_LEVELS = 5;
const SAMPLED_ROWS = 5000;
const MOST_COMPARED = 50;

const CLASS_WORD =
  /^(class|classes|labels?|codes?|types?|kind|category|categories|cat|id|account|acct|ledger|digits?|letter|group|cluster|segment|species|status|state|zip|postcode|department|dept|region|diagnosis|cultivar|variety)$/;
const QUANTITY_WORD =
  /^(count|cnt|qty|quantity|amount|total|sum|price|cost|fee|salary|income|age|size|length|width|height|weight|duration|children|people)$/;
const GRADE_WORD = /^(rating|grade|quality|score|level|stage|rank|priority|severity|stars)$/;
const NUMBER_WORD = /^(n|no|nr|nb|num|number)$/;
const PLURAL = /^(?!(target|output|outcome|result|value)s).{2,}[^siu]s$/;

export interface TaskChoice {
  task: "classification" | "regression";
  /** Completes "because". Absent where nobody would expect the other task. */
  reason?: string;
  /** The evidence does not settle it. */
  isUnclear?: boolean;
}

function hintIn(name: string): "classes" | "quantity" | "grade" | undefined {
  const words = wordsOf(name);
  if (words.length > 1 && NUMBER_WORD.test(words[0])) return "quantity";
  const last = words.findLast((word) => !NUMBER_WORD.test(word)) ?? "";
  if (CLASS_WORD.test(last)) return "classes";
  if (GRADE_WORD.test(last)) return "grade";
  return QUANTITY_WORD.test(last) || PLURAL.test(last) ? "quantity" : undefined;
}

/** `levels` are the target's distinct values, all whole. `inputs` may explain it. */
export function taskOfWholeNumbers(
  target: NumericColumn,
  levels: number[],
  inputs: readonly Column[],
): TaskChoice {
  const count = levels.length;
  if (count <= 2) return { task: "classification" };
  const isFew = count <= MOST_DISCRETE_VALUES;
  const hint = hintIn(target.name);
  // Classes recur: six rows with six different whole numbers are measurements.
  if (target.values.length < count * (isFew ? 2 : ROWS_A_CODE)) return { task: "regression" };
  if (hint === "classes")
    return { task: "classification", reason: isFew ? undefined : "its name marks them as codes" };
  if (hint === "quantity" && count === 3) return { task: "classification", isUnclear: true };
  if (hint === "quantity")
    return { task: "regression", reason: isFew ? "its name marks them as a quantity" : undefined };
  if (!isFew && (hint === "grade" || count > MOST_NAMELESS_CODES)) return { task: "regression" };
  if (count < LEAST_LEVELS) return { task: "classification" };

  levels.sort((a, b) => a - b);
  const order = orderIn(target, levels, inputs);
  const span = levels[count - 1] - levels[0] + 1;
  if (isFew) {
    if (hint === "grade") return { task: "classification", isUnclear: order !== "none" };
    const isRun = span <= count + 2;
    const peak = isRun ? peakOf(target, levels) : undefined;
    const tapers = peak !== undefined;
    if (tapers && peak > 0 && count > LEAST_LEVELS)
      return { task: "regression", reason: "they are spread as a count is" };
    if (order === "followed" && isRun && (tapers || count > LEAST_LEVELS))
      return { task: "regression", reason: "they count up, and the inputs rise or fall with them" };
    return {
      task: "classification",
      isUnclear: order === "followed" || (tapers && order !== "none"),
    };
  }
  const steps = new Set(levels.slice(1).map((level, at) => level - levels[at]));
  const digits = new Set(levels.map((level) => String(level).length));
  const areSpaced = span > 3 * count && levels[0] >= 0;
  const lookLikeCodes = areSpaced && digits.size === 1 && levels[0] >= 100;
  if (areSpaced && order === "none")
    return {
      task: "classification",
      reason: "they are spaced as codes, and their order means nothing",
    };
  if (lookLikeCodes && steps.size > 1 && (order === "unknown" || levels[0] >= 1000))
    return { task: "classification", isUnclear: true };
  return {
    task: "regression",
    isUnclear: order === "none" && peakOf(target, levels) === undefined,
  };
}

/** The commonest level's place, if the shares fall from it to thin tails, as those of a count do. */
function peakOf({ values }: NumericColumn, levels: number[]): number | undefined {
  const counts = new Map<number, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  const sizes = levels.map((level) => counts.get(level)!);
  const peak = sizes.indexOf(Math.max(...sizes));
  const falls = sizes.every((size, at) => {
    const inner = sizes[at + Math.sign(peak - at)];
    return size <= inner + 2 * Math.sqrt(inner);
  });
  return falls && sizes[sizes.length - 1] < sizes[peak] / 4 ? peak : undefined;
}

/** Whether a straight line through the levels explains what the inputs' means differ by. */
function orderIn(
  target: NumericColumn,
  levels: number[],
  inputs: readonly Column[],
): "followed" | "none" | "unknown" {
  const places = new Map(levels.map((level, place) => [level, place]));
  const rows = new Random(1).shuffle(countTo(target.values.length)).subarray(0, SAMPLED_ROWS);
  const readers = inputs
    .slice(0, MOST_COMPARED)
    .flatMap((column) =>
      column.type === "text"
        ? column.dictionary
            .slice(0, 8)
            .map((_, code) => (row: number) => +(column.codes[row] === code))
        : [(row: number) => column.values[row]],
    );
  let [between, along] = [0, 0];
  for (const read of readers) {
    const known = rows.filter((row) => places.has(target.values[row]) && !Number.isNaN(read(row)));
    const centred = (valueAt: (row: number) => number): Float64Array => {
      const values = Float64Array.from(known, valueAt);
      const mean = sum(values) / values.length;
      return values.map((value) => value - mean);
    };
    const placeAt = (row: number): number => places.get(target.values[row])!;
    const [xs, ys] = [centred(read), centred(placeAt)];
    const [sums, sizes] = [levels.map(() => 0), levels.map(() => 0)];
    known.forEach((row, at) => {
      sums[placeAt(row)] += xs[at];
      sizes[placeAt(row)]++;
    });
    const squares = sum(xs.map((x) => x * x));
    const explained = sum(sums.map((total, place) => total ** 2 / (sizes[place] || 1))) / squares;
    const byChance = (levels.length - 1) / known.length;
    if (!(explained > Math.min(0.9, 3 * byChance))) continue;
    between += explained - (1 - explained) * byChance;
    along += sum(xs.map((x, at) => x * ys[at])) ** 2 / squares / sum(ys.map((y) => y * y));
  }
  if (between === 0) return "unknown";
  return along > 0.8 * between ? "followed" : along < 0.5 * between ? "none" : "unknown";
}
