import { prepareTable } from "../analytics/prepareTable";
import { ReckonError } from "../base/errors";
import { countOf } from "../base/words";
import { infoOf } from "../data/columns";
import { rawColumnsOf } from "../data/preparation";
import type { Table } from "../data/table";
import { adviceOn } from "../learning/evaluation/advice";
import { evaluate, evaluateBaseline, type Evaluation } from "../learning/evaluation/evaluation";
import { type Metrics, metricsOf } from "../learning/evaluation/metrics";
import { scoreRows } from "../learning/evaluation/scorer";
import { withCutoff } from "../learning/model/cutoff";
import { type Model, type Task, totalUnits } from "../learning/model/model";
import { answeredRows, type Dataset, outputCount } from "../learning/dataset/dataset";
import type { IgnoredColumn } from "../learning/dataset/inputColumns";
import { datasetFor, GapTally } from "../learning/dataset/modelData";
import { medianOf } from "../learning/dataset/spread";
import { TRAINERS } from "../learning/kinds/network/trainers/trainers";
import { TrainingControl } from "../learning/training/control";
import { type Assessment, CrossValidation } from "../learning/training/crossValidation";
import type { Ending, EpochProgress, EpochRecord } from "../learning/kinds/network/training/epochs";
import { type Fit, fit } from "../learning/kinds/network/training/fit";
import { fitOutput } from "../learning/kinds/network/training/newModel";
import { Pacer } from "../learning/training/pacer";
import { makePlan, type Plan, type PlanRequest } from "../learning/training/plan";
import type { Recipe } from "../learning/training/settings";
import { recruiter, runTrials, type Threads } from "../learning/training/threads";

export interface TrainRequest extends Omit<PlanRequest, "extraRows"> {
  /** For a file larger than memory, of which `table` is a sample: its other rows, read in every epoch. */
  rest?: { rowCount: number; blocks(): AsyncIterable<Table> };
}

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
export interface TrainingPreview {
  task: Task;
  targets: string[];
  inputs: string[];
  ignored: IgnoredColumn[];
  /** The units of every layer, from the inputs to the outputs. */
  shape: number[];
  recipe: Recipe;
  trainingRows: number;
  warnings: string[];
}

