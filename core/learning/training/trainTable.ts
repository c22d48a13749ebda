import { prepareTable } from "../../analytics/prepareTable";
import { ReckonError } from "../../base/errors";
import { notice, type Notice } from "../../base/notices";
import { Random } from "../../base/random";
import { infoOf } from "../../data/columns";
import { rawColumnsOf } from "../../data/preparation";
import type { Table } from "../../data/table";
import { answeredRows, type Dataset, outputCount, shareDataset } from "../dataset/dataset";
import { fitOutput } from "../dataset/fitInputs";
import type { IgnoredColumn } from "../dataset/inputColumns";
import { datasetFor, GapTally } from "../dataset/modelData";
import { foldsOf } from "../dataset/splits";
import { medianOf } from "../dataset/spread";
import { adviceOn } from "../evaluation/advice";
import {
  evaluate,
  evaluateBaseline,
  type Evaluation,
  joinEvaluations,
} from "../evaluation/evaluation";
import { type Metrics, metricsOf } from "../evaluation/metrics";
import type { Details, Recipe } from "../kinds/kind";
import { kindOf, type KindSettings } from "../kinds/kinds";
import { evaluateModel } from "../model/answers";
import { withCutoff } from "../model/cutoff";
import { columnFromHistory, type Model, type Task } from "../model/model";
import { TrainingControl } from "./control";
import type { Course, EpochProgress } from "./course";
import { fitModel, type Fitted } from "./fitModel";
import { makePlan, type Plan, type PlanRequest } from "./plan";
import { withoutTarget } from "./planNotices";
import type { TrainingSettings } from "./settings";
import { recruiter, runTrials, type Threads, type TrialPlan } from "./threads";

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

/** What training would do, for a form to show before it starts. */
export interface TrainingPreview extends Details {
  task: Task;
  targets: string[];
  /** How many classes, targets or labels there are. */
  outputs: number;
  inputs: string[];
  ignored: IgnoredColumn[];
  /** The kind of model, such as `Network`, and its size in a few characters. */
  kind: string;
  structure: string;
  recipe: Recipe<KindSettings>;
  trainingRows: number;
  notices: Notice[];
}

export interface TrainResult extends TrainingPreview, Course {
  model: Model;
  /** How many epochs ran. */
  epochs: number;
  seconds: number;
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

function previewOf(plan: Plan): TrainingPreview {
  const { goal } = plan.dataset;
  const { recipe, structure, details } = plan.decide(plan.training.length);
  return {
    task: goal.task,
    targets: goal.names,
    outputs: outputCount(goal),
    inputs: plan.inputs.map(({ name }) => name),
    ignored: plan.ignored,
    kind: kindOf(recipe.algorithm).title,
    structure,
    ...details,
    recipe,
    trainingRows: plan.training.length,
    notices: plan.notices,
  };
}

/** A further table, seen as the training table is. */
function alike({ inputs, dataset, training }: Plan): (table: Table) => Dataset {
  const output = fitOutput(dataset, training);
  return (table) => datasetFor({ inputs, output }, table);
}

function testDataset(plan: Plan, test: Table): Dataset {
  const dataset = alike(plan)(test);
  if (answeredRows(dataset).length > 0) return dataset;
  throw new ReckonError("The test table has no row with a target.", { file: test.source?.file });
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
  const recruit = folds ? undefined : recruiter(job.recipe.algorithm, threads);
  let fitted!: Fitted;
  const first = async (): Promise<void> => {
    fitted = await fitModel(job, { control, onProgress: report, overflow, recruit });
  };
  await (folds ? runTrials({ first, next: folds.next }, threads) : first());
  return { fitted, folds };
}

async function assess(
  model: Model,
  plan: Plan,
  tested: Dataset | undefined,
): Promise<Assessment | undefined> {
  const dataset = tested ?? plan.dataset;
  const rows = tested ? answeredRows(tested) : plan.held;
  if (rows.length === 0) return undefined;
  const training = { dataset: plan.dataset, rows: plan.training };
  return {
    evaluation: await evaluateModel(model, dataset, rows),
    baseline: evaluateBaseline(training, dataset, rows, model.output),
  };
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

function testNotices(plan: Plan, tested: Dataset): Notice[] {
  const { goal, truth, columns } = tested;
  const leftOut = truth.length / goal.names.length - answeredRows(tested).length;
  const known = outputCount(plan.dataset.goal);
  const novel = goal.task === "classification" ? goal.classes.slice(known, known + 5) : [];
  return [
    ...new GapTally(plan.inputs).add(columns).notices,
    ...withoutTarget(leftOut, "Left out of the test"),
    ...novel.map((name) =>
      notice(
        "unseen-class",
        `The test's class "${name}" is not in training, so it is never predicted.`,
      ),
    ),
  ];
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

/** Judges a model on other rows, beside a baseline that knows only their commonest or mean answer. */
export async function judgeModel(
  model: Model,
  table: Table,
): Promise<Assessment & { notices: Notice[] }> {
  const dataset = datasetFor(model, table);
  const rows = answeredRows(dataset);
  if (rows.length === 0) {
    throw new ReckonError("There is no row with a target to judge on.", {
      file: table.source?.file,
    });
  }
  return {
    evaluation: await evaluateModel(model, dataset, rows),
    baseline: evaluateBaseline({ dataset, rows }, dataset, rows, model.output),
    notices: [
      ...new GapTally(model.inputs).add(dataset.columns).notices,
      ...withoutTarget(table.rowCount - rows.length),
    ],
  };
}

/** A model's answers for rows that it was not trained on, and the baseline's. */
interface Assessment {
  evaluation: Evaluation;
  baseline: Evaluation;
}

/** Hands out one trial for each fold, and pools their answers. */
class CrossValidation {
  private readonly finished: Assessment[] = [];
  private started = 0;
  readonly next: TrialPlan["next"];

  constructor(
    plan: Plan,
    settings: TrainingSettings & { folds: number },
    control: TrainingControl,
    onFold: () => void,
  ) {
    const dataset = shareDataset(plan.dataset);
    const random = settings.split === "ordered" ? undefined : new Random(settings.seed ?? 1);
    const splitOf = foldsOf(dataset, plan.training, settings.folds, random);
    this.next = () => {
      if (this.started === settings.folds || control.isStopped) return undefined;
      const fold = this.started++;
      const { training: rows, held } = splitOf(fold);
      return {
        task: {
          dataset,
          rows,
          held,
          recipe: plan.decide(rows.length).recipe,
          control: control.buffer,
        },
        done: ({ output, scores, ending }) => {
          if (ending === "stopped") return;
          this.finished[fold] = {
            evaluation: evaluate(dataset, held, withCutoff(output, settings), scores),
            baseline: evaluateBaseline({ dataset, rows }, dataset, held, output),
          };
          onFold();
        },
      };
    };
  }

  get foldsDone(): number {
    return this.finished.filter(Boolean).length;
  }

  get assessment(): Assessment | undefined {
    const parts = this.finished.filter(Boolean);
    if (parts.length === 0) return undefined;
    return {
      evaluation: joinEvaluations(parts.map(({ evaluation }) => evaluation)),
      baseline: joinEvaluations(parts.map(({ baseline }) => baseline)),
    };
  }
}
