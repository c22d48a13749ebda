import { ReckonError } from "../../../../base/errors";
import { clamp } from "../../../../base/numbers";
import { Random } from "../../../../base/random";
import { outputCount, truthAt } from "../../../dataset/dataset";
import { rowEncoder } from "../../../dataset/encodeRows";
import { scoreWith } from "../../../evaluation/scorer";
import type { ModelOutput } from "../../../model/model";
import type { Fit, FitJob, FitOptions } from "../../kind";
import { kernelScorer } from "../kernels/workspace";
import type { NetworkBody, NetworkModel } from "../layers";
import type { NetworkSettings } from "../settings";
import { TRAINERS } from "../trainers";
import { Epochs } from "./epochs";
import { fitThreshold } from "./labelThreshold";
import { Lessons } from "./lessons";
import { learnableRows } from "./loadExamples";
import { newModel } from "./newModel";

/** Below this many multiplications a batch, threads would mostly wait for each other. */
const SHARED_BATCH_WORK = 2_000_000;
const THRESHOLD_ROWS = 20_000;
const THRESHOLD_WORK = 1e9;

export type NetworkJob = FitJob<NetworkBody, NetworkSettings>;

/** `residentFloats` is the most floats of encoded rows to hold at once. */
export async function fit(
  job: NetworkJob,
  options: FitOptions & { residentFloats?: number },
): Promise<Fit<NetworkBody>> {
  const { dataset, rows, recipe, from } = job;
  const { overflow, residentFloats, recruit } = options;
  const random = new Random(recipe.seed);
  const start = from ?? newModel(job, random);
  if (learnableRows(start, dataset, rows).length === 0) {
    throw new ReckonError(
      `Every training row has all of the labels or none, so ${recipe.algorithm} cannot rank them.`,
      {
        remedies: [{ text: "Train with adam instead.", options: { algorithm: "adam" } }],
      },
    );
  }
  const lessons = new Lessons({ ...job, model: start, random, overflow, residentFloats });
  try {
    const work = recipe.batch * lessons.pupils[0].learner.network.layout.count;
    const isShared = recipe.batch >= 32 && work >= SHARED_BATCH_WORK;
    if (recruit && isShared) recruit(lessons.workspace.threads.invite());
    const { layers, ...course } = await new Epochs(lessons, recipe, options).run();
    const output = await withThreshold({ ...start, layers }, job);
    const loss = course.history.at(course.bestEpoch - 1)?.trainingLoss;
    const hasRms = TRAINERS[recipe.algorithm].hasTolerance && loss !== undefined;
    const details = hasRms ? { rmsError: Math.sqrt((2 * loss) / outputCount(dataset.goal)) } : {};
    return { body: { layers }, output, course, details };
  } finally {
    lessons.workspace.close();
  }
}

async function withThreshold(
  model: NetworkModel,
  { dataset, rows }: NetworkJob,
): Promise<ModelOutput> {
  const { algorithm, output } = model;
  if (!TRAINERS[algorithm].fitsThreshold || output.task !== "multilabel") return output;
  const labels = output.labels.length;
  const affordable = clamp(THRESHOLD_WORK / (labels * labels), labels, THRESHOLD_ROWS);
  const step = Math.ceil(rows.length / affordable);
  const sample = rows.filter((_, index) => index % step === 0);
  const scorer = kernelScorer(model.layers);
  const scores = await scoreWith(scorer, output, rowEncoder(model.inputs, dataset.columns), sample);
  scorer.close?.();
  const threshold = fitThreshold(scores, truthAt(dataset, sample), labels);
  return { ...output, threshold };
}