export interface TrainResult extends TrainingPreview {
  model: Model;
  /** How many epochs ran, and the one whose weights were kept. */
  epochs: number;
  bestEpoch: number;
  ending: Ending;
  history: EpochRecord[];
  rowsPerSecond: number;
  seconds: number;
  /** For backprop: √(Σ error² / (rows × outputs)) over the training rows in the kept epoch. */
  rmsError?: number;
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

/** Trains a model and judges it on rows that it has not seen. */
export async function train(
  request: TrainRequest,
  options: TrainOptions = {},
): Promise<TrainResult> {
  const { table, settings, test, rest } = request;
  const { control = new TrainingControl() } = options;
  const pacer = new Pacer(control);
  if (rest && settings.folds !== undefined) {
    throw new ReckonError("Folds need the whole table in memory.", { hint: "Use a holdout." });
  }
  const plan = makePlan({ ...request, extraRows: rest?.rowCount });
  const preview = previewOf(plan);
  const tested = test && testDataset(plan, test);
  const { fitted, folds } = await fitAll(request, plan, { ...options, control });
  const { history, bestEpoch, ending, rowsPerSecond } = fitted;
  const output = withCutoff(fitted.model.output, settings);
  const model = { ...sourceMedians(plan, table), ...fitted.model, output };
  const assessment = folds ? folds.assessment : await assess(model, plan, tested, pacer);
  const metrics = assessment ? metricsOf(assessment.evaluation) : null;
  const baseline = assessment ? metricsOf(assessment.baseline) : null;
  const loss = history.at(bestEpoch - 1)?.trainingLoss;
  const hasRms = TRAINERS[model.algorithm].hasTolerance && loss !== undefined;
  return {
    ...preview,
    trainingRows: preview.trainingRows + (rest?.rowCount ?? 0),
    model,
    epochs: history.length,
    bestEpoch,
    ending,
    history,
    rowsPerSecond,
    seconds: pacer.seconds,
    ...(hasRms && { rmsError: Math.sqrt((2 * loss) / outputCount(plan.dataset.goal)) }),
    judgedOn: !assessment ? "none" : folds ? "folds" : test ? "test" : "holdout",
    metrics,
    baseline,
    evaluation: assessment?.evaluation ?? null,
    warnings: [
      ...plan.warnings,
      ...(tested ? testWarnings(model, plan, tested) : []),
      ...endingWarnings(fitted, folds?.foldsDone, settings.folds),
      ...(metrics && baseline ? adviceOn(metrics, baseline, preview.recipe.balance) : []),
    ],
  };
}

function previewOf(plan: Plan): TrainingPreview {
  const { goal } = plan.dataset;
  const recipe = plan.recipeFor(plan.training.length);
  return {
    task: goal.task,
    targets: goal.names,
    inputs: plan.inputs.map(({ name }) => name),
    ignored: plan.ignored,
    shape: [totalUnits(plan.inputs), ...recipe.hidden, outputCount(goal)],
    recipe,
    trainingRows: plan.training.length,
    warnings: plan.warnings,
  };
}

/** A further table, seen as the training table is. */
function alike({ inputs, dataset, training }: Plan): (table: Table) => Dataset {
  const output = fitOutput(dataset, training, "adam");
  return (table) => datasetFor({ inputs, output }, table);
}

function testDataset(plan: Plan, test: Table): Dataset {
  const dataset = alike(plan)(test);
  if (answeredRows(dataset).length > 0) return dataset;
  throw new ReckonError("The test table has no row with a target.", { file: test.source?.file });
}

async function fitAll(
  { settings, from, rest }: TrainRequest,
  plan: Plan,
  { threads, control, onProgress }: TrainOptions & { control: TrainingControl },
): Promise<{ fitted: Fit; folds?: CrossValidation }> {
  const { dataset, training: rows } = plan;
  const job = { dataset, rows, recipe: plan.recipeFor(rows.length), inputs: plan.inputs, from };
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
  const recruit = folds ? undefined : recruiter(threads);
  let fitted!: Fit;
  const first = async (): Promise<void> => {
    fitted = await fit(job, { control, onProgress: report, overflow, recruit });
  };
  await (folds ? runTrials({ first, next: folds.next }, threads) : first());
  return { fitted, folds };
}

async function assess(
  model: Model,
  plan: Plan,
  tested: Dataset | undefined,
  pacer: Pacer,
): Promise<Assessment | undefined> {
  const [dataset, rows] = tested ? [tested, answeredRows(tested)] : [plan.dataset, plan.held];
  if (rows.length === 0) return undefined;
  const scores = await scoreRows(model, dataset.columns, rows, pacer);
  const training = { dataset: plan.dataset, rows: plan.training };
  return {
    evaluation: evaluate(dataset, rows, model.output, scores),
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

function testWarnings(model: Model, plan: Plan, tested: Dataset): string[] {
  const { goal, truth, columns } = tested;
  const leftOut = truth.length / goal.names.length - answeredRows(tested).length;
  const known = outputCount(plan.dataset.goal);
  const novel = goal.task === "classification" ? goal.classes.slice(known, known + 5) : [];
  return [
    ...new GapTally(model.inputs).add(columns).warnings,
    ...(leftOut > 0 ? [`Left out of the test: ${countOf(leftOut, "row")} without a target.`] : []),
    ...novel.map(
      (name) => `The test's class "${name}" is not in training, so it is never predicted.`,
    ),
  ];
}

function endingWarnings({ ending, bestEpoch }: Fit, foldsDone = 0, folds = 0): string[] {
  return [
    ending === "diverged" &&
      `Training diverged, so the weights of epoch ${bestEpoch} were kept. A lower rate may do better.`,
    foldsDone < folds && `Training was stopped after ${foldsDone} of ${folds} folds.`,
  ].filter((warning) => typeof warning === "string");
}
