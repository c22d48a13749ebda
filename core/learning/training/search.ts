import { Random, ReckonError } from "../../base";
import { shareDataset } from "../dataset/dataset";
import { kindOf, type KindSettings } from "../kinds/kinds";
import { TrainingControl } from "./control";
import { makePlan, type PlanRequest } from "./plan";
import type { TrainingSettings } from "./settings";
import { runTrials, type Threads, type TrialPlan } from "./threads";
import { LEAST_VALIDATED_ROWS } from "./validation";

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
  /** The given settings with the best trial's laid over them: ready for `train`. */
  settings: TrainingSettings;
  /** The best first. */
  trials: SearchTrial[];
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
  const common = {
    dataset: shareDataset(plan.dataset),
    rows,
    inputs: plan.inputs,
    held: new Int32Array(0),
    deadline,
  };
  const random = new Random(base.seed);
  const trials: SearchTrial[] = [];
  let started = 0;
  const next: TrialPlan["next"] = () => {
    const isOver = Date.now() >= deadline || control.isStopped || started === request.mostTrials;
    if (isOver && started > 0) return undefined;
    const number = started++;
    const settings = kind.vary!(base, rows.length, number === 0 ? undefined : random);
    return {
      task: { ...common, recipe: { ...base, ...settings }, control: control.buffer },
      failed: () => undefined, // a rate that diverges is only a bad guess
      done({ history, bestEpoch, ending }) {
        const validationLoss = history.at(bestEpoch - 1)?.validationLoss;
        if (typeof validationLoss !== "number") return;
        const isComplete = ending !== "stopped";
        const trial = { number, settings, validationLoss, epochs: history.length, isComplete };
        trials.push(trial);
        onTrial?.(trial);
      },
    };
  };
  await runTrials({ next }, threads);
  trials.sort((a, b) => a.validationLoss - b.validationLoss || a.number - b.number);
  return { settings: { ...request.settings, ...trials[0]?.settings }, trials };
}
