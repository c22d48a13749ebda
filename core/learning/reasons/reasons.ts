// From a body's effects on its outputs to reasons for a prediction. Exports embed this file.
import { ReckonError, suggestName } from "../../base";
import { formatDate } from "../../data";
import { type ClassOutput, type ModelInput, type ModelOutput, scoreNames } from "../model/model";
import { chooseClass, LEAST_SHARE, toScores } from "../predict/decode";

export interface Reason {
  /** An input of the model, which may be derived from other columns. */
  column: string;
  /** A date is ISO 8601 text, and a gap is null. */
  value: number | string | null;
  /** On the log-odds of a class, a target's value or a label's score. Above 0 is in favour. */
  effect: number;
}

export interface ReasonOptions {
  /** How many reasons each row gets. */
  reasons?: number;
  /** The class, label or target to give them for. */
  positive?: string;
}

/** The steps in which the way from the mean outputs to a row's is followed. */
const STEPS = 16;

export function checkReasonCount(count: number): void {
  if (Number.isInteger(count) && count >= 0) return;
  throw new ReckonError(`The number of reasons must be a whole number from 0, but is ${count}.`);
}

/**
 * A function from a row's scores to the one that is explained: the named one, or else the model's
 * positive class, the predicted class, the best label or the first target.
 */
export function scoreChooser(
  output: ModelOutput,
  name?: string,
): (scores: ArrayLike<number>) => number {
  if (name !== undefined) {
    const names = scoreNames(output);
    const position = names.indexOf(String(name));
    if (position >= 0) return () => position;
    const noun = { classification: "class", regression: "target", multilabel: "label" };
    throw new ReckonError(`The model has no ${noun[output.task]} "${name}".`, {
      hint: suggestName(String(name), names),
    });
  }
  if (output.task === "regression") return () => 0;
  if (output.task === "multilabel") return (scores) => chooseClass(scores, {});
  return (scores) => output.positive?.index ?? chooseClass(scores, output);
}

/** What the effects on a score are measured in. It completes "Each input moved". */
export function measureOf(output: ModelOutput, score: number): string {
  const name = scoreNames(output)[score];
  if (output.task === "regression") return name;
  return `the ${output.task === "classification" ? "log-odds" : "score"} of ${name}`;
}

/** Each input's effect on one score. They add up to its measure for the row, less `mean`. */
export function effectsOnScore(
  output: ModelOutput,
  outputs: readonly number[],
  onOutputs: Float64Array,
  score: number,
): { effects: Float64Array; mean: number } {
  const width = outputs.length;
  const moves = outputs.map(() => 0);
  for (let at = 0; at < onOutputs.length; at++) moves[at % width] += onOutputs[at];
  const { weights, value } =
    output.task === "classification"
      ? logOddsWeights(output, outputs, moves, score)
      : valueWeights(output, outputs, moves, score);
  const effects = new Float64Array(onOutputs.length / width);
  let mean = value;
  for (let input = 0; input < effects.length; input++) {
    for (let at = 0; at < width; at++) {
      effects[input] += weights[at] * onOutputs[input * width + at];
    }
    mean -= effects[input];
  }
  return { effects, mean };
}

/** A score's measure for the row, and how much of each output's move goes into it. */
interface Weighting {
  value: number;
  weights: number[];
}

function valueWeights(
  output: ModelOutput,
  outputs: readonly number[],
  moves: number[],
  score: number,
): Weighting {
  const move = Math.abs(moves[score]) > 1e-6 ? moves[score] : 1e-6;
  const before = outputs.map((each, at) => (at === score ? each - move : each));
  const value = toScores(output, outputs)[score];
  const slope = (value - toScores(output, before)[score]) / move;
  return { value, weights: moves.map((_, at) => (at === score ? slope : 0)) };
}

/**
 * Log-odds are a class's logit less the logarithm of its rivals' total. Each rival weighs by its
 * share of that total, averaged over the way from the mean logits to the row's.
 */
function logOddsWeights(
  output: ClassOutput,
  outputs: readonly number[],
  outputMoves: number[],
  score: number,
): Weighting {
  const { normalise, temperature = 1, priors } = output;
  const logits = outputs.map((each, at) =>
    normalise === "share"
      ? Math.log(each + LEAST_SHARE)
      : each / temperature + Math.log(priors?.[at] ?? 1),
  );
  const moves = outputMoves.map((move) => move / temperature);
  const shares = logits.map(() => 0);
  const logTotalAt = (back: number): number => {
    const moved = logits.map((logit, at) => (at === score ? -Infinity : logit - back * moves[at]));
    const largest = moved.reduce((most, each) => Math.max(most, each));
    let total = 0;
    moved.forEach((each, at) => (total += shares[at] = Math.exp(each - largest)));
    shares.forEach((share, at) => (shares[at] = share / total));
    return largest + Math.log(total);
  };
  const rivals = logits.map(() => 0);
  const steps = logits.length > 2 ? STEPS : 1;
  for (let step = 0; step < steps; step++) {
    logTotalAt((step + 0.5) / steps);
    shares.forEach((share, at) => (rivals[at] += share / steps));
  }
  // What the steps miss is made up for by shifting weight between rivals that moved differently.
  const total = logTotalAt(0);
  const move = rivals.reduce((all, share, at) => all + share * moves[at], 0);
  const spread = rivals.reduce((all, share, at) => all + share * (moves[at] - move) ** 2, 0);
  const tilt = spread > 1e-12 ? (total - logTotalAt(1) - move) / spread : 0;
  return {
    value: logits[score] - total,
    weights: rivals.map(
      (share, at) => (+(at === score) - share * (1 + tilt * (moves[at] - move))) / temperature,
    ),
  };
}

/** The inputs with the `count` largest effects, for or against, largest first. */
export function largestFirst(effects: Float64Array, count: number): number[] {
  const order: number[] = [];
  for (let input = 0; input < effects.length; input++) {
    const size = Math.abs(effects[input]);
    let place = order.length;
    while (place > 0 && Math.abs(effects[order[place - 1]]) < size) place--;
    if (place < count) order.splice(place, 0, input);
    if (order.length > count) order.pop();
  }
  return order;
}

/** A body's value as the user knows it. `unseen` is the cell, if its category is a new one. */
export function valueForUser(input: ModelInput, value: number, unseen?: unknown): Reason["value"] {
  if (input.type !== "category") {
    if (Number.isNaN(value)) return null;
    return input.type === "date" ? formatDate(Math.trunc(value)) : value;
  }
  const category = (input.categories[value] ?? unseen) as string | number | undefined;
  if (category === undefined) return null;
  return input.numeric && Number.isFinite(+category) ? +category : String(category).trim();
}
