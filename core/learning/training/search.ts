import { countTo, Random, ReckonError, sum } from "../../base";
import { shareDataset } from "../dataset/dataset";
import { spreadOf } from "../dataset/spread";
import { kindOf, type KindSettings } from "../kinds/kinds";
import { learnsThreshold } from "../model/cutoff";
import type { ModelOutput } from "../model/model";
import { LEAST_SHARE } from "../predict/decode";
import { isOver, TrainingControl } from "./control";
import { type Answers, heldAnswers, rowLosses } from "./heldLoss";
import { makePlan, type PlanRequest } from "./plan";
import type { TrainingSettings } from "./settings";
import { shapeOf } from "./shape";
import { runTrials, type Threads, type TrialPlan } from "./threads";
import { LEAST_VALIDATED_ROWS, validationOf } from "./validation";

export interface SearchTrial {
  /** The order in which it was started. Trial 0 is the settings that were given. */
  number: number;
  settings: KindSettings;
  validationLoss: number;
  epochs: number;
  /** False if the time ran out first. */
  isComplete: boolean;
}

export interface SearchRequest extends PlanRequest {
  seconds: number;
  mostTrials?: number;
}

export interface SearchOptions {
  threads?: Threads;
  control?: TrainingControl;
  onTrial?: (trial: SearchTrial) => void;
}

export interface SearchResult {
  /** The given settings with the chosen trial's laid over them: ready for `train`. */
  settings: TrainingSettings;
  /** The best first. */
  trials: SearchTrial[];
  /** A trial's number: 0 unless another was clearly better. */
  chosen: number;
}

/**
 * Tries settings at random, on every thread, until the time is up. All are judged on the same
 * validation rows, taken from the training rows: a holdout or a test table plays no part.
 */
export async function findSettings(
  request: SearchRequest,
  { threads, control = new TrainingControl(), onTrial }: SearchOptions = {},
): Promise<SearchResult> {
  const { seconds, from } = request;
  if (!(Number.isFinite(seconds) && seconds > 0)) {
    throw new ReckonError(`A search needs a number of seconds above 0, not ${seconds}.`);
  }
  if (from)
    throw new ReckonError(
      "A model that goes on training keeps its structure, so there is no search.",
    );
  const deadline = Date.now() + 1000 * seconds;
  // Trials see only the sample of a huge file.
  const plan = makePlan({ ...request, rest: request.rest && { ...request.rest, rowCount: 0 } });
  const rows = plan.training;
  if (rows.length < LEAST_VALIDATED_ROWS) {
    throw new ReckonError(
      `Comparing settings needs at least ${LEAST_VALIDATED_ROWS} training rows.`,
    );
  }
  const base = plan.decide(rows.length).recipe;
  const kind = kindOf(base.algorithm);
  if (!kind.vary) throw new ReckonError(`${base.algorithm} has no settings to search among.`);
  const { inputs } = plan;
  const dataset = shareDataset(plan.dataset);
  const job = { dataset, rows, inputs, recipe: base };
  const validation = validationOf(job);
  const shape = shapeOf(dataset, inputs, rows.length);
  const random = new Random(base.seed);
  const judged: Judged[] = [];
  let started = 0;
  const next: TrialPlan["next"] = () => {
    if (started > 0 && (isOver({ control, deadline }) || started === request.mostTrials))
      return undefined;
    const number = started++;
    const settings = kind.vary!(base, shape, number === 0 ? undefined : random);
    const recipe = { ...base, ...settings };
    return {
      task: { ...job, recipe, held: new Int32Array(0), deadline, control: control.buffer },
      failed: () => undefined, // a rate that diverges is only a bad guess
      done({ history, ending, output, heldOutputs }) {
        if (!heldOutputs) return;
        const answers = heldAnswers({ ...job, validation }, output);
        const losses = lossesOf(answers, heldOutputs, output, base.algorithm);
        const validationLoss = sum(losses) / losses.length;
        if (!Number.isFinite(validationLoss)) return;
        const isComplete = ending !== "stopped";
        const trial = { number, settings, validationLoss, epochs: history.length, isComplete };
        judged.push({ trial, losses });
        onTrial?.(trial);
      },
    };
  };
  await runTrials({ next }, threads);
  judged.sort(
    ({ trial: a }, { trial: b }) => a.validationLoss - b.validationLoss || a.number - b.number,
  );
  const chosen = choose(judged);
  // A candidate's own setting would otherwise ask for that kind alone.
  const algorithm = kind.candidates && chosen?.number ? { algorithm: base.algorithm } : {};
  return {
    settings: { ...request.settings, ...algorithm, ...chosen?.settings },
    trials: judged.map(({ trial }) => trial),
    chosen: chosen?.number ?? 0,
  };
}

interface Judged {
  trial: SearchTrial;
  /** Of each validation row. */
  losses: Float64Array;
}

/**
 * The best trial that clearly beats the given settings, or else theirs. The best of many equal ones
 * leads by about √(2 ln count) standard errors through luck alone, so it takes one more than that.
 */
function choose(judged: Judged[]): SearchTrial | undefined {
  const given = judged.find(({ trial }) => trial.number === 0);
  if (!given) return judged.at(0)?.trial;
  if (!given.trial.isComplete) return given.trial;
  const needed = 1 + Math.sqrt(2 * Math.log(judged.length));
  const better = judged.find(({ trial, losses }) => {
    const gains = losses.map((loss, row) => given.losses[row] - loss);
    const { mean, deviation } = spreadOf(gains, countTo(gains.length));
    return trial.isComplete && mean > (needed * deviation) / Math.sqrt(gains.length);
  });
  return (better ?? given).trial;
}

/** Each row's loss under the scores that the model would give. */
function lossesOf(
  answers: Answers,
  outputs: Float64Array,
  output: ModelOutput,
  algorithm: string,
): Float64Array {
  if (output.task === "multilabel" && learnsThreshold(algorithm))
    return rankingLosses(answers, outputs);
  if (output.task !== "classification") return rowLosses(answers, outputs);
  const { normalise, temperature = 1 } = output;
  return rowLosses(
    answers,
    outputs.map((value) =>
      normalise === "share" ? Math.log(value + LEAST_SHARE) : value / temperature,
    ),
  );
}

/** For scores that only rank: the mean of e^(other − own) over each row's own and other labels. */
function rankingLosses({ truth, outputs, counts }: Answers, scores: Float64Array): Float64Array {
  return counts.map((_, row) => {
    let [own, other, owned] = [0, 0, 0];
    for (let at = row * outputs; at < (row + 1) * outputs; at++) {
      if (truth[at]) own += Math.exp(-scores[at]);
      else other += Math.exp(scores[at]);
      owned += truth[at];
    }
    return (own * other) / (owned * (outputs - owned) || 1);
  });
}
