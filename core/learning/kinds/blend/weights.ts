import { sum } from "../../../base";
import { type Answers, rowLosses } from "../../training/heldLoss";

/** Mixtures are tried in steps of one in this many. */
const STEPS = 10;
/** A smaller part is not worth its size and its time. */
const LEAST_WEIGHT = 0.075;
/** Held rows also chose when to stop, so they count as this many times fewer. */
const DOUBT = 2;
/** In log-likelihood, for a mean of several bodies: held outputs show only how good one is. */
const HEAD_START = 3;

export function mix(outputs: Float64Array[], weights: number[]): Float64Array {
  const mixed = new Float64Array(outputs[0].length);
  outputs.forEach((own, index) => {
    for (let at = 0; at < mixed.length; at++) mixed[at] += weights[index] * own[at];
  });
  return mixed;
}

/** Every way to deal `total` among `count`. */
function deals(total: number, count: number): number[][] {
  if (count === 1) return [[total]];
  return Array.from({ length: total + 1 }, (_, first) =>
    deals(total - first, count - 1).map((rest) => [first, ...rest]),
  ).flat();
}

/**
 * Weights for the candidates' held outputs, in hundredths that add up to 1. They are the mean of all
 * mixtures, each counting by its likelihood: many rows settle on the best, and few stay near even.
 */
export function weightsFor(
  answers: Answers,
  outputs: Float64Array[],
  areMeans: boolean[] = [],
): number[] {
  const mixtures = deals(STEPS, outputs.length).map((deal) => deal.map((share) => share / STEPS));
  const losses = mixtures.map((weights) => sum(rowLosses(answers, mix(outputs, weights))));
  const least = Math.min(...losses);
  const variance = answers.task === "regression" ? (2 * least) / answers.counts.length : 1;
  const chances = mixtures.map((weights, at) => {
    const behind = losses[at] === least ? 0 : (losses[at] - least) / variance / DOUBT;
    return Math.exp(HEAD_START * sum(weights.filter((_, own) => areMeans[own])) - behind);
  });
  const means = outputs.map(
    (_, at) => sum(mixtures.map((weights, index) => weights[at] * chances[index])) / sum(chances),
  );
  const kept = means.map((mean) => (mean < LEAST_WEIGHT ? 0 : mean));
  const hundredths = kept.map((mean) => Math.round((100 * mean) / sum(kept)));
  hundredths[kept.indexOf(Math.max(...kept))] += 100 - sum(hundredths);
  return hundredths.map((share) => share / 100);
}
