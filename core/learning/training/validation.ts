import { clamp, Random } from "../../base";
import { classSizes, type Dataset } from "../dataset/dataset";
import { foldsOf, holdOut, type Split } from "../dataset/splits";
import type { FitJob } from "../kinds/kind";

export const LEAST_VALIDATED_ROWS = 20;
const FEW_ROWS = 2500;
const ENOUGH_HELD = 1000;
const MOST_HELD = 20_000;
const FOLDS = 5;

/** Folds of a small table, which cannot spare rows, or one share of a larger one. */
export function validationOf({ dataset, rows, recipe }: Omit<FitJob, "validation">): Split[] {
  if (rows.length < LEAST_VALIDATED_ROWS) return [];
  const random = recipe.split === "random" ? new Random(recipe.seed + 1) : undefined;
  const fold = random && rows.length < FEW_ROWS && foldsOf(dataset, rows, FOLDS, random);
  const splits = fold
    ? Array.from({ length: FOLDS }, (_, index) => fold(index))
    : [holdOut(dataset, rows, heldCount(rows.length), random)];
  return splits.map((split) => fair(dataset, split)).filter(({ held }) => held.length > 0);
}

/** A tenth, or up to a fifth where a tenth would say too little. */
function heldCount(rows: number): number {
  return Math.ceil(clamp(rows / 10, Math.min(ENOUGH_HELD, rows / 5), MOST_HELD));
}

/** Moves to training the held rows of any class that it lacks, which no epoch could get right. */
function fair(dataset: Dataset, { training, held }: Split): Split {
  if (dataset.goal.task !== "classification") return { training, held };
  const sizes = classSizes(dataset, training);
  const isKnown = (row: number): boolean => sizes[dataset.truth[row]] > 0;
  const unknown = held.filter((row) => !isKnown(row));
  if (unknown.length === 0) return { training, held };
  return { training: Int32Array.from([...training, ...unknown]), held: held.filter(isKnown) };
}
