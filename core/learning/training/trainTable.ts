import { notice, type Notice, ReckonError } from "../../base";
import { historyLackedBy, typicalSources } from "../dataset/formulaSources";
import { adviceOn } from "../evaluation/advice";
import type { Overflow } from "../kinds/kind";
import { kindOf } from "../kinds/kinds";
import { withCutoff } from "../model/cutoff";
import { columnOf, type Model, type SeenRows } from "../model/model";
import { withoutRecipe } from "../model/seenRows";
import { TrainingControl } from "./control";
import type { Course, EpochProgress } from "./course";
import { CrossValidation } from "./crossValidation";
import { fitModel, type Fitted } from "./fitModel";
import { assess, testDataset, type Verdict, verdictOn } from "./judge";
import { LearntRows } from "./learntRows";
import { makePlan, type Plan, type PlanRequest } from "./plan";
import { previewOf, type TrainingPreview } from "./preview";
import type { TrainingSettings } from "./settings";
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

export interface TrainResult extends TrainingPreview, Course, Verdict {
  model: Model;
  /** How many epochs ran. */
  epochs: number;
  seconds: number;
  /** After a search: how many trials it judged, and whether one was clearly better and was used. */
  search?: { trials: number; isBetter: boolean };
  /** Which rows the report is about. */
  judgedOn: "holdout" | "folds" | "test" | "none";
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
  const historic = rest && historyLackedBy(table, plan.inputs.map(columnOf));
  if (historic !== undefined) {
    throw new ReckonError(
      `"${historic}" is derived from earlier rows, which a sample does not have.`,
      {
        remedies: [{ text: "Leave it out.", options: { ignore: [historic] } }],
      },
    );
  }
  const tested = test && testDataset(plan, test);
  const learnt = new LearntRows({ ...request, rest }, plan);
  const { fitted, folds } = await fitAll(request, plan, learnt.overflow, options);
  const output = withCutoff(fitted.model.output, settings);
  const model = {
    ...typicalSources(table, plan.dataset.columns, plan.training),
    ...(plan.derivedTargets && { derivedTargets: plan.derivedTargets }),
    ...fitted.model,
    output,
    seen: request.from
      ? withoutRecipe({ seen: learnt.seen }).seen
      : learnt.seen.map((rows) => ({ ...rows, recipe: recipeToKeep(preview, settings) })),
  };
  const { evaluation, notices } = folds
    ? { evaluation: folds.evaluation, notices: [] }
    : await assess(model, plan, tested);
  const verdict = verdictOn(evaluation, test ?? table, settings.by);
  const sampleOnly = `${model.algorithm} learns from rows in memory, so it saw only a sample of the file.`;
  return {
    ...preview,
    trainingRows: preview.trainingRows + (rest?.rowCount ?? 0),
    model,
    epochs: fitted.course.history.length,
    ...fitted.course,
    seconds: (performance.now() - started) / 1000,
    ...fitted.details,
    judgedOn: !evaluation ? "none" : folds ? "folds" : test ? "test" : "holdout",
    ...verdict,
    notices: [
      ...plan.notices,
      ...(request.rest && !rest ? [notice("sample-only", sampleOnly)] : []),
      ...notices,
      ...endingNotices(fitted.course, folds?.foldsDone, settings.folds),
      ...adviceOn({ ...preview, ...verdict }),
    ],
  };
}

function recipeToKeep({ recipe }: TrainingPreview, settings: TrainingSettings): SeenRows["recipe"] {
  const all = Object.entries({ ...recipe, group: settings.group, mergeCase: settings.mergeCase });
  return Object.fromEntries(all.filter(([, value]) => value !== undefined));
}

async function fitAll(
  { settings, from }: PlanRequest,
  plan: Plan,
  overflow: Overflow | undefined,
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
  const help = folds ? {} : { threads, recruit: recruiter(threads) };
  let fitted!: Fitted;
  const first = async (): Promise<void> => {
    fitted = await fitModel(job, { control, onProgress: report, overflow, ...help });
  };
  await (folds ? runTrials({ first, next: folds.next }, threads) : first());
  return { fitted, folds };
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
