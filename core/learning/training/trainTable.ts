import { prepareTable } from "../../analytics";
import { notice, type Notice, ReckonError } from "../../base";
import { infoOf, rawColumnsOf, type Table } from "../../data";
import type { Dataset } from "../dataset/dataset";
import { medianOf } from "../dataset/spread";
import { adviceOn } from "../evaluation/advice";
import type { Evaluation } from "../evaluation/evaluation";
import { type Metrics, metricsOf } from "../evaluation/metrics";
import { kindOf } from "../kinds/kinds";
import { withCutoff } from "../model/cutoff";
import { columnFromHistory, type Model } from "../model/model";
import { TrainingControl } from "./control";
import type { Course, EpochProgress } from "./course";
import { CrossValidation } from "./crossValidation";
import { fitModel, type Fitted } from "./fitModel";
import { alike, assess, testDataset, testNotices } from "./judge";
import { makePlan, type Plan, type PlanRequest } from "./plan";
import { previewOf, type TrainingPreview } from "./preview";
import { recruiter, runTrials, type Threads } from "./threads";

/** About the model that will be kept. With folds, the others train beside it and after it. */
export interface TrainProgress extends EpochProgress {
  foldsDone: number;
  folds: number;
}

export interface TrainOptions {
  threads?: Threads;
  control?: TrainingControl;
  /** Called about 30 times a second. */
  onProgress?: (progress: TrainProgress) => void;
}

export interface TrainResult extends TrainingPreview, Course {
  model: Model;
  /** How many epochs ran. */
  epochs: number;
  seconds: number;
  /** After a search: how many trials it judged, and whether one was clearly better and was used. */
  search?: { trials: number; isBetter: boolean };
  /** Which rows the report is about. With "none", the next three are null. */
  judgedOn: "holdout" | "folds" | "test" | "none";
  metrics: Metrics | null;
  baseline: Metrics | null;
  evaluation: Evaluation | null;
}

/** The task, the columns and the defaults that `train` would choose. It throws what `train` would. */
export function previewTraining(request: PlanRequest): TrainingPreview {
  return previewOf(makePlan(request));
}

/** Trains a model, and judges it on rows that it has not seen. */
export async function trainTable(
  request: PlanRequest,
  options: TrainOptions,
): Promise<TrainResult> {
  const { table, settings, test } = request;
  const started = performance.now();
  const plan = makePlan(request);
  const preview = previewOf(plan);
  const rest = kindOf(preview.recipe.algorithm).readsOverflow ? request.rest : undefined;
  const historic = rest && columnFromHistory(plan);
  if (historic !== undefined) {
    throw new ReckonError(
      `"${historic}" is derived from earlier rows, which a sample does not have.`,
      {
        remedies: [{ text: "Leave it out.", options: { ignore: [historic] } }],
      },
    );
  }
  const tested = test && testDataset(plan, test);
  const { fitted, folds } = await fitAll({ ...request, rest }, plan, options);
  const output = withCutoff(fitted.model.output, settings);
  const model = { ...sourceMedians(plan, table), ...fitted.model, output };
  const assessment = folds ? folds.assessment : await assess(model, plan, tested);
  const metrics = assessment ? metricsOf(assessment.evaluation) : null;
  const baseline = assessment ? metricsOf(assessment.baseline) : null;
  const sampleOnly = `${model.algorithm} learns from rows in memory, so it saw only a sample of the file.`;
  return {
    ...preview,
    trainingRows: preview.trainingRows + (rest?.rowCount ?? 0),
    model,
    epochs: fitted.course.history.length,
    ...fitted.course,
    seconds: (performance.now() - started) / 1000,
    ...fitted.details,
    judgedOn: !assessment ? "none" : folds ? "folds" : test ? "test" : "holdout",
    metrics,
    baseline,
    evaluation: assessment?.evaluation ?? null,
    notices: [
      ...plan.notices,
      ...(request.rest && !rest ? [notice("sample-only", sampleOnly)] : []),
      ...(tested ? testNotices(plan, tested) : []),
      ...endingNotices(fitted.course, folds?.foldsDone, settings.folds),
      ...(metrics && baseline ? adviceOn(metrics, baseline, preview.recipe.balance) : []),
    ],
  };
}

async function fitAll(
  { settings, from, rest }: PlanRequest,
  plan: Plan,
  { threads, control = new TrainingControl(), onProgress }: TrainOptions,
): Promise<{ fitted: Fitted; folds?: CrossValidation }> {
  const { dataset, training: rows } = plan;
  const job = { dataset, rows, recipe: plan.decide(rows.length).recipe, inputs: plan.inputs, from };
  let latest: EpochProgress | undefined;
  const report = (progress: EpochProgress): void => {
    latest = { ...progress, records: [] };
    onProgress?.({ ...progress, foldsDone: folds?.foldsDone ?? 0, folds: settings.folds ?? 0 });
  };
  const folds =
    settings.folds === undefined
      ? undefined
      : new CrossValidation(plan, { ...settings, folds: settings.folds }, control, () => {
          if (latest) report(latest);
        });
  const overflow = rest && {
    rowCount: rest.rowCount,
    async *blocks(): AsyncIterable<Dataset> {
      const convert = alike(plan);
      for await (const block of rest.blocks()) yield convert(block);
    },
  };
  const help = folds ? {} : { threads, recruit: recruiter(job.recipe.algorithm, threads) };
  let fitted!: Fitted;
  const first = async (): Promise<void> => {
    fitted = await fitModel(job, { control, onProgress: report, overflow, ...help });
  };
  await (folds ? runTrials({ first, next: folds.next }, threads) : first());
  return { fitted, folds };
}

function sourceMedians({ dataset, training }: Plan, table: Table): Pick<Model, "sourceMedians"> {
  const derived = dataset.columns.filter(({ preparation }) => preparation?.derived).map(infoOf);
  const present = new Set(table.columns.map(({ name }) => name));
  const sources = rawColumnsOf(derived).filter(({ name }) => present.has(name));
  const medians = prepareTable(table, sources).columns.flatMap((column): [string, number][] =>
    column.type === "text" ? [] : [[column.name, medianOf(column.values, training)]],
  );
  return medians.length > 0 ? { sourceMedians: medians } : {};
}

function endingNotices({ ending, bestEpoch }: Course, foldsDone = 0, folds = 0): Notice[] {
  return [
    ending === "diverged" &&
      notice("diverged", `Training diverged, so the weights of epoch ${bestEpoch} were kept.`, {
        remedies: [{ text: "A lower rate may do better.", options: { rate: null } }],
      }),
    foldsDone < folds &&
      notice("folds-unfinished", `Training was stopped after ${foldsDone} of ${folds} folds.`),
  ].filter((found) => found !== false);
}
