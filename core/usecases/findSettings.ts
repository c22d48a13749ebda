import { ReckonError } from "../base/errors";
import { clamp } from "../base/numbers";
import { Random } from "../base/random";
import { shareDataset } from "../learning/dataset/dataset";
import { TRAINERS } from "../learning/kinds/network/trainers/trainers";
import { TrainingControl } from "../learning/training/control";
import { makePlan, type PlanRequest } from "../learning/training/plan";
import type { Recipe, TrainingSettings } from "../learning/training/settings";
import { runTrials, type Threads, type TrialPlan } from "../learning/training/threads";
import { LEAST_VALIDATED_ROWS } from "../learning/training/validation";

const USUAL_PATIENCE = 20;
const LARGEST_LAYER = 512;

export type TriedSettings = Pick<
  Recipe,
  "hidden" | "activation" | "rate" | "decay" | "batch" | "patience"
>;

export interface SearchTrial {
  /** The order in which it was started. Trial 0 is the settings that were given. */
  number: number;
  settings: TriedSettings;
  validationLoss: number;
  epochs: number;
  /** False if the time ran out first. */
  isComplete: boolean;
}

export interface SearchRequest extends Pick<PlanRequest, "table" | "settings" | "test"> {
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
  const deadline = Date.now() + 1000 * request.seconds;
  const plan = makePlan(request);
  const rows = plan.training;
  if (rows.length < LEAST_VALIDATED_ROWS) {
    throw new ReckonError(
      `Comparing settings needs at least ${LEAST_VALIDATED_ROWS} training rows.`,
    );
  }
  const given = plan.recipeFor(rows.length);
  const base = { ...given, patience: given.patience || USUAL_PATIENCE };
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
    const { hidden, activation, rate, decay, batch, patience } =
      number === 0 ? base : vary(base, random);
    const settings = {
      hidden,
      activation,
      rate,
      decay,
      batch: Math.min(batch, rows.length),
      patience,
    };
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

function vary(base: Recipe, random: Random): Recipe {
  const pick = <Item>(...items: Item[]): Item => items[random.below(items.length)];
  const scaled = (value: number, most: number): number =>
    Number((value * Math.exp(random.between(-1, 1) * Math.log(most))).toPrecision(2));
  const width = clamp(Math.round(scaled(base.hidden[0] ?? 32, 3)), 2, LARGEST_LAYER);
  const rate = scaled(base.rate, 5);
  if (TRAINERS[base.algorithm].update === "online") {
    return { ...base, hidden: [width], rate, decay: Math.min(1, scaled(base.decay, 10)) };
  }
  return {
    ...base,
    hidden: pick([width], [width], [width, Math.ceil(width / 2)], [width, width]),
    activation: pick("relu", "relu", "relu", "tanh"),
    rate,
    decay: scaled(base.decay || 0.001, 50),
    batch: Math.ceil(base.batch * pick(0.5, 1, 1, 2, 4)),
  };
}
