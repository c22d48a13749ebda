import { ReckonError } from "../../../../base/errors";
import { clamp } from "../../../../base/numbers";
import { Random } from "../../../../base/random";
import { scoreRows } from "../../../evaluation/scorer";
import type { BatchWork } from "../kernels/batchThreads";
import type { Model, ModelInput } from "../../../model/model";
import { type Dataset, truthAt } from "../../../dataset/dataset";
import { TRAINERS } from "../trainers/trainers";
import { type Course, type CourseOptions, Epochs } from "./epochs";
import { fitThreshold } from "./labelThreshold";
import { Lessons, type Overflow } from "./lessons";
import { learnableRows } from "./loadExamples";
import { newModel } from "./newModel";
import { Pacer } from "../../../training/pacer";
import type { Recipe } from "../../../training/settings";

/** Below this many multiplications a batch, threads would mostly wait for each other. */
const SHARED_BATCH_WORK = 2_000_000;
const THRESHOLD_ROWS = 20_000;
const THRESHOLD_WORK = 1e9;

export interface FitJob {
  dataset: Dataset;
  rows: Int32Array;
  recipe: Recipe;
  /** The inputs, if they have been fitted on `rows` already. */
  inputs?: ModelInput[];
  /** A model to go on from, with its preprocessing. */
  from?: Model;
}

export interface FitOptions extends CourseOptions {
  /** Asks other threads to help with batches. */
  recruit?: (task: BatchWork) => void;
  overflow?: Overflow;
  /** The most floats of encoded rows to hold at once. */
  residentFloats?: number;
}

export interface Fit extends Omit<Course, "layers"> {
  model: Model;
}

/** Trains one model on `rows`. */
export async function fit(job: FitJob, options: FitOptions): Promise<Fit> {
  const { dataset, rows, recipe, from } = job;
  const { overflow, residentFloats, recruit } = options;
  const random = new Random(recipe.seed);
  const start = from ?? newModel(job, random);
  if (learnableRows(start, dataset, rows).length === 0) {
    throw new ReckonError(
      `Every training row has all of the labels or none, so ${recipe.algorithm} cannot rank them.`,
      {
        hint: "Choose another algorithm (--algorithm adam).",
      },
    );
  }
  const lessons = new Lessons({ ...job, model: start, random, overflow, residentFloats });
  try {
    const work = recipe.batch * lessons.pupils[0].learner.network.layout.count;
    const isShared = recipe.batch >= 32 && work >= SHARED_BATCH_WORK;
    if (recruit && isShared) recruit(lessons.workspace.threads.invite());
    const { layers, ...course } = await new Epochs(lessons, recipe, options).run();
    return { ...course, model: await withThreshold({ ...start, layers }, job) };
  } finally {
    lessons.workspace.close();
  }
}

async function withThreshold(model: Model, { dataset, rows }: FitJob): Promise<Model> {
  const { algorithm, output } = model;
  if (!TRAINERS[algorithm].fitsThreshold || output.task !== "multilabel") return model;
  const labels = output.labels.length;
  const affordable = clamp(THRESHOLD_WORK / (labels * labels), labels, THRESHOLD_ROWS);
  const step = Math.ceil(rows.length / affordable);
  const sample = rows.filter((_, index) => index % step === 0);
  const scores = await scoreRows(model, dataset.columns, sample, new Pacer());
  const threshold = fitThreshold(scores, truthAt(dataset, sample), labels);
  return { ...model, output: { ...output, threshold } };
}
