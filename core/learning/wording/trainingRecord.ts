import type { Metrics } from "../evaluation/metrics";
import type { EpochRecord } from "../kinds/network/training/epochs";
import type { Recipe, TrainingSettings } from "../training/settings";

/** As much of a stored run of training as is put into words. Times are milliseconds since 1970. */
export interface TrainingRecord {
  endedAt: number;
  data: { name: string; createdAt?: number };
  test?: { name: string };
  settings: TrainingSettings;
  continued: boolean;
  edited: boolean;
  report: {
    inputs: string[];
    recipe: Recipe;
    trainingRows: number;
    epochs: number;
    bestEpoch: number;
    history: EpochRecord[];
    seconds: number;
    judgedOn: "holdout" | "folds" | "test" | "none";
    metrics: Metrics | null;
    baseline: Metrics | null;
    warnings: string[];
  };
}
