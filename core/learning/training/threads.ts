import { valueColumns } from "../dataset/modelData";
import type { Fit, FitJob, FitOptions, Invitation } from "../kinds/kind";
import { kindOf } from "../kinds/kinds";
import { scoreRows } from "../model/answers";
import type { ModelInput, ModelOutput } from "../model/model";
import { Pacer, TrainingControl } from "./control";
import type { Course, EpochProgress } from "./course";
import { fitModel, inputsFor } from "./fitModel";

/** A training whose model is needed only for its answers on `held`. Plain data. */
interface TrialTask extends Omit<FitJob, "inputs" | "validation"> {
  /** By default they are fitted on `rows`. */
  inputs?: ModelInput[];
  held: Int32Array;
  control: SharedArrayBuffer;
  deadline?: number;
}

export interface Trial extends Course {
  output: ModelOutput;
  scores: Float64Array;
  /** Those of the fit, for the rows of `validationOf`. */
  heldOutputs?: Float64Array;
}

type TrainingTask =
  { trial: TrialTask } | { fit: { job: FitJob; control: SharedArrayBuffer; deadline?: number } };

export type ThreadTask = TrainingTask | { help: Invitation };

type ResultOf<Task> = Task extends { trial: unknown }
  ? Trial
  : Task extends { fit: unknown }
    ? Fit
    : undefined;

/** The host's other threads. */
export interface Threads {
  /** How many there are, besides the calling one. */
  helpers: number;
  /** Calls `help` or `runThreadTask` on a free thread. */
  run<Task extends ThreadTask>(
    task: Task,
    onProgress?: (progress: EpochProgress) => void,
  ): Promise<ResultOf<Task>>;
}

export async function runThreadTask(
  task: TrainingTask,
  onProgress?: (progress: EpochProgress) => void,
): Promise<Trial | Fit> {
  if ("trial" in task) return runTrial(task.trial);
  const { job, control, deadline } = task.fit;
  return kindOf(job.recipe.algorithm).fit(job, {
    control: new TrainingControl(control),
    deadline,
    onProgress,
  });
}

async function runTrial(task: TrialTask): Promise<Trial> {
  const { dataset, rows, recipe, deadline } = task;
  const inputs = task.inputs ?? inputsFor(dataset, rows, recipe.algorithm);
  const control = new TrainingControl(task.control);
  const { model, course, heldOutputs } = await fitModel(
    { dataset, rows, recipe, inputs },
    { control, deadline },
  );
  const scores = await scoreRows(model, valueColumns(inputs, dataset.columns), task.held);
  return { ...course, output: model.output, scores, heldOutputs };
}

/** Sets every helper to work for a kind. One that fails to start is not missed. */
export function recruiter(threads?: Threads): FitOptions["recruit"] {
  if (!threads?.helpers) return undefined;
  return (help) => {
    for (let helper = 0; helper < threads.helpers; helper++) {
      threads.run({ help }).catch(() => undefined);
    }
  };
}

export interface TrialPlan {
  /** The next trial, or undefined when there are no more. */
  next(): { task: TrialTask; done(trial: Trial): void; failed?(error: unknown): void } | undefined;
  /** What this thread does before it takes trials too. */
  first?: () => Promise<void>;
}

/** Runs trials on every thread until there are none. A failure that no trial handles ends it, once all have stopped. */
export async function runTrials(plan: TrialPlan, threads?: Threads): Promise<void> {
  const failures: unknown[] = [];
  const work = async (run: typeof runTrial, first?: TrialPlan["first"]): Promise<void> => {
    try {
      await first?.();
      for (let next; failures.length === 0 && (next = plan.next());) {
        const trial = await run(next.task).catch(next.failed);
        if (trial) next.done(trial);
        await new Pacer().breathe(); // short trials in a row would shut out the other threads' answers
      }
    } catch (error) {
      failures.push(error);
    }
  };
  const helpers = threads
    ? Array.from({ length: threads.helpers }, () => work((trial) => threads.run({ trial })))
    : [];
  await Promise.all([...helpers, work(runTrial, plan.first)]);
  if (failures.length > 0) throw failures[0];
}
