import { Random } from "../../base";
import { classSizes, type Dataset } from "../dataset/dataset";
import { foldsOf, holdOut, type Split } from "../dataset/splits";
import type { FitJob, Recipe } from "../kinds/kind";

export const LEAST_VALIDATED_ROWS = 20;
const FEW_ROWS = 1000;
const MANY_ROWS = 10_000;
const MOST_HELD = 20_000;
const FOLDS = 5;
/** Beyond this many inputs and outputs an epoch, extra models would be felt. */
const CHEAP_EPOCH = 3_000_000;

/** Folds of a small table, which cannot spare rows, or one share of a larger one. */
export function validationOf({ dataset, rows, recipe }: Omit<FitJob, "validation">): Split[] {
  if (rows.length < LEAST_VALIDATED_ROWS) return [];
  const random = recipe.split === "random" ? new Random(recipe.seed + 1) : undefined;
  const fold = random && rows.length < FEW_ROWS && foldsOf(dataset, rows, FOLDS, random);
  const splits = fold
    ? Array.from({ length: FOLDS }, (_, index) => fold(index))
    : [holdOut(dataset, rows, Math.min(MOST_HELD, Math.ceil(rows.length / 10)), random)];
  return splits.map((split) => fair(dataset, split)).filter(({ held }) => held.length > 0);
}

/**
 * How the best epoch is found. A large table simply holds rows out. A smaller one cannot spare
 * them, and a tenth of it says little: its model learns from every row, in step with scouts,
 * copies that each hold some rows out, and it keeps the epoch at which the scouts did best.
 */
interface ValidationPlan {
  main: Split;
  scouts: Split[];
}

export function planValidation(
  dataset: Dataset,
  rows: Int32Array,
  recipe: Recipe<{ patience: number }>,
  unitCount: number,
): ValidationPlan {
  const all = { training: rows, held: new Int32Array(0) };
  if (recipe.patience === 0 || rows.length < LEAST_VALIDATED_ROWS) return { main: all, scouts: [] };
  const random = recipe.split === "random" ? new Random(recipe.seed + 1) : undefined;
  // The model's size plays no part, so that a search judges all on the same rows.
  const work = rows.length * unitCount;
  if (random && rows.length < FEW_ROWS && work * FOLDS < CHEAP_EPOCH) {
    const fold = foldsOf(dataset, rows, FOLDS, random);
    const scouts = Array.from({ length: FOLDS }, (_, index) => fair(dataset, fold(index)));
    return { main: all, scouts };
  }
  const count = Math.min(MOST_HELD, Math.ceil(rows.length / 10));
  const split = fair(dataset, holdOut(dataset, rows, count, random));
  if (split.held.length === 0) return { main: all, scouts: [] };
  const hasScout = rows.length < MANY_ROWS && work < CHEAP_EPOCH;
  return hasScout ? { main: all, scouts: [split] } : { main: split, scouts: [] };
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
