import { sum } from "../../base";
import { classSizes } from "../dataset/dataset";
import type { Fit, FitJob } from "../kinds/kind";
import type { ModelOutput } from "../model/model";
import { type Answers, heldAnswers, rowLosses } from "./heldLoss";

/** How far from 0 the logarithm of a temperature is expected to be. Few rows then move it little. */
const EXPECTED_SPREAD = 0.15;
const FARTHEST = 2;
const GOLDEN = (Math.sqrt(5) - 1) / 2;

/** The fit's output, made so that its scores for classes are probabilities. */
export function calibrated(job: FitJob, { output, heldOutputs }: Fit): ModelOutput {
  if (output.task !== "classification" || output.normalise !== "softmax") return output;
  // A model that goes on training may have seen the held rows, which would make it too bold.
  const temperature =
    heldOutputs && !job.from
      ? temperatureFor(heldAnswers(job, output), heldOutputs)
      : output.temperature;
  const sizes = job.recipe.balance ? classSizes(job.dataset, job.rows) : undefined;
  const priors = sizes?.map((size) => (size || 1) / job.rows.length);
  const made = { ...output, ...(temperature && { temperature }) };
  if (priors) made.priors = priors;
  else delete made.priors;
  return made;
}

/** What to divide the outputs by, for the least log loss. */
export function temperatureFor(answers: Answers, outputs: Float64Array): number {
  const lossAt = (logarithm: number): number => {
    const factor = Math.exp(-logarithm);
    const losses = rowLosses(
      answers,
      outputs.map((value) => value * factor),
    );
    return sum(losses) + (logarithm / EXPECTED_SPREAD) ** 2 / 2;
  };
  // A golden-section search, in which `best` lies between the other two.
  let [near, best, far] = [-FARTHEST, FARTHEST * (1 - 2 * GOLDEN), FARTHEST];
  let least = lossAt(best);
  while (Math.abs(far - near) > 2e-3) {
    const tried = near + GOLDEN * (far - near);
    const loss = lossAt(tried);
    if (loss < least) [near, best, least] = [best, tried, loss];
    else [near, far] = [tried, near];
  }
  return Number(Math.exp(best).toPrecision(3));
}
